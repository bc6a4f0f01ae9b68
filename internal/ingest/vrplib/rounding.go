package vrplib

import (
	"math"
	"regexp"
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// EUC_2D rounds each leg to a whole number, but many sets of instances say EUC_2D and mean otherwise.

// rounding is one convention for the length of a straight line.
type rounding struct {
	// option is its name for --rounding, if it has one.
	option string
	kind   model.SourceKind
	round  func(float64) float64
}

var roundings = []rounding{
	{"none", model.Euclidean, func(x float64) float64 { return x }},
	{"dimacs", model.TSPLIBDimacs, func(x float64) float64 { return math.Floor(10*x) / 10 }},
	{"nearest", model.TSPLIBEuc2D, math.Round},
	{"", model.TSPLIBCeil2D, math.Ceil},
	{"", model.TSPLIBFloor2D, math.Floor},
}

func roundingOf(kind model.SourceKind) (rounding, bool) {
	i := slices.IndexFunc(roundings, func(r rounding) bool { return r.kind == kind })
	if i < 0 {
		return rounding{}, false
	}
	return roundings[i], true
}

// chooseRounding lets --rounding replace an instance's own way of measuring straight lines.
func (in *instance) chooseRounding() model.SourceKind {
	kind := in.kind
	option := in.Options.Rounding
	if option == "" {
		return kind
	}
	if _, isStraight := roundingOf(kind); !isStraight {
		in.Notice(source.Spot{}, "--rounding is for straight lines, so it is not applied to %s", in.spec["EDGE_WEIGHT_TYPE"].text)
		return kind
	}
	i := slices.IndexFunc(roundings, func(r rounding) bool { return r.option == option })
	return roundings[i].kind
}

// checkRounding warns where rounding changes the legs' lengths much, or the solution's cost shows that it used another.
func (in *instance) checkRounding(kind model.SourceKind, lines []float64) {
	used, isStraight := roundingOf(kind)
	if !isStraight || in.Options.Rounding != "" {
		return
	}
	var length, erased float64
	for _, line := range lines {
		length += line
		erased += math.Abs(used.round(line) - line)
	}
	const tolerated = 0.15
	if erased > tolerated*length {
		in.WarnAll(source.Spot{Row: in.spec["EDGE_WEIGHT_TYPE"].line},
			"%s rounds each leg to a whole number, which erases legs as short as these: they are off by %.0f%%; "+
				"turn the rounding off with --rounding none",
			in.spec["EDGE_WEIGHT_TYPE"].text, 100*erased/length)
		return
	}
	if in.statedCost == 0 || in.costFits(used, lines) {
		return
	}
	for _, other := range roundings {
		if other.option != "" && in.costFits(other, lines) {
			in.Notice(source.Spot{},
				"the solution's cost, %s, fits --rounding %s and not the instance's own rounding, which is used",
				value.FormatNumber(in.statedCost), other.option)
			return
		}
	}
}

// noticeConvention says that an instance of a kind whose published costs round in another way is rounded as it says itself.
// The default is the same for planning as for reading a solution, so that a plan costs the same when it is read back.
func (in *instance) noticeConvention(list model.OrderList) {
	if list.Distances.Kind != model.TSPLIBEuc2D || in.Options.Rounding != "" {
		return
	}
	const rounded = "each leg is rounded to a whole number, as EUC_2D says; published costs of instances with "
	at := source.Spot{Row: in.spec["EDGE_WEIGHT_TYPE"].line}
	switch {
	case len(list.Vehicles) > 1:
		in.Notice(at, rounded+"several depots or kinds of vehicle mostly use --rounding none")
	case in.has("TIME_WINDOW"):
		in.Notice(at, rounded+"windows mostly use --rounding dimacs")
	}
}

// costFits reports whether a rounding gives the solution's cost.
// A solver that counts in integers may have scaled that by a power of ten.
func (in *instance) costFits(r rounding, lines []float64) bool {
	total := 0.0
	for _, line := range lines {
		total += r.round(line)
	}
	fits := func(scale float64) bool { return math.Abs(in.statedCost/scale-total) <= 0.01+1e-5*total }
	return slices.ContainsFunc([]float64{1, 10, 100, 1000}, fits)
}

func straightLines(routes []model.Route) []float64 {
	var lines []float64
	for _, route := range routes {
		places := route.Places()
		for i, to := range places[1:] {
			lines = append(lines, trip.StraightKm(places[i].Position, to.Position))
		}
	}
	return lines
}

// linesFromDepot stands in for the legs of routes that are yet to be planned.
func linesFromDepot(list model.OrderList) []float64 {
	lines := make([]float64, len(list.Orders))
	for i, order := range list.Orders {
		lines[i] = trip.StraightKm(list.Depots[0].Position, order.Position)
	}
	return lines
}

var costLine = regexp.MustCompile(`(?im)^[ \t]*Cost[ \t]*:?[ \t]*(\d+(?:\.\d+)?)`)

// statedCost is 0 if a solution states none.
func statedCost(solution string) float64 {
	match := costLine.FindStringSubmatch(solution)
	if match == nil {
		return 0
	}
	cost, _ := strconv.ParseFloat(match[1], 64) // digits
	return cost
}
