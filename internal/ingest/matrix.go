package ingest

import (
	"cmp"
	"math"
	"slices"
	"strings"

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
func (l *legList) add(from, to int32, measures field, value float64) {
	leg := listedLeg{from, to, value, math.NaN()}
	if measures == fieldDuration {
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

// matrixFiles is a matrix's files, and the locations that a file without labels may be matched to.
type matrixFiles struct {
	distances File
	durations *File
	// withRoutes is whether the matrix comes with routes, whose locations places are.
	withRoutes bool
	places     []plan.Location
}

// matrix returns nil after reporting why it can't be read.
func (r *reading) matrix(files matrixFiles) *plan.Matrix {
	file := r.about(files.distances)
	distances := r.legs(files.distances, fieldDistance, files)
	var durations *legList
	if files.durations != nil {
		durations = r.legs(*files.durations, fieldDuration, files)
	}
	if r.failed() {
		return nil
	}
	matrix := &plan.Matrix{Name: file.file}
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
		file.problem(spot{}, "the matrix holds no distances; fill them in")
		return nil
	}
	const beyondDrivingKm = 3000
	if usual := median(thinned(lengths)); usual > beyondDrivingKm && r.opts.DistanceUnit == "" {
		file.notice(spot{}, "a typical leg is %.0f km; if the distances are metres, use --distance-unit m", usual)
	}
	if durations != nil {
		file = r.about(*files.durations)
		file.setDurations(matrix, durations, len(lengths))
	}
	file.checkSpeed(matrix, cmp.Or(durations, distances))
	return matrix
}

func (r reporter) matrixTooLarge(measures field) {
	r.tooLarge("the matrix has more than the limit of %d locations; list just the pairs that the routes need, as from, to and %s", maxDimension, measures)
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

func (r reporter) setDurations(matrix *plan.Matrix, durations *legList, legs int) {
	timed := 0
	for _, listed := range durations.legs {
		from, to := durations.ids[listed.from], durations.ids[listed.to]
		if leg, ok := matrix.Leg(from, to); ok && from != to && !math.IsNaN(listed.minutes) {
			matrix.Set(from, to, plan.Leg{Km: leg.Km, Minutes: listed.minutes})
			timed++
		}
	}
	if timed == 0 {
		r.problem(spot{}, "no duration is for a leg of %s; use the same ids in both files", matrix.Name)
	} else if timed < legs {
		r.notice(spot{}, "%d of the %d legs of %s have no duration here", legs-timed, legs, matrix.Name)
	}
}

// legs reads a file of distances or of durations, in any of its shapes. It returns nil after a problem.
func (r *reading) legs(f File, measures field, files matrixFiles) *legList {
	doc := r.open(f)
	if doc == nil {
		return nil
	}
	if isJSON(doc.text) {
		return readOSRMTable(doc, measures, files.places)
	}
	doc.companion = files.withRoutes || measures == fieldDuration
	s := doc.sheet(func(name string, s *sheet) int { return s.rateAsMatrix(name, measures) })
	if s == nil {
		return nil
	}
	l := pairLayout(measures)
	if measures == fieldDistance && files.durations == nil {
		l.fields = append(l.fields, fieldDuration)
	}
	if index, found := s.findHeader(l); found > 0 {
		return readPairs(s.table(index, l), measures)
	}
	g := s.findGrid()
	if t := s.unheadedPairs(g, measures); t != nil {
		return readPairs(t, measures)
	}
	if g != nil {
		return g.read(measures)
	}
	if header := s.likelyHeader(); s.checkMappings(header, l) {
		s.problem(spot{row: header.number}, "%s is not the header of a matrix; label its rows and columns with the same ids, "+
			"or give it the columns from, to and %s (--column from=HEADER names them)%s", quoted(header.texts()), measures, s.encodingHint(header))
	}
	return nil
}

// rateAsMatrix prefers a sheet whose name says what it measures, and then one that --sheet names.
func (s *sheet) rateAsMatrix(name string, measures field) int {
	if _, found := s.findHeader(pairLayout(measures)); found == 0 && s.findGrid() == nil {
		return 0
	}
	m, _ := meaningOf(name)
	singular, _ := meaningOf(strings.TrimSuffix(name, "s"))
	switch {
	case m.field == measures || singular.field == measures || strings.Contains(fold(name), string(measures)):
		return 3
	case strings.EqualFold(name, s.opts.Sheet):
		return 2
	}
	return 1
}

// matrixUnit is the unit that the header states, or else the option, or else a title.
func (s *sheet) matrixUnit(measures field, header string, titles []row) unit {
	option, flag, standard := s.opts.DistanceUnit, "--distance-unit", kilometres
	if measures == fieldDuration {
		option, flag, standard = s.opts.DurationUnit, "--duration-unit", minutes
	}
	if stated, ok := statedUnit(header, measures); ok {
		if option != "" && option != stated.symbol {
			s.problem(spot{column: header}, "the header says %s, but %s says %s; correct one", stated.symbol, flag, option)
		}
		return stated
	}
	if option != "" {
		return unitNames[option]
	}
	for _, r := range slices.Backward(titles) {
		title := strings.Join(r.texts(), " ")
		if stated, ok := statedUnit(title, measures); ok {
			if stated != standard {
				s.notice(spot{row: r.number, value: title}, "the title says that each %s is in %s; %s says otherwise", measures, stated.symbol, flag)
			}
			return stated
		}
	}
	return standard
}
