// Package vrplib reads TSPLIB and VRPLIB instances, with their solutions.
package vrplib

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// instance is a TSPLIB or VRPLIB file, as Reinelt's "TSPLIB 95" defines them.
// Node k is at index k-1 throughout.
type instance struct {
	*source.Document
	spec     map[string]token
	sections map[string]section
	nodes    []model.Stop
	depots   []int
	isDepot  []bool
	// depotOf is each vehicle's depot, where the instance says.
	depotOf map[int]int
	// statedCost is the solution's, or 0.
	statedCost float64
}

var tsplibKeyword = regexp.MustCompile(`(?im)^[ \t]*(DIMENSION[ \t]*:[ \t]*\d+[ \t]*$|EDGE_WEIGHT_TYPE[ \t]*:|(NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION\b)`)

// Recognises reports whether a text is an instance, a tour or a solution.
func Recognises(text string) bool { return isInstance(text) || isSolution(text) }

func isInstance(text string) bool { return tsplibKeyword.MatchString(source.Opening(text)) }

var tsplibFunctions = map[string]model.SourceKind{
	"EUC_2D":   model.TSPLIBEuc2D,
	"CEIL_2D":  model.TSPLIBCeil2D,
	"FLOOR_2D": model.TSPLIBFloor2D,
	"MAN_2D":   model.TSPLIBMan2D,
	"MAX_2D":   model.TSPLIBMax2D,
	"ATT":      model.TSPLIBAtt,
	"GEO":      model.TSPLIBGeo,
	"EXACT_2D": model.Euclidean,
	"EXPLICIT": model.FromMatrix,
}

// Read reads an instance, and the routes of its solution.
func Read(doc *source.Document, files trip.Input) trip.Batch {
	if !isInstance(doc.Text) {
		doc.Problem(source.Spot{},
			"this is a solution without its instance; give the instance as the file, and this with --solution")
		return trip.Batch{}
	}
	in := splitInstance(doc)
	_, isTour := in.sections["TOUR_SECTION"]
	if isTour && in.spec["EDGE_WEIGHT_TYPE"].text == "" {
		doc.Problem(source.Spot{}, "this is a tour without its instance; give the instance as the file, and this with --solution")
		return trip.Batch{}
	}
	kind, ok := in.readSpec()
	if !ok {
		return trip.Batch{}
	}
	var batch trip.Batch
	in.readNodes(kind)
	if kind == model.FromMatrix {
		batch.Matrix = in.readWeights()
	}
	if doc.Failed() {
		return trip.Batch{}
	}
	batch.Routes = in.routes(files.Solution)
	kind = in.chooseRounding(kind)
	for i := range batch.Routes {
		batch.Routes[i].Distances.Kind = kind
		batch.Routes[i].Unitless = true
	}
	if files.Distances == nil {
		in.checkRounding(kind, batch.Routes)
	}
	return batch
}

// readSpec checks the dimension and makes the nodes, and returns the kind of distance.
func (in *instance) readSpec() (model.SourceKind, bool) {
	weights := in.spec["EDGE_WEIGHT_TYPE"]
	dimension := in.spec["DIMENSION"]
	kind, ok := tsplibFunctions[weights.text]
	if !ok {
		in.Problem(source.Spot{Row: weights.line, Column: "EDGE_WEIGHT_TYPE", Value: weights.text},
			"%q can't be read; use EUC_2D, CEIL_2D, FLOOR_2D, MAN_2D, MAX_2D, EXACT_2D, ATT, GEO or EXPLICIT",
			value.Clip(weights.text))
		return "", false
	}
	limit := source.MaxNodes
	if kind == model.FromMatrix {
		limit = source.MaxDimension
	}
	at := source.Spot{Row: dimension.line, Column: "DIMENSION", Value: dimension.text}
	n, err := strconv.Atoi(dimension.text)
	switch {
	case n > limit: // as it also is when out of Atoi's range
		in.TooLarge("DIMENSION is %s, and the limit is %d for %s", value.Clip(dimension.text), limit, weights.text)
	case err != nil || n < 2:
		in.Problem(at, "%q is not a number of nodes; give 2 or more", value.Clip(dimension.text))
	case n > len(in.Text):
		in.Problem(at, "the file is too short to hold %d nodes; is it cut off?", n)
	default:
		in.nodes = make([]model.Stop, n)
		for i := range in.nodes {
			in.nodes[i].ID = strconv.Itoa(i + 1)
		}
	}
	return kind, in.nodes != nil
}

var knownSections = []string{
	"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION",
	"DEPOT_SECTION", "VEHICLES_DEPOT_SECTION", "DISPLAY_DATA_SECTION",
}

func (in *instance) readNodes(kind model.SourceKind) {
	coordinates, ok := in.sections["NODE_COORD_SECTION"]
	if !ok && kind != model.FromMatrix {
		in.Problem(source.Spot{}, "NODE_COORD_SECTION is missing, and the distances need it")
	}
	in.readPerNode(coordinates, 2, func(node *model.Stop, values []float64) {
		node.Position = model.XY(values[0], values[1])
	})
	demands := in.sections["DEMAND_SECTION"]
	in.readPerNode(demands, in.countDemands(demands), func(node *model.Stop, values []float64) {
		node.Quantity = decimal.NewNullDecimal(value.DecimalOf(math.Abs(values[0]))) // a pickup is negative
	})
	in.readDepots()
	unused := slices.Sorted(maps.Keys(in.sections))
	unused = slices.DeleteFunc(unused, func(name string) bool { return slices.Contains(knownSections, name) })
	if len(unused) > 0 {
		in.Notice(source.Spot{}, "sections left out: %s", value.Quoted(unused))
	}
}

// countDemands counts the demands on a section's first line. A node may have several, such as a weight and a volume.
func (in *instance) countDemands(s section) int {
	for line, fields := range s.lines {
		if len(fields) > 2 {
			in.Notice(source.Spot{Row: line, Column: s.name},
				"each node has %d demands, and the first is its quantity", len(fields)-1)
		}
		return max(len(fields)-1, 1)
	}
	return 1
}

// readPerNode reads a section that has a line for each node: its number, then some values.
func (in *instance) readPerNode(s section, count int, set func(*model.Stop, []float64)) {
	if s.name == "" {
		return
	}
	seen := make([]bool, len(in.nodes))
	lines := 0
	values := make([]float64, count)
	for line, fields := range s.lines {
		in.Checkpoint()
		lines++
		if len(fields) != 1+count {
			in.Problem(source.Spot{Row: line, Column: s.name, Value: strings.Join(fields, " ")},
				"the line has %d values, and needs a node's number and %d more", len(fields), count)
			continue
		}
		i, ok := in.node(in.Reporter, token{fields[0], line}, 0)
		if !ok {
			continue
		}
		if seen[i] {
			in.Problem(source.Spot{Row: line, Column: s.name, Value: fields[0]}, "node %d is listed twice; keep one", i+1)
		}
		seen[i] = true
		for k, text := range fields[1:] {
			values[k] = in.number(s, token{text, line})
		}
		set(&in.nodes[i], values)
	}
	if lines < len(in.nodes) {
		in.Problem(source.Spot{Row: s.line, Column: s.name},
			"%d nodes are listed, but DIMENSION is %d; is the file cut off?", lines, len(in.nodes))
	}
}

// node reads the index of a node whose number is written less an offset, in this file or in its solution.
func (in *instance) node(file source.Reporter, t token, offset int) (int, bool) {
	in.Checkpoint()
	k, err := strconv.Atoi(t.text)
	if err != nil || k < 1-offset || k > len(in.nodes)-offset {
		file.Problem(source.Spot{Row: t.line, Value: t.text},
			"%q is not a node of %s; use the numbers %d to %d", value.Clip(t.text), in.File, 1-offset, len(in.nodes)-offset)
		return 0, false
	}
	return k + offset - 1, true
}

func (in *instance) number(s section, t token) float64 {
	given, err := strconv.ParseFloat(t.text, 64)
	if err != nil || math.IsNaN(given) || math.Abs(given) > value.MaxMagnitude {
		in.Problem(source.Spot{Row: t.line, Column: s.name, Value: t.text},
			"%q is not a number between -1e12 and 1e12; write it like 12.5", value.Clip(t.text))
		return 0
	}
	return given
}
