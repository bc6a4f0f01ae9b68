// Package vrplib reads TSPLIB and VRPLIB instances, as orders or with their solutions, and writes solutions.
package vrplib

import (
	"math"
	"regexp"
	"strconv"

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
	// strays are the lines outside any section that have no colon.
	strays []token
	// read has the sections that have been asked for.
	read map[string]bool

	// kind is the instance's own way to measure legs. matrix is nil unless that is by a list.
	kind   model.SourceKind
	matrix *model.Matrix

	nodes []model.Stop
	// dimensions counts each node's demands.
	dimensions int
	// hasPickups is whether some demand is collected, and not delivered.
	hasPickups bool
	depots     []int
	isDepot    []bool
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
	in := readInstance(doc)
	if in == nil {
		return trip.Batch{}
	}
	in.readWindowsIfSound()
	if in.dimensions > 1 {
		in.Notice(source.Spot{Row: in.sections["DEMAND_SECTION"].line, Column: "DEMAND_SECTION"},
			"each node has %d demands, and the first is its quantity", in.dimensions)
	}
	if unread := in.unreadSections(); len(unread) > 0 {
		in.Notice(source.Spot{}, "sections left out: %s", value.Quoted(unread))
	}
	batch := trip.Batch{Routes: in.routes(files.Solution), Matrix: in.matrix}
	kind := in.chooseRounding()
	for i := range batch.Routes {
		batch.Routes[i].Distances.Kind = kind
		batch.Routes[i].Unitless = true
	}
	if files.Distances == nil {
		in.checkRounding(kind, straightLines(batch.Routes))
	}
	return batch
}

// readInstance reads the nodes, the depots and the distances. It is nil after a problem.
func readInstance(doc *source.Document) *instance {
	if !isInstance(doc.Text) {
		doc.Problem(source.Spot{},
			"this is a solution without its instance; give the instance as the file, and this with --solution")
		return nil
	}
	in := splitInstance(doc)
	_, isTour := in.sections["TOUR_SECTION"]
	if isTour && in.spec["EDGE_WEIGHT_TYPE"].text == "" {
		doc.Problem(source.Spot{}, "this is a tour without its instance; give the instance as the file, and this with --solution")
		return nil
	}
	if !in.readSpec() {
		return nil
	}
	in.readPositions()
	in.readDemands()
	in.readDepots()
	if in.kind == model.FromMatrix {
		in.matrix = in.readWeights()
	}
	if doc.Failed() {
		return nil
	}
	return in
}

// readSpec takes the kind of distance, checks the dimension and makes the nodes.
func (in *instance) readSpec() bool {
	weights := in.spec["EDGE_WEIGHT_TYPE"]
	dimension := in.spec["DIMENSION"]
	kind, ok := tsplibFunctions[weights.text]
	if !ok {
		in.Problem(source.Spot{Row: weights.line, Column: "EDGE_WEIGHT_TYPE", Value: weights.text},
			"%q can't be read; use EUC_2D, CEIL_2D, FLOOR_2D, MAN_2D, MAX_2D, EXACT_2D, ATT, GEO or EXPLICIT",
			value.Clip(weights.text))
		return false
	}
	in.kind = kind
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
	return in.nodes != nil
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

// amount reads a number that can't be negative.
func (in *instance) amount(s section, t token) float64 {
	amount := in.number(s, t)
	if amount < 0 {
		in.Problem(source.Spot{Row: t.line, Column: s.name, Value: t.text}, "%s can't be negative; correct it", value.Clip(t.text))
		return 0
	}
	return amount
}
