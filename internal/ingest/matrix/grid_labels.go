package matrix

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Columns that aren't a location's.
const (
	unlabelled int32 = -1
	leftOut    int32 = -2
)

// readColumnLabels finds the location of each column. Locations are numbered in the columns' order.
func (g *grid) readColumnLabels(list *List, hasRow func(table.Cell) bool) {
	columns := slices.Repeat([]int32{unlabelled}, g.header.Width())
	for j := g.first; j < len(columns); j++ {
		c := g.header.Cells[j]
		if !c.IsFilled() {
			continue
		}
		at := source.Spot{Row: g.header.Number, Column: c.Text, Value: c.Text}
		columns[j] = leftOut
		if !hasRow(c) && (table.IsTotalsLabel(c.Text) || !g.holdsNumbers(j)) {
			g.Notice(at, "the column is not a location's, and is left out")
		} else if id := g.ID(c, at); id != "" {
			if _, twice := list.index[id]; twice {
				g.Problem(at, "%q labels two columns; keep one", id)
			}
			columns[j] = list.Intern(id)
		}
	}
	g.columns = columns
}

// readRowLabels finds the rows of values, and the location of each.
func (g *grid) readRowLabels(list *List) {
	// rowOf has every label, and the row of those that have been read.
	rowOf := map[string]int{}
	rowless := map[string]string{}
	for _, r := range g.body {
		rowOf[r.At(g.labels).Label()] = 0
	}
	for _, id := range list.ids {
		if _, ok := rowOf[id]; !ok {
			rowless[value.LooseID(id)] = id
		}
	}
	for i, r := range g.body {
		c := r.At(g.labels)
		at := source.Spot{Row: r.Number, Column: g.header.At(g.labels).Text, Value: c.Text}
		_, hasColumn := list.index[c.Label()]
		spelling, isSimilar := rowless[value.LooseID(c.Label())]
		isUnlabelledLast := !c.IsFilled() && i == len(g.body)-1 && len(rowless) == 0
		switch {
		case hasColumn:
		case isSimilar && c.IsFilled():
			g.Notice(at, "the row %q was taken as the column %q", value.Clip(c.Text), spelling)
			c = table.Cell{Text: spelling}
		case isRemark(r, g.first) || isUnlabelledLast:
			g.Notice(at, "the row is not a location's, and is left out")
			continue
		case !c.IsFilled():
			g.Problem(at, "the row has no label; fill in its location")
			continue
		default:
			g.Notice(at, "%q labels a row but no column; is it spelt differently there?", value.Clip(c.Text))
		}
		id := g.ID(c, at)
		if id == "" {
			continue
		}
		if earlier := rowOf[id]; earlier > 0 {
			g.Problem(at, "%q also labels row %d; keep one", id, earlier)
		}
		rowOf[id] = r.Number
		g.rows = append(g.rows, r)
		g.origins = append(g.origins, list.Intern(id))
	}
}

// isRemark recognises a row of totals, or one with no values.
func isRemark(r table.Row, first int) bool {
	labels := r.Cells[:min(first, len(r.Cells))]
	values := r.Cells[len(labels):]
	isTotals := func(c table.Cell) bool { return table.IsTotalsLabel(c.Text) }
	return !slices.ContainsFunc(values, table.Cell.IsMeasure) || slices.ContainsFunc(labels, isTotals)
}

// checkMisspeltLabels refuses a row and a column that are one place under two labels, if the routes go there.
// They meet on the diagonal of a square grid, or else in a 0.
func (g *grid) checkMisspeltLabels(list *List, places []model.Location) {
	onRoutes := map[string]bool{}
	for _, place := range places {
		onRoutes[place.ID] = true
	}
	hasRow := make([]bool, len(list.ids))
	for _, origin := range g.origins {
		hasRow[origin] = true
	}
	isSquare := len(g.rows) == len(g.columns)-g.first
	for i, r := range g.rows {
		if slices.Contains(g.columns, g.origins[i]) {
			continue
		}
		for j, column := range g.columns {
			if column < 0 || hasRow[column] {
				continue
			}
			isOnDiagonal := isSquare && j == g.first+i
			if !isEmptyLeg(r.At(j)) || (!r.At(j).IsNumber() && !isOnDiagonal) {
				continue
			}
			rowID := list.ids[g.origins[i]]
			columnID := list.ids[column]
			if onRoutes[rowID] != onRoutes[columnID] {
				g.Problem(source.Spot{Row: r.Number, Value: rowID},
					"the label %q matches no column, and the column %q has no row; "+
						"if they are one place, spell them alike",
					rowID, columnID)
			}
		}
	}
}

// takeOtherLabels renames the locations of a grid whose rows have both a code and
// a name, if the routes use the one that its columns don't.
func (g *grid) takeOtherLabels(list *List, places []model.Location) {
	for j := 0; j < g.first && !list.hasAll(places); j++ {
		newIDs := map[string]string{}
		for i, r := range g.rows {
			if label := r.At(j).Label(); label != "" && value.TextFault(label, value.MaxIDBytes) == "" {
				newIDs[list.ids[g.origins[i]]] = label
			}
		}
		if list.rename(newIDs, places) {
			g.Notice(source.Spot{Row: g.header.Number, Column: g.header.At(j).Text},
				"column %d has the routes' ids, so it identifies the locations", j+1)
		}
	}
}
