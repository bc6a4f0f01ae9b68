package matrix

import (
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// readTable reads a matrix from CSV or a workbook. It returns nil after a problem.
func readTable(doc *source.Document, measures value.Dimension, files Files, places []model.Location) *List {
	s := table.ReadSheet(doc, sheetOption(doc, measures, files), func(s *table.Sheet) int { return rateSheet(s, measures) })
	if s == nil {
		return nil
	}
	layout := pairLayout(measures)
	if measures == value.Distance && files.Durations == nil {
		layout.Fields = append(layout.Fields, table.FieldDuration)
	}
	if index, found := s.FindHeader(layout); found > 0 {
		return readPairs(s.NewTable(index, layout), measures)
	}
	splitAtSpaces(s)
	clearNumericCorner(s, places)
	g := findGrid(s)
	// Small numbers can pass for labels, so a grid that lies within a square's values is none.
	square := findSquare(s)
	if square != nil && (g == nil || (g.labels > 0 && len(g.titles) >= square.top)) {
		return square.read(measures, places)
	}
	if t := unheadedPairs(s, g, measures); t != nil {
		return readPairs(t, measures)
	}
	if g != nil {
		return g.read(measures, places)
	}
	if header := s.LikelyHeader(); s.CheckMappings(header, layout) {
		s.Problem(source.Spot{Row: header.Number},
			"%s is not the header of a matrix; "+
				"label its rows and columns with the same ids, or give it the columns from, "+
				"to and %s (--column from=HEADER names them)%s",
			value.Quoted(header.Texts()), measures, s.EncodingHint(header))
	}
	return nil
}

// sheetOption says whether --sheet is about this file. There is one option for up to three workbooks.
func sheetOption(doc *source.Document, measures value.Dimension, files Files) table.SheetOption {
	hasOtherWorkbook := files.Durations != nil && files.Durations.Name != files.Distances.Name && files.Durations.IsArchive()
	switch {
	case measures == value.Duration && doc.SheetFound && files.Durations.Name == files.Distances.Name:
		return table.SheetIsTaken
	case doc.SheetFound, measures == value.Distance && hasOtherWorkbook:
		return table.SheetMayBind
	case len(files.Routes) > 0, files.Orders != nil:
		return table.SheetBindsAmongSeveral
	}
	return table.SheetBinds
}

// secondBestWords keep a sheet from being preferred, whatever else its name says.
var secondBestWords = value.NewWordSet("straight crow air luftlinie haversine euclidean old alt previous backup copy")

// rateSheet prefers a sheet whose name says what it measures.
func rateSheet(s *table.Sheet, measures value.Dimension) int {
	const (
		noMatrix = iota
		ofOtherDimension
		unnamed
		named
		namedExactly
	)
	_, pairFields := s.FindHeader(pairLayout(measures))
	if pairFields == 0 && findGrid(s) == nil && findSquare(s) == nil {
		return noMatrix
	}
	dimension, isNamed := value.NamedDimension(s.Name)
	switch {
	case strings.TrimSuffix(value.Fold(s.Name), "s") == string(measures):
		return namedExactly
	case !isNamed, secondBestWords.HasAny(value.HeaderWords(s.Name)):
		return unnamed
	case dimension == measures:
		return named
	}
	return ofOtherDimension
}

// unitOf is the unit of a sheet's numbers. A file's name is too loose a thing to go by, so it only warns.
func unitOf(s *table.Sheet, measures value.Dimension, header string, titles []table.Row) value.Unit {
	unit := s.UnitOf(measures, header, titles)
	named, isNamed := value.NamedDimension(header)
	if !isNamed {
		named, _ = value.NamedDimension(s.Name)
	}
	if named == value.Duration && measures == value.Distance {
		s.WarnAll(source.Spot{Column: header},
			"the matrix seems to hold times, but is read as distances; give times with --durations")
	}
	option := s.Options.Unit(measures)
	_, isStated := value.StatedUnit(header, measures)
	name := s.File[strings.LastIndexAny(s.File, `/\`)+1:]
	isDefault := unit == option.Unit && !option.Given && !isStated
	if inName, ok := value.UnitInName(name, measures); ok && inName != unit && isDefault {
		s.WarnAll(source.Spot{},
			"the name %q speaks of %s, but each %s is read as %s; say which with %s",
			name, inName.Symbol, measures, unit.Symbol, option.Flag)
	}
	return unit
}
