package table

import (
	"slices"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// UnitOf is the unit of some distances or durations: the one that their header states, or else
// the option's, or else the one in a title or in the sheet's name, or else km or minutes.
func (s *Sheet) UnitOf(measures value.Dimension, header string, titles []Row) value.Unit {
	option := s.Options.Unit(measures)
	if stated, ok := value.StatedUnit(header, measures); ok {
		if option.Given && option.Unit != stated {
			s.Problem(source.Spot{Column: header},
				"the header says %s, but %s says %s; correct one", stated.Symbol, option.Flag, option.Symbol)
		}
		return stated
	}
	implied, where, at := s.impliedUnit(measures, header, titles)
	switch {
	case where == "" || implied == option.Unit:
		return option.Unit
	case option.Given:
		s.Notice(at,
			"%s says that each %s is in %s, but %s says %s, which wins",
			where, measures, implied.Symbol, option.Flag, option.Symbol)
		return option.Unit
	}
	s.Notice(at, "%s says that each %s is in %s; %s changes that", where, measures, implied.Symbol, option.Flag)
	return implied
}

// impliedUnit finds a unit that a remark or the sheet's name states, and says where. That is empty if there is none.
// A word that may or may not be the unit is left alone, with a warning.
func (s *Sheet) impliedUnit(measures value.Dimension, header string, remarks []Row) (unit value.Unit, where string, at source.Spot) {
	type remark struct {
		where string
		at    source.Spot
	}
	var all []remark
	for _, r := range slices.Backward(remarks) {
		all = append(all, remark{"the title or note", source.Spot{Row: r.Number, Value: strings.Join(r.Texts(), " ")}})
	}
	all = append(all, remark{"the sheet's name", source.Spot{Value: s.Name}})
	for _, r := range all {
		if unit, certainty := value.UnitInRemark(r.at.Value, measures); certainty == value.Stated {
			return unit, r.where, r.at
		}
	}
	if measures == value.Distance && slices.Contains(value.HeaderWords(header+" "+s.Name), "mileage") {
		return value.Miles, `the word "mileage"`, source.Spot{Column: header}
	}
	option := s.Options.Unit(measures)
	for _, r := range all {
		unit, certainty := value.UnitInRemark(r.at.Value, measures)
		if certainty == value.Doubtful && unit != option.Unit && !option.Given {
			s.WarnAll(r.at,
				"%q may speak of %s, but each %s is read as %s; say which with %s",
				value.Clip(r.at.Value), unit.Symbol, measures, option.Symbol, option.Flag)
		}
	}
	return value.Unit{}, "", source.Spot{}
}

// ColumnUnit is UnitOf for one of a table's columns.
func (t *Table) ColumnUnit(c *Column, measures value.Dimension) value.Unit {
	t.TakeUnitColumn(c, measures)
	return t.UnitOf(measures, c.UnitText, t.Remarks())
}

var unitHeaders = value.NewWordSet("unit uom measure einheit unite unidad unidade unita eenheid jednostka enhet")

// TakeUnitColumn adds to a column's header the unit that another column gives on every row.
func (t *Table) TakeUnitColumn(c *Column, measures value.Dimension) {
	unitIn := func(units *Column, r Row) value.Unit { return value.UnitNames[value.Fold(units.Text(r))] }
	for _, units := range t.Unused() {
		if !unitHeaders.HasAny(value.HeaderWords(units.Header)) {
			continue
		}
		first := slices.IndexFunc(t.Body, func(r Row) bool { return units.Text(r) != "" })
		if first < 0 || unitIn(units, t.Body[first]).Measures != measures {
			continue
		}
		unit := unitIn(units, t.Body[first])
		for _, r := range t.Body {
			t.Checkpoint()
			if units.Text(r) != "" && unitIn(units, r) != unit {
				t.Problem(units.Spot(r),
					"%q is not %s, as earlier rows are; convert the column to one unit",
					value.Clip(units.Text(r)), unit.Symbol)
				return
			}
		}
		if _, isStated := value.StatedUnit(c.UnitText, measures); !isStated {
			c.UnitText += " (" + unit.Symbol + ")"
			t.Columns[Field(measures+"_unit")] = units
		}
		return
	}
}

// Remarks are the rows above the header, and the footers.
func (t *Table) Remarks() []Row {
	header := slices.IndexFunc(t.Rows, func(r Row) bool { return r.Number >= t.Header.Number })
	return slices.Concat(t.footers, t.Rows[:header])
}
