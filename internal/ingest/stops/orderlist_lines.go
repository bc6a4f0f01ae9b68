package stops

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/table"
	"fairmile/internal/model"
)

// joinLines makes orders of the rows, in the order of their first rows. The rows
// of one location and date are one order, as far as one visit can serve them.
func (t *orderTable) joinLines(lines []model.Order) []model.Order {
	type delivery struct {
		date     model.Date
		location string
	}
	index := make(map[delivery]int, len(lines))
	var groups [][]model.Order
	for i, line := range lines {
		key := delivery{line.Date, line.ID}
		if k, seen := index[key]; seen {
			groups[k] = append(groups[k], line)
			continue
		}
		index[key] = len(groups)
		groups = append(groups, lines[i:i+1:i+1])
	}

	orders := make([]model.Order, 0, len(groups))
	for _, group := range groups {
		t.Checkpoint()
		visits := t.visitsFor(group)
		for _, v := range visits {
			orders = append(orders, t.orderOf(v))
		}
		if len(visits) > 1 {
			t.Notice(source.Spot{Row: group[0].Row, Value: group[0].ID},
				"the rows of %q have no window, depot or vehicle in common, so they are %d orders, with a visit each",
				group[0].ID, len(visits))
		}
	}
	slices.SortStableFunc(orders, func(a, b model.Order) int { return cmp.Compare(a.Row, b.Row) })
	return orders
}

// noticeRepeats points out rows that are alike in every cell. They may be two order lines, or one that was pasted twice.
func (t *orderTable) noticeRepeats(rows []table.Row) {
	slices.SortFunc(rows, func(a, b table.Row) int { return cmp.Compare(a.Number, b.Number) })
	firstWith := make(map[string]int, len(rows))
	var repeats []int
	original := 0
	for _, r := range rows {
		t.Checkpoint()
		var content strings.Builder
		for _, cell := range r.Cells {
			content.WriteString(cell.Text + "\x00")
		}
		first, isRepeat := firstWith[content.String()]
		if !isRepeat {
			firstWith[content.String()] = r.Number
			continue
		}
		repeats = append(repeats, r.Number)
		original = cmp.Or(original, first)
	}
	if len(repeats) > 0 {
		t.Notice(source.Spot{Row: repeats[0]},
			"this row is the same as row %d, and their amounts are added up; delete any that was entered twice (%s in all)",
			original, model.Counted(len(repeats), "such row"))
	}
}

// visit is some rows that are served together, with the limits that suit them all.
type visit struct {
	lines    []model.Stop
	date     model.Date
	window   model.Window
	depot    string
	vehicles []string
}

// visitsFor divides one location's rows of a day among visits. Taking them in the order in which their
// windows close gives the fewest visits that the windows allow, and the same ones however the rows are sorted.
func (t *orderTable) visitsFor(lines []model.Order) []visit {
	slices.SortStableFunc(lines, func(a, b model.Order) int {
		return cmp.Or(
			cmp.Compare(closingTime(a.Window), closingTime(b.Window)),
			cmp.Compare(b.Window.Opens, a.Window.Opens),
			cmp.Compare(b.Depot, a.Depot),
			slices.Compare(b.Vehicles, a.Vehicles),
		)
	})
	var visits []visit
	for _, line := range lines {
		i := 0
		for i < len(visits) && !visits[i].admit(line) {
			t.Checkpoint()
			i++
		}
		if i == len(visits) {
			visits = append(visits, visit{date: line.Date})
			visits[i].admit(line)
		}
	}
	return visits
}

func closingTime(w model.Window) float64 {
	if !w.Closing {
		return math.Inf(1)
	}
	return float64(w.Closes)
}

// admit adds a row to a visit, if some time, depot and vehicle class suit them all.
func (v *visit) admit(line model.Order) bool {
	window, overlaps := v.window.Intersect(line.Window)
	vehicles, sharesClass := commonClasses(v.vehicles, line.Vehicles)
	sharesDepot := v.depot == "" || line.Depot == "" || v.depot == line.Depot
	if !overlaps || !sharesClass || !sharesDepot {
		return false
	}
	v.lines = append(v.lines, line.Stop)
	v.window = window
	v.depot = cmp.Or(v.depot, line.Depot)
	v.vehicles = vehicles
	return true
}

// commonClasses intersects two lists of classes, of which nil allows any. It reports false if they have none in common.
func commonClasses(a, b []string) ([]string, bool) {
	switch {
	case a == nil:
		return b, true
	case b == nil:
		return a, true
	}
	both := slices.DeleteFunc(slices.Clone(a), func(class string) bool { return !slices.Contains(b, class) })
	return both, len(both) > 0
}

// orderOf sums a visit's rows as a route's are summed: the amounts add up, and the longest service time counts.
func (t *orderTable) orderOf(v visit) model.Order {
	slices.SortFunc(v.lines, func(a, b model.Stop) int { return cmp.Compare(a.Row, b.Row) })
	if len(v.lines) > 1 {
		t.sales.forgetPartialGoods(v.lines)
	}
	order := model.Order{Stop: v.lines[0], Date: v.date, Depot: v.depot, Vehicles: v.vehicles}
	order.Window = v.window
	for _, line := range v.lines[1:] {
		order.AddAmounts(line)
		order.ServiceMinutes = decimal.Max(order.ServiceMinutes, line.ServiceMinutes)
	}

	amounts := append([]model.Size{{Dimension: "quantity", Amount: order.Quantity.Decimal}}, order.Sizes...)
	if i := slices.IndexFunc(amounts, func(size model.Size) bool { return size.Amount.IsNegative() }); i >= 0 {
		t.Problem(source.Spot{Row: order.Row, Value: amounts[i].Amount.String()},
			"the %s of %q comes to %s; give what is carried as a positive amount", amounts[i].Dimension, order.ID, amounts[i].Amount)
	}
	return order
}
