package ingest

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"fairmile/internal/plan"
)

// positionColumns reads positions from lat and lon, from one column that has both, or from x and y.
type positionColumns struct {
	frame plan.Frame
	// first and second are lat and lon, or x and y. They are one column for lat_lon.
	first, second *column
	// scales are the units of x and y.
	scales [2]unit
}

func (t *table) positionColumns() positionColumns {
	for _, choice := range []struct {
		frame         plan.Frame
		first, second field
	}{{plan.Geographic, fieldLat, fieldLon}, {plan.Geographic, fieldLatLon, fieldLatLon}, {plan.Planar, fieldX, fieldY}} {
		first, second := t.columns[choice.first], t.columns[choice.second]
		missing, present := choice.second, first
		switch {
		case first == nil && second == nil:
			continue
		case first == nil:
			missing, present = choice.first, second
		case second != nil:
			if x := t.columns[fieldX]; x != nil && x != first {
				t.notice(spot{column: x.header}, "x and y are left out, because the file also has lat and lon")
			}
			return positionColumns{choice.frame, first, second, [2]unit{first.unit(kilometres), second.unit(kilometres)}}
		}
		t.problem(spot{row: t.header.number, column: present.header},
			"the column needs %s beside it; fill that in, or name it with --column %s=HEADER", missing, missing)
		break
	}
	return positionColumns{}
}

// read returns the zero position for a row that has none, and after a problem.
func (p positionColumns) read(r row) plan.Position {
	if p.frame == "" {
		return plan.Position{}
	}
	a, b := r.at(p.first.index), r.at(p.second.index)
	atA, atB := p.first.spot(r), p.second.spot(r)
	if noA, noB := isNoValue(a.text), isNoValue(b.text); noA || noB {
		if noB {
			atA = atB
		}
		if noA != noB {
			p.first.problem(atA, "the position is only half there; fill in this coordinate, or clear the other")
		}
		return plan.Position{}
	}
	a.merged, b.merged = false, false // unlike an amount, a position holds for each row that it spans
	if p.frame == plan.Geographic {
		return p.latLon(a, b, atA, atB)
	}
	x, okX := p.first.planar(a, atA, p.scales[0])
	y, okY := p.second.planar(b, atB, p.scales[1])
	if !okX || !okY {
		return plan.Position{}
	}
	return plan.XY(x, y)
}

func (p positionColumns) latLon(a, b cell, atA, atB spot) plan.Position {
	if p.first == p.second {
		var ok bool
		if a.text, b.text, ok = splitLatLon(a.text); !ok {
			p.first.problem(atA, "%q is not a latitude and a longitude; write them like 52.52, 13.405", clip(atA.value))
			return plan.Position{}
		}
	}
	lat, okLat := p.first.degrees(a, atA, "NS")
	lon, okLon := p.second.degrees(b, atB, "EW")
	if !okLat || !okLon || !p.first.checkLatLon(lat, lon, atA, atB) {
		return plan.Position{}
	}
	return plan.LatLon(lat, lon)
}

func (c *column) planar(found cell, at spot, in unit) (float64, bool) {
	n, ok := c.number(found, at, &c.style)
	if ok && n.label != "" {
		if in, ok = unitNames[n.label]; !ok || in.measures != fieldDistance {
			c.notANumber(at)
			return 0, false
		}
	}
	return in.convert(n.value), ok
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
	`^([NSEW-]?) ?(\d{1,3}(?:[.,]\d+)?) ?(?:[°º]|deg)? ?(?:(\d{1,2}(?:[.,]\d+)?) ?['′’] ?)?(?:(\d{1,2}(?:[.,]\d+)?) ?(?:"|″|”|'') ?)?([NSEW]?)$`)

// degrees reads a latitude or a longitude, whose positive and negative hemispheres are given.
// No such number has thousands, so its one mark is the decimal one.
func (c *column) degrees(found cell, at spot, hemispheres string) (float64, bool) {
	if n, ok := parseNumeral(found.text); found.kind != cellText || found.isError() || ok && n.label == "" {
		value, ok := c.number(found, at, &notation{settled: true, mark: n.ambiguous})
		return value.value, ok
	}
	if match := sexagesimal.FindStringSubmatch(found.text); match != nil {
		var parts [3]float64
		for i := range parts {
			parts[i], _ = strconv.ParseFloat(strings.Replace(match[2+i], ",", ".", 1), 64) // digits, or empty for 0
		}
		value, wellFormed := parts[0]+parts[1]/60+parts[2]/3600, parts[1] < 60 && parts[2] < 60
		wellFormed = wellFormed && (match[3]+match[4] == "" || strings.ContainsAny(found.text, "°ºd "))
		switch side := match[1] + match[5]; {
		case wellFormed && (side == "" || side == hemispheres[:1]):
			return value, true
		case wellFormed && (side == "-" || side == hemispheres[1:]):
			return -value, true
		}
	}
	c.problem(at, "%q is not a coordinate; write it in degrees like 52.52, or leave the position blank", clip(at.value))
	return 0, false
}

// checkLatLon refuses a position that is not on Earth.
func (r reporter) checkLatLon(lat, lon float64, atLat, atLon spot) bool {
	const notDegrees = "%v is not a %s; has it lost its decimal mark? Coordinates on a grid belong in x and y"
	switch {
	case math.Abs(lat) > 90 && math.Abs(lat) <= 180:
		r.problem(atLat, "%v is not a latitude; are lat and lon swapped?", lat)
	case math.Abs(lat) > 90:
		r.problem(atLat, notDegrees, strconv.FormatFloat(lat, 'f', -1, 64), "latitude")
	case math.Abs(lon) > 180:
		r.problem(atLon, notDegrees, strconv.FormatFloat(lon, 'f', -1, 64), "longitude")
	default:
		return true
	}
	return false
}
