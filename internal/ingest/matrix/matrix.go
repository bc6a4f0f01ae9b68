// Package matrix reads distances and durations: grids, lists of legs, and the
// saved replies of routing services.
package matrix

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/plan"
)

// legList is what one file says of the legs between locations.
type legList struct {
	ids   []string
	index map[string]int32
	legs  []listedLeg
}

// listedLeg has NaN for what the file leaves out.
type listedLeg struct {
	from, to    int32
	km, minutes float64
}

func (l *legList) intern(id string) int32 {
	i, ok := l.index[id]
	if !ok {
		if l.index == nil {
			l.index = map[string]int32{}
		}
		i = int32(len(l.ids))
		l.index[id], l.ids = i, append(l.ids, id)
	}
	return i
}

// add records a distance or a duration.
func (l *legList) add(from, to int32, measures value.Dimension, number float64) {
	leg := listedLeg{from, to, number, math.NaN()}
	if measures == value.Duration {
		leg.km, leg.minutes = leg.minutes, leg.km
	}
	l.legs = append(l.legs, leg)
}

// mirror gives each leg its reverse.
func (l *legList) mirror() {
	for _, leg := range l.legs {
		l.legs = append(l.legs, listedLeg{leg.to, leg.from, leg.km, leg.minutes})
	}
}

// Files is a matrix's files, and the locations that a file without labels may be matched to.
type Files struct {
	Distances source.File
	Durations *source.File
	// RoutesFile is nil for a matrix on its own, and Routes are those that it holds.
	RoutesFile *source.Document
	Routes     []plan.Route
}

// Read returns nil after reporting why it can't be read.
func Read(r *source.Reading, files Files) *plan.Matrix {
	file := r.About(files.Distances)
	distances := readLegs(r, files.Distances, value.Distance, files)
	var durations *legList
	if files.Durations != nil {
		durations = readLegs(r, *files.Durations, value.Duration, files)
	}
	if r.Failed() {
		return nil
	}
	matrix := &plan.Matrix{Name: file.File}
	for _, id := range distances.ids {
		matrix.Add(id)
	}
	var lengths []float64
	for _, leg := range distances.legs {
		if !math.IsNaN(leg.km) && leg.from != leg.to {
			matrix.Set(distances.ids[leg.from], distances.ids[leg.to], plan.Leg{Km: leg.km, Minutes: leg.minutes})
			lengths = append(lengths, leg.km)
		}
	}
	if len(lengths) == 0 {
		file.Problem(source.Spot{}, "the matrix holds no distances; fill them in")
		return nil
	}
	const beyondDrivingKm = 3000
	if usual := trip.Median(thinned(lengths)); usual > beyondDrivingKm && r.Options.DistanceUnit == "" {
		file.Notice(source.Spot{}, "a typical leg is %.0f km; if the distances are metres, use --distance-unit m", usual)
	}
	if durations != nil {
		file = r.About(*files.Durations)
		setDurations(file, matrix, durations, len(lengths))
	}
	checkSpeed(file, matrix, cmp.Or(durations, distances))
	if len(files.Routes) > 0 && !r.Failed() {
		CheckCovered(source.Reporter{Reading: r, File: files.Routes[0].File}, trip.PlacesOf(files.Routes), matrix)
		CheckScale(r.About(files.Distances), files.Routes, matrix)
	}
	return matrix
}

func matrixTooLarge(r source.Reporter, measures value.Dimension) {
	r.TooLarge("the matrix has more than the limit of %d locations; list just the pairs that the routes need, as from, to and %s", source.MaxDimension, measures)
}

// thinned is an even sample, which is enough to tell a unit by.
func thinned[T any](all []T) []T {
	const about = 1000
	var sample []T
	for i := 0; i < len(all); i += 1 + len(all)/about {
		sample = append(sample, all[i])
	}
	return sample
}

func setDurations(r source.Reporter, matrix *plan.Matrix, durations *legList, legs int) {
	timed := 0
	for _, listed := range durations.legs {
		from, to := durations.ids[listed.from], durations.ids[listed.to]
		if leg, ok := matrix.Leg(from, to); ok && from != to && !math.IsNaN(listed.minutes) {
			matrix.Set(from, to, plan.Leg{Km: leg.Km, Minutes: listed.minutes})
			timed++
		}
	}
	if timed == 0 {
		r.Problem(source.Spot{}, "no duration is for a leg of %s; use the same ids in both files", matrix.Name)
	} else if timed < legs {
		r.Notice(source.Spot{}, "%d of the %d legs of %s have no duration here", legs-timed, legs, matrix.Name)
	}
}

// readLegs reads a file of distances or of durations, in any of its shapes. It returns nil after a problem.
func readLegs(r *source.Reading, f source.File, measures value.Dimension, files Files) *legList {
	doc := r.Open(f)
	if doc == nil {
		return nil
	}
	if source.IsJSON(doc.Text) {
		return readOSRMTable(doc, measures, trip.PlacesOf(files.Routes))
	}
	doc.Companion = files.RoutesFile != nil || measures == value.Duration
	s := table.ReadSheet(doc, func(name string, s *table.Sheet) int { return rateAsMatrix(s, name, measures) })
	if s == nil {
		return nil
	}
	l := pairLayout(measures)
	if measures == value.Distance && files.Durations == nil {
		l.Fields = append(l.Fields, table.FieldDuration)
	}
	if index, found := s.FindHeader(l); found > 0 {
		return readPairs(s.NewTable(index, l), measures)
	}
	g := findGrid(s)
	if t := unheadedPairs(s, g, measures); t != nil {
		return readPairs(t, measures)
	}
	if g != nil {
		return g.read(measures)
	}
	if header := s.LikelyHeader(); s.CheckMappings(header, l) {
		s.Problem(source.Spot{Row: header.Number}, "%s is not the header of a matrix; label its rows and columns with the same ids, "+
			"or give it the columns from, to and %s (--column from=HEADER names them)%s", value.Quoted(header.Texts()), measures, s.EncodingHint(header))
	}
	return nil
}

// rateAsMatrix prefers a sheet whose name says what it measures, and then one that --sheet names.
func rateAsMatrix(s *table.Sheet, name string, measures value.Dimension) int {
	if _, found := s.FindHeader(pairLayout(measures)); found == 0 && findGrid(s) == nil {
		return 0
	}
	m, _ := table.MeaningOf(name)
	singular, _ := table.MeaningOf(strings.TrimSuffix(name, "s"))
	switch {
	case m.Field == table.Field(measures) || singular.Field == table.Field(measures) || strings.Contains(value.Fold(name), string(measures)):
		return 3
	case strings.EqualFold(name, s.Options.Sheet):
		return 2
	}
	return 1
}

// matrixUnit is the unit that the header states, or else the option, or else a title.
func matrixUnit(s *table.Sheet, measures value.Dimension, header string, titles []table.Row) value.Unit {
	option, flag, standard := s.Options.DistanceUnit, "--distance-unit", value.Kilometres
	if measures == value.Duration {
		option, flag, standard = s.Options.DurationUnit, "--duration-unit", value.Minutes
	}
	if stated, ok := value.StatedUnit(header, measures); ok {
		if option != "" && option != stated.Symbol {
			s.Problem(source.Spot{Column: header}, "the header says %s, but %s says %s; correct one", stated.Symbol, flag, option)
		}
		return stated
	}
	if option != "" {
		return value.UnitNames[option]
	}
	for _, r := range slices.Backward(titles) {
		title := strings.Join(r.Texts(), " ")
		if stated, ok := value.StatedUnit(title, measures); ok {
			if stated != standard {
				s.Notice(source.Spot{Row: r.Number, Value: title}, "the title says that each %s is in %s; %s says otherwise", measures, stated.Symbol, flag)
			}
			return stated
		}
	}
	return standard
}
