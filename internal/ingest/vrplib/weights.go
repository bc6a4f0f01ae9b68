package vrplib

import (
	"math"

	"fairmile/internal/ingest/matrix"
	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// weightFormat is the part of each row that EDGE_WEIGHT_SECTION lists.
type weightFormat struct{ lower, diagonal, upper bool }

// A triangle listed by columns is the opposite triangle listed by rows.
var weightFormats = map[string]weightFormat{
	"FULL_MATRIX":    {lower: true, diagonal: true, upper: true},
	"UPPER_ROW":      {upper: true},
	"LOWER_COL":      {upper: true},
	"LOWER_ROW":      {lower: true},
	"UPPER_COL":      {lower: true},
	"UPPER_DIAG_ROW": {upper: true, diagonal: true},
	"LOWER_DIAG_COL": {upper: true, diagonal: true},
	"LOWER_DIAG_ROW": {lower: true, diagonal: true},
	"UPPER_DIAG_COL": {lower: true, diagonal: true},
}

// columns is the range [first, end) that the format lists of row i of n.
func (f weightFormat) columns(i, n int) (first, end int) {
	first = i + 1
	end = i
	if f.diagonal {
		first = i
		end = i + 1
	}
	if f.lower {
		first = 0
	}
	if f.upper {
		end = n
	}
	return first, end
}

func (in *instance) readWeights() *model.Matrix {
	name := in.spec["EDGE_WEIGHT_FORMAT"]
	s := in.sections["EDGE_WEIGHT_SECTION"]
	format, ok := weightFormats[name.text]
	if !ok {
		in.Problem(source.Spot{Row: name.line, Column: "EDGE_WEIGHT_FORMAT", Value: name.text},
			"%q can't be read; use FULL_MATRIX or a triangle such as LOWER_DIAG_ROW", value.Clip(name.text))
		return nil
	}
	n := len(in.nodes)
	needed := 0
	listed := 0
	for i := range n {
		first, end := format.columns(i, n)
		needed += end - first
	}
	for range s.tokens {
		listed++
	}
	if listed != needed {
		in.Problem(source.Spot{Row: s.line, Column: "EDGE_WEIGHT_SECTION"},
			"%d distances are listed, but %s with DIMENSION %d has %d; is the file cut off?", listed, name.text, n, needed)
		return nil
	}
	list := matrix.NewList(in.Reporter)
	for _, node := range in.nodes {
		list.Intern(node.ID)
	}
	// The next token is for row i and column j, unless j has reached the end of what the row lists.
	i := -1
	var j, end int
	for t := range s.tokens {
		for j == end {
			i++
			j, end = format.columns(i, n)
		}
		if i != j {
			list.Add(int32(i), int32(j), in.weight(i, j, s, t), math.NaN())
		}
		j++
	}
	if format.lower != format.upper {
		list.Mirror()
	}
	list.Locate = func(_, _ int32) source.Spot { return source.Spot{Row: s.line, Column: s.name} }
	list.DropMarkers()
	return list.Costs()
}

// weight is infinite for what no number can be.
func (in *instance) weight(i, j int, s section, t token) float64 {
	if (table.Cell{Text: t.text}).IsInfinite() {
		return math.Inf(1)
	}
	weight := in.number(s, t)
	if weight < 0 {
		in.Problem(source.Spot{Row: t.line, Column: s.name, Value: t.text},
			"the distance from node %s to node %s is %s, and can't be negative; correct it",
			in.nodes[i].ID, in.nodes[j].ID, value.Clip(t.text))
	}
	return weight
}
