package stops

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// positionColumns reads positions from lat and lon, from one column that has both, or from x and y.
type positionColumns struct {
	frame model.Frame
	// first and second are lat and lon, or x and y. They are one column for lat_lon.
	first, second *table.Column
	// scales are the units of x and y.
	scales [2]value.Unit
}

func findPositionColumns(t *table.Table) positionColumns {
	for _, choice := range []struct {
		frame         model.Frame
		first, second table.Field
	}{
		{model.Geographic, table.FieldLat, table.FieldLon},
		{model.Geographic, table.FieldLatLon, table.FieldLatLon},
		{model.Planar, table.FieldX, table.FieldY},
	} {
		first := t.Columns[choice.first]
		second := t.Columns[choice.second]
		switch {
		case first == nil && second == nil:
			continue
		case first == nil:
			return refuseHalfPosition(second, choice.first)
		case second == nil:
			return refuseHalfPosition(first, choice.second)
		}
		if x := t.Columns[table.FieldX]; x != nil && x != first {
			t.Notice(source.Spot{Column: x.Header}, "x and y are left out, because the file also has lat and lon")
		}
		scales := [2]value.Unit{first.Unit(value.Kilometres), second.Unit(value.Kilometres)}
		return positionColumns{frame: choice.frame, first: first, second: second, scales: scales}
	}
	return positionColumns{}
}

func refuseHalfPosition(present *table.Column, missing table.Field) positionColumns {
	present.Problem(present.HeaderSpot(),
		"the column needs %s beside it; fill that in, or name it with --column %s=HEADER", missing, missing)
	return positionColumns{}
}

// read returns the zero position for a row that has none, and after a problem.
func (p positionColumns) read(r table.Row) model.Position {
	if p.frame == "" {
		return model.Position{}
	}
	a, b := r.At(p.first.Index), r.At(p.second.Index)
	atA, atB := p.first.Spot(r), p.second.Spot(r)
	noA, noB := value.IsNoValue(a.Text), value.IsNoValue(b.Text)
	if noA || noB {
		if noB {
			atA = atB
		}
		if noA != noB {
			p.first.Problem(atA, "the position is only half there; fill in this coordinate, or clear the other")
		}
		return model.Position{}
	}
	a.Merged, b.Merged = false, false // unlike an amount, a position holds for each row that it spans
	if p.frame == model.Geographic {
		return p.latLon(a, b, atA, atB)
	}
	x, okX := planar(p.first, a, atA, p.scales[0])
	y, okY := planar(p.second, b, atB, p.scales[1])
	if !okX || !okY {
		return model.Position{}
	}
	return model.XY(x, y)
}

func (p positionColumns) latLon(a, b table.Cell, atA, atB source.Spot) model.Position {
	if p.first == p.second {
		var ok bool
		a.Text, b.Text, ok = splitLatLon(a.Text)
		if !ok {
			p.first.Problem(atA, "%q is not a latitude and a longitude; write them like 52.52, 13.405", value.Clip(atA.Value))
			return model.Position{}
		}
	}
	lat, okLat := degrees(p.first, a, atA, "NS")
	lon, okLon := degrees(p.second, b, atB, "EW")
	if !okLat || !okLon || !trip.CheckLatLon(p.first.Reporter, lat, lon, atA, atB) {
		return model.Position{}
	}
	return model.LatLon(lat, lon)
}

func planar(c *table.Column, found table.Cell, at source.Spot, in value.Unit) (float64, bool) {
	n, ok := c.Number(found, at, &c.Style)
	if ok && n.Label != "" {
		in, ok = value.UnitNames[n.Label]
		if !ok || in.Measures != value.Distance {
			c.NotANumber(at)
			return 0, false
		}
	}
	return in.Convert(n.Value), ok
}

func splitLatLon(text string) (lat, lon string, ok bool) {
	text = strings.Trim(text, "()[] ")
	for _, separator := range []string{";", ", ", " ", ","} {
		if strings.Count(text, separator) == 1 {
			lat, lon, _ = strings.Cut(text, separator)
			return strings.TrimSpace(lat), strings.TrimSpace(lon), true
		}
	}
	return "", "", false
}

// sexagesimal matches 52°31'12.5"N, and so also 52.52° and N 52.52.
var sexagesimal = regexp.MustCompile(
	`^([NSEW-]?) ?` + // sign or hemisphere
		`(\d{1,3}(?:[.,]\d+)?) ?(?:[°º]|deg)? ?` + // degrees
		`(?:(\d{1,2}(?:[.,]\d+)?) ?['′’] ?)?` + // minutes
		`(?:(\d{1,2}(?:[.,]\d+)?) ?(?:"|″|”|'') ?)?` + // seconds
		`([NSEW]?)$`) // hemisphere

// degrees reads a latitude or a longitude, whose positive and negative hemispheres are given.
// No such number has thousands, so its one mark is the decimal one.
func degrees(c *table.Column, found table.Cell, at source.Spot, hemispheres string) (float64, bool) {
	n, isNumeral := value.ParseNumeral(found.Text)
	isBareNumber := isNumeral && n.Label == ""
	if isBareNumber || found.Kind != table.CellText || found.IsError() {
		number, ok := c.Number(found, at, &table.Notation{Settled: true, Mark: n.Ambiguous})
		return number.Value, ok
	}
	angle, ok := parseSexagesimal(found.Text, hemispheres)
	if !ok {
		c.Problem(at, "%q is not a coordinate; write it in degrees like 52.52, or leave the position blank", value.Clip(at.Value))
	}
	return angle, ok
}

// parseSexagesimal reads degrees, minutes and seconds with a sign or a hemisphere.
func parseSexagesimal(text, hemispheres string) (float64, bool) {
	match := sexagesimal.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	number := func(digits string) float64 {
		parsed, _ := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64) // digits, or empty for 0
		return parsed
	}
	whole := number(match[2])
	minutes := number(match[3])
	seconds := number(match[4])
	hasSubdivisions := match[3] != "" || match[4] != ""
	if minutes >= 60 || seconds >= 60 || (hasSubdivisions && !strings.ContainsAny(text, "°ºd ")) {
		return 0, false
	}
	angle := whole + minutes/60 + seconds/3600
	side := match[1] + match[5]
	switch side {
	case "", hemispheres[:1]:
		return angle, true
	case "-", hemispheres[1:]:
		return -angle, true
	}
	return 0, false
}

// dropDoubtfulPositions keeps columns such as "Dest Lat" only as a pair of numbers, where nothing surer gives distances.
func dropDoubtfulPositions(t *table.Table, hasMatrix bool) {
	lat := t.Columns[table.FieldLat]
	lon := t.Columns[table.FieldLon]
	both := t.Columns[table.FieldLatLon]
	isSure := func(c *table.Column) bool { return c != nil && !c.Guessed }
	hasIDs := t.Keys() != nil
	isNeedless := (hasMatrix && hasIDs) || isSure(both) || t.Columns[table.FieldX] != nil
	if !isSure(lat) && !isSure(lon) && (isNeedless || !holdsDegrees(lat) || !holdsDegrees(lon)) {
		delete(t.Columns, table.FieldLat)
		delete(t.Columns, table.FieldLon)
	}
	if both != nil && both.Guessed && (isNeedless || t.Columns[table.FieldLat] != nil) {
		delete(t.Columns, table.FieldLatLon)
	}
}

func holdsDegrees(c *table.Column) bool {
	return c != nil && !slices.ContainsFunc(c.Body, func(r table.Row) bool {
		degrees, ok := c.Peek(r)
		return !value.IsNoValue(c.Text(r)) && (!ok || math.Abs(degrees) > 180)
	})
}

// splitNumbers reads two numbers in one text.
func splitNumbers(text string) (a, b float64, ok bool) {
	first, second, ok := splitLatLon(text)
	a, errA := strconv.ParseFloat(strings.Replace(first, ",", ".", 1), 64)
	b, errB := strconv.ParseFloat(strings.Replace(second, ",", ".", 1), 64)
	return a, b, ok && errA == nil && errB == nil && math.Abs(a)+math.Abs(b) <= value.MaxMagnitude
}

func hasDecimals(a, b float64) bool { return a != math.Floor(a) || b != math.Floor(b) }
