package vrplib

import (
	"math"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/trip"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

func (in *instance) readPositions() {
	s := in.section("NODE_COORD_SECTION")
	if s.name == "" && in.kind != model.FromMatrix {
		in.Problem(source.Spot{}, "NODE_COORD_SECTION is missing, and the distances need it")
	}
	in.readPerNode(s, 2, func(node *model.Stop, values []float64, _ source.Spot) {
		node.Position = model.XY(values[0], values[1])
	})
}

// readDemands takes a node's first demand as its quantity. It may have more, such as a weight and a volume.
func (in *instance) readDemands() {
	s := in.section("DEMAND_SECTION")
	in.dimensions = s.width()
	in.addLoads(s)
}

// addLoads adds a section's amounts to what is carried for each node. A pickup may be written as a negative amount.
func (in *instance) addLoads(s section) {
	in.readPerNode(s, in.dimensions, func(node *model.Stop, values []float64, _ source.Spot) {
		amounts := make([]decimal.Decimal, len(values))
		for k, amount := range values {
			amounts[k] = value.DecimalOf(math.Abs(amount))
			in.hasPickups = in.hasPickups || amount < 0
		}
		trip.AddAmounts(node, amounts)
	})
}

func (in *instance) readWindows() {
	in.readPerNode(in.section("TIME_WINDOW_SECTION"), 2, func(node *model.Stop, values []float64, at source.Spot) {
		opens, closes := values[0], values[1]
		if opens < 0 || closes < opens {
			in.Problem(at, "the window of node %s is from %s to %s; it must open at 0 or later, and close no sooner",
				node.ID, value.FormatNumber(opens), value.FormatNumber(closes))
			return
		}
		node.Window = model.Between(model.Clock(opens), model.Clock(closes))
	})
}

// readWindowsIfSound leaves out windows that can't be read, since no route's cost depends on them.
func (in *instance) readWindowsIfSound() {
	if problems := in.Rehearse(in.readWindows); len(problems) == 0 {
		return
	}
	in.read["TIME_WINDOW_SECTION"] = false
	for i := range in.nodes {
		in.nodes[i].Window = model.Window{}
	}
}

// readServiceTimes takes SERVICE_TIME for every customer, unless there is a section with each node's own.
func (in *instance) readServiceTimes() {
	if given, ok := in.spec["SERVICE_TIME"]; ok {
		service := value.DecimalOf(in.amount(section{name: "SERVICE_TIME"}, given))
		for i := range in.nodes {
			if !in.isDepot[i] {
				in.nodes[i].ServiceMinutes = service
			}
		}
	}
	in.readPerNode(in.section("SERVICE_TIME_SECTION"), 1, func(node *model.Stop, values []float64, at source.Spot) {
		if values[0] < 0 {
			in.Problem(at, "the service time of node %s can't be negative; correct it", node.ID)
		}
		node.ServiceMinutes = value.DecimalOf(values[0])
	})
}

// readPerNode reads a section that has a line for each node: its number, then some values.
func (in *instance) readPerNode(s section, count int, set func(*model.Stop, []float64, source.Spot)) {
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
		at := source.Spot{Row: line, Column: s.name, Value: fields[0]}
		if seen[i] {
			in.Problem(at, "node %d is listed twice; keep one", i+1)
		}
		seen[i] = true
		for k, text := range fields[1:] {
			values[k] = in.number(s, token{text, line})
		}
		set(&in.nodes[i], values, at)
	}
	if lines < len(in.nodes) {
		in.Problem(source.Spot{Row: s.line, Column: s.name},
			"%d nodes are listed, but DIMENSION is %d; is the file cut off?", lines, len(in.nodes))
	}
}
