package ingest

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/plan"

	"github.com/shopspring/decimal"
)

// instance is a TSPLIB or VRPLIB file, as Reinelt's "TSPLIB 95" defines them.
// Node k is at index k-1 throughout.
type instance struct {
	*document
	spec     map[string]token
	sections map[string]section
	nodes    []plan.Stop
	depot    int
}

// token is a piece of text with its line number.
type token struct {
	text string
	line int
}

// section is the data under a keyword such as NODE_COORD_SECTION, which is on the given line.
type section struct {
	name, text string
	line       int
}

var tsplibKeyword = regexp.MustCompile(`(?im)^[ \t]*(DIMENSION[ \t]*:[ \t]*\d+[ \t]*$|EDGE_WEIGHT_TYPE[ \t]*:|(NODE_COORD|EDGE_WEIGHT|TOUR)_SECTION\b)`)

func isTSPLIB(text string) bool { return tsplibKeyword.MatchString(opening(text)) }

var tsplibFunctions = map[string]plan.SourceKind{
	"EUC_2D": plan.TSPLIBEuc2D, "CEIL_2D": plan.TSPLIBCeil2D, "MAN_2D": plan.TSPLIBMan2D, "MAX_2D": plan.TSPLIBMax2D,
	"ATT": plan.TSPLIBAtt, "GEO": plan.TSPLIBGeo, "EXACT_2D": plan.Euclidean, "EXPLICIT": plan.FromMatrix,
}

func readTSPLIB(doc *document, solution *File) Batch {
	in := splitInstance(doc)
	if _, isTour := in.sections["TOUR_SECTION"]; isTour && in.spec["EDGE_WEIGHT_TYPE"].text == "" {
		doc.problem(spot{}, "this is a tour without its instance; give the instance as the file, and this with --solution")
		return Batch{}
	}
	kind, ok := in.readSpec()
	if !ok {
		return Batch{}
	}
	var batch Batch
	in.readNodes(kind)
	if kind == plan.FromMatrix {
		batch.Matrix = in.readWeights()
	}
	if doc.failed() {
		return Batch{}
	}
	batch.Routes = in.routes(solution)
	for i := range batch.Routes {
		batch.Routes[i].Distances.Kind = kind
	}
	return batch
}

// splitInstance cuts a file into its "KEY : value" lines and its sections.
func splitInstance(doc *document) *instance {
	in := &instance{document: doc, spec: map[string]token{}, sections: map[string]section{}}
	var open section
	var number, offset, begin int
	closeSection := func(end int) {
		if _, twice := in.sections[open.name]; twice {
			doc.problem(spot{row: open.line}, "%s appears twice; keep one", clip(open.name))
		} else if open.name != "" {
			open.text = doc.text[begin:end]
			in.sections[open.name] = open
		}
		open = section{}
	}
	for line := range strings.Lines(doc.text) {
		number, offset = number+1, offset+len(line)
		key, value, hasValue := strings.Cut(line, ":")
		key = strings.TrimSpace(key)
		if key == "" || key[0] < 'A' {
			continue
		}
		switch key = strings.ToUpper(key); {
		case key == "EOF":
			closeSection(offset - len(line))
			return in
		case strings.HasSuffix(key, "_SECTION"):
			closeSection(offset - len(line))
			open, begin = section{name: key, line: number}, offset
		case hasValue:
			closeSection(offset - len(line))
			in.spec[key] = token{strings.ToUpper(strings.TrimSpace(value)), number}
		}
	}
	closeSection(offset)
	return in
}

// lines yields the fields of each line that has any, with its number.
func (s section) lines(yield func(int, []string) bool) {
	number := s.line
	for line := range strings.Lines(s.text) {
		number++
		if fields := strings.Fields(line); len(fields) > 0 && fields[0][0] != '#' && !yield(number, fields) {
			return
		}
	}
}

// tokens yields the fields of all lines, for a section whose line breaks mean nothing.
func (s section) tokens(yield func(token) bool) {
	for number, fields := range s.lines {
		for _, text := range fields {
			if !yield(token{text, number}) {
				return
			}
		}
	}
}

// readSpec checks the dimension and makes the nodes, and returns the kind of distance.
func (in *instance) readSpec() (plan.SourceKind, bool) {
	weights, dimension := in.spec["EDGE_WEIGHT_TYPE"], in.spec["DIMENSION"]
	kind, ok := tsplibFunctions[weights.text]
	if !ok {
		in.problem(spot{weights.line, "EDGE_WEIGHT_TYPE", weights.text},
			"%q can't be read; use EUC_2D, CEIL_2D, MAN_2D, MAX_2D, EXACT_2D, ATT, GEO or EXPLICIT", clip(weights.text))
		return "", false
	}
	limit := maxNodes
	if kind == plan.FromMatrix {
		limit = maxDimension
	}
	n, err := strconv.Atoi(dimension.text)
	switch {
	case n > limit: // as it also is when out of Atoi's range
		in.tooLarge("DIMENSION is %s, and the limit is %d for %s", clip(dimension.text), limit, weights.text)
	case err != nil || n < 2:
		in.problem(spot{dimension.line, "DIMENSION", dimension.text}, "%q is not a number of nodes; give 2 or more", clip(dimension.text))
	case n > len(in.text):
		in.problem(spot{dimension.line, "DIMENSION", dimension.text}, "the file is too short to hold %d nodes; is it cut off?", n)
	default:
		in.nodes = make([]plan.Stop, n)
		for i := range in.nodes {
			in.nodes[i].ID = strconv.Itoa(i + 1)
		}
	}
	return kind, in.nodes != nil
}

func (in *instance) readNodes(kind plan.SourceKind) {
	coordinates, ok := in.sections["NODE_COORD_SECTION"]
	if !ok && kind != plan.FromMatrix {
		in.problem(spot{}, "NODE_COORD_SECTION is missing, and the distances need it")
	}
	in.readPerNode(coordinates, 2, func(node *plan.Stop, values []float64) {
		node.Position = plan.XY(values[0], values[1])
	})
	in.readPerNode(in.sections["DEMAND_SECTION"], 1, func(node *plan.Stop, values []float64) {
		node.Quantity = decimal.NewNullDecimal(decimalOf(math.Abs(values[0]))) // a pickup is negative
	})
	in.readDepot()
	used := []string{"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "DISPLAY_DATA_SECTION"}
	unused := slices.DeleteFunc(slices.Sorted(maps.Keys(in.sections)), func(name string) bool { return slices.Contains(used, name) })
	if len(unused) > 0 {
		in.notice(spot{}, "sections left out: %s", quoted(unused))
	}
}

// readPerNode reads a section that has a line for each node: its number, then some values.
func (in *instance) readPerNode(s section, count int, set func(*plan.Stop, []float64)) {
	if s.name == "" {
		return
	}
	seen, lines := make([]bool, len(in.nodes)), 0
	values := make([]float64, count)
	for line, fields := range s.lines {
		lines++
		if len(fields) != 1+count {
			in.problem(spot{line, s.name, strings.Join(fields, " ")}, "the line has %d values, and needs a node's number and %d more", len(fields), count)
			continue
		}
		i, ok := in.node(in.reporter, token{fields[0], line}, 0)
		if !ok {
			continue
		}
		if seen[i] {
			in.problem(spot{line, s.name, fields[0]}, "node %d is listed twice; keep one", i+1)
		}
		seen[i] = true
		for k, text := range fields[1:] {
			values[k] = in.number(s, token{text, line})
		}
		set(&in.nodes[i], values)
	}
	if lines < len(in.nodes) {
		in.problem(spot{row: s.line, column: s.name}, "%d nodes are listed, but DIMENSION is %d; is the file cut off?", lines, len(in.nodes))
	}
}

// readDepot takes the depot from --depot or DEPOT_SECTION. Otherwise it is node 1.
func (in *instance) readDepot() {
	if in.opts.Depot != "" {
		in.depot, _ = in.node(in.reporter, token{text: in.opts.Depot}, 0)
		return
	}
	listed := false
	for t := range in.sections["DEPOT_SECTION"].tokens {
		if t.text == "-1" {
			return
		}
		if listed {
			in.problem(spot{t.line, "DEPOT_SECTION", t.text}, "there are several depots, and a solution doesn't say which a route uses; write the routes as a stop list")
			return
		}
		in.depot, _ = in.node(in.reporter, t, 0)
		listed = true
	}
}

// node reads the index of a node whose number is written less an offset, in this file or in its solution.
func (in *instance) node(file reporter, t token, offset int) (int, bool) {
	k, err := strconv.Atoi(t.text)
	if err != nil || k < 1-offset || k > len(in.nodes)-offset {
		file.problem(spot{row: t.line, value: t.text}, "%q is not a node of %s; use the numbers %d to %d", clip(t.text), in.file, 1-offset, len(in.nodes)-offset)
		return 0, false
	}
	return k + offset - 1, true
}

func (in *instance) number(s section, t token) float64 {
	value, err := strconv.ParseFloat(t.text, 64)
	if err != nil || math.IsNaN(value) || math.Abs(value) > maxMagnitude {
		in.problem(spot{t.line, s.name, t.text}, "%q is not a number between -1e12 and 1e12; write it like 12.5", clip(t.text))
		return 0
	}
	return value
}
