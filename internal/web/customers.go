package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// customerRow is a customer's figures for one week.
type customerRow struct {
	Customer string        `json:"customer"`
	Name     string        `json:"name"`
	Stops    int           `json:"stops"`
	Amount   model.Amount  `json:"amount"`
	PerStop  model.Amount  `json:"per_stop"`
	Revenue  *model.Amount `json:"revenue"`
	Margin   *model.Amount `json:"margin"`
	Currency string        `json:"currency"`
	Estimate bool          `json:"estimate"`
	Warned   bool          `json:"warned"`
	model.GoodsFigures
	model.PlanMark

	cost, revenue, margin model.Money
}

func (c *customerRow) shownName() string { return cmp.Or(c.Name, c.Customer) }

func customerRows(costs []store.CustomerCost, currency model.Currency) []*customerRow {
	rows := make([]*customerRow, len(costs))
	for i, c := range costs {
		row := &customerRow{
			Customer: c.ID,
			Name:     c.Name,
			Stops:    c.Stops,
			Amount:   currency.Format(c.Amount),
			PerStop:  currency.Format(c.PerStop()),
			Currency: currency.Code,
			Estimate: c.Estimate,
			Warned:   c.Warned,
			PlanMark: model.MarkPlanned(c.PlannedStops, c.Stops),
			cost:     c.Amount,
		}
		if c.HasMargin() {
			row.revenue = c.Earnings.Revenue
			row.margin = c.Earnings.Margin()
			row.Revenue = new(currency.Format(row.revenue))
			row.Margin = new(currency.Format(row.margin))
			row.GoodsFigures = currency.GoodsFigures(c.Earnings)
		}
		rows[i] = row
	}
	return rows
}

// customerOrder sorts by one column, with what most needs attention first unless reversed.
type customerOrder struct {
	label      string
	key        func(*customerRow) float64
	descending bool
}

// withRevenue puts the customers without revenue last.
func withRevenue(key func(*customerRow) float64) func(*customerRow) float64 {
	return func(c *customerRow) float64 {
		if c.Revenue == nil {
			return math.Inf(1)
		}
		return key(c)
	}
}

var customerOrders = map[string]customerOrder{
	"customer": {"Customer", func(*customerRow) float64 { return 0 }, false},
	"stops":    {"Deliveries", func(c *customerRow) float64 { return float64(c.Stops) }, true},
	"cost":     {"Cost to serve", func(c *customerRow) float64 { return float64(c.cost) }, true},
	"per-stop": {"Per delivery", func(c *customerRow) float64 { return float64(c.cost) / float64(c.Stops) }, true},
	"revenue":  {"Revenue", func(c *customerRow) float64 { return float64(c.revenue) }, true},
	"margin":   {"Margin", withRevenue(func(c *customerRow) float64 { return float64(c.margin) }), false},
}

// sorts reports whether the order is that of the column with a label. A margin's label varies with its kind.
func (o customerOrder) sorts(label string) bool {
	return label == o.label || (isMarginLabel(label) && isMarginLabel(o.label))
}

func (o customerOrder) sort(rows []*customerRow, reversed bool) {
	slices.SortFunc(rows, func(a, b *customerRow) int {
		if reversed {
			a, b = b, a
		}
		order := cmp.Compare(o.key(a), o.key(b))
		if o.descending {
			order = -order
		}
		return cmp.Or(order, cmp.Compare(a.shownName(), b.shownName()), cmp.Compare(a.Customer, b.Customer))
	})
}

func customerTable(r *request, name, caption string, week model.Week, customers []*customerRow) table {
	margins := marginColumnsOf(customers, func(c *customerRow) model.MarginKind { return c.MarginKind })
	return newTable(r, name, caption, customers, func(c *customerRow) row {
		return slices.Concat(
			row{
				{"Customer", linked(c.shownName(), customerURL(c.Customer, week))},
				{"Id", idCell(c.Customer, c.Name)},
				{"Deliveries", integer(c.Stops)},
				{"Cost to serve", amount(c.Amount).estimatedIf(c.Estimate).marked(c.PlanMark)},
				{"Per delivery", amount(c.PerStop)},
			},
			margins.cells(c.Revenue, c.Margin, c.GoodsFigures),
			row{{"Warning", warningCell(c.Warned)}},
		)
	})
}

// idCell shows the id of something that is shown by its name. It is blank where the id is the name.
func idCell(id, name string) cell {
	if name == "" || name == id {
		return cell{}
	}
	return text(id)
}

// matching keeps the customers whose id or name has a text in it, or that of a customer which is merged into them.
func matching(r *request, rows []*customerRow, search string) ([]*customerRow, error) {
	search = strings.ToLower(search)
	matches := func(id, name string) bool { return strings.Contains(strings.ToLower(id+"\n"+name), search) }
	merges, err := r.uses.Store.Merges(r.Context(), store.Paging{})
	if err != nil {
		return nil, err
	}
	var merged []string
	for _, merge := range merges.Items {
		if matches(merge.From, merge.FromName) {
			merged = append(merged, merge.From)
		}
	}
	index, err := r.uses.Store.CustomerIndexOf(r.Context(), merged)
	wholes := map[string]bool{}
	for _, id := range merged {
		wholes[index.ID(id)] = true
	}
	return slices.DeleteFunc(rows, func(c *customerRow) bool { return !wholes[c.Customer] && !matches(c.Customer, c.Name) }), err
}

// addSortLinks makes each heading that can sort the customers a link. That of the current order reverses it.
func addSortLinks(r *request, headings []heading, current string, reversed bool) {
	for key, order := range customerOrders {
		i := slices.IndexFunc(headings, func(h heading) bool { return order.sorts(h.Label) })
		if i < 0 {
			continue
		}
		if key == current {
			headings[i].SortOrder = "ascending"
			if order.descending != reversed {
				headings[i].SortOrder = "descending"
			}
			if !reversed {
				key = "-" + key
			}
		}
		headings[i].SortURL = r.currentURL("sort", key, "customers_page", "")
	}
}

func (s *site) customersPage(r *request) (response, error) {
	r.takeGrossMargin()
	picker, run, err := pickRun(r)
	if err != nil {
		return response{}, err
	}
	costs, err := r.uses.Store.CustomerCosts(r.Context(), run.RunHead)
	if err != nil {
		return response{}, err
	}
	rows := customerRows(costs, run.Money())
	if search := r.text("q"); search != "" {
		if rows, err = matching(r, rows, search); err != nil {
			return response{}, err
		}
	}
	sort, reversed := strings.CutPrefix(r.text("sort"), "-")
	if _, known := customerOrders[sort]; !known {
		sort = "cost"
	}
	customerOrders[sort].sort(rows, reversed)

	caption := "Customers served in " + run.Week.String() + ", in " + run.Currency
	t := customerTable(r, "customers", caption, run.Week, rows)
	addSortLinks(r, t.Headings, sort, reversed)
	total := store.TotalCost(costs)
	return s.render(r, "customers", "Customers", struct {
		Picker weekPicker
		Run    store.Run
		Table  table
		Margin marginView
	}{picker, run, t, newMarginView(r, total.Earnings, total.Stops, run.Money())})
}
