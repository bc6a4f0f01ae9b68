package web

import (
	"cmp"
	"errors"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// trendWeeks is how far back a trend goes.
const trendWeeks = 26

// watchedCustomers is how many customers a week's page lists.
const watchedCustomers = 8

type weekView struct {
	Picker weekPicker
	Week   runs.Week
	// Newer is the finished run that a closed week could be restated with.
	Newer int64
	// EarlierRuns are the older ones that it could be restated with.
	EarlierRuns []option
	// AnyWithdrawn is set if some week is withdrawn.
	AnyWithdrawn bool
	// Run is nil until the week has figures, and so is all below it.
	Run       *store.Run
	Customers int
	PerStop   model.Amount
	Margin    marginView
	Trend     *chart.Columns
	// DrivenDays are those that could be planned afresh.
	DrivenDays                          []option
	Components, Watch, Routes, Closings table
	// Unserved has the orders that the figures lack, because a plan left them out.
	Unserved table
}

func (s *site) weekPage(r *request) (response, error) {
	r.takeGrossMargin()
	picker, err := pickWeek(r)
	if err != nil && !errors.Is(err, errNoWeeks) {
		return response{}, err
	}
	if !slices.Contains(picker.Weeks, picker.Chosen) {
		return s.revisionsPage(r) // The week was withdrawn, or never imported. That page says which.
	}
	revision, err := r.uses.Store.Revision(r.Context(), picker.Chosen, 0)
	if err != nil {
		return response{}, err
	}
	week, err := runs.WeekOf(r.Context(), r.uses.Store, revision)
	if err != nil {
		return response{}, err
	}
	v := weekView{Picker: picker, Week: week}
	if v.AnyWithdrawn, err = anyWithdrawn(r); err != nil {
		return response{}, err
	}
	run, err := r.uses.Store.FinishedRun(r.Context(), store.RunQuery{Week: revision.Week})
	if err == nil {
		v.Run = &run
		r.planned.Add(run.Week, run.PlanMark)
		err = cmp.Or(addWeekCustomers(r, &v), addWeekCosts(r, &v), s.addWeekRecord(r, &v))
	}
	if err != nil && !errors.Is(err, model.ErrNotFound) {
		return response{}, err
	}
	unserved, err := unservedBehind(r, revision, v.Run)
	if err != nil {
		return response{}, err
	}
	v.Unserved = unservedTable(r, unserved)
	return s.render(r, "week", "Week "+revision.Week.String(), v)
}

func addWeekCustomers(r *request, v *weekView) error {
	costs, err := r.uses.Store.CustomerCosts(r.Context(), v.Run.RunHead)
	if err != nil || len(costs) == 0 {
		return err
	}
	total := store.TotalCost(costs)
	currency := v.Run.Money()
	caption := "Costliest customers"
	order := customerOrders["cost"]
	v.Customers = len(costs)
	v.PerStop = currency.Format(total.PerStop())
	v.Margin = newMarginView(r, total.Earnings, total.Stops, currency)
	if total.HasMargin() {
		caption = "Lowest margins"
		if !total.Earnings.Kind().CountsAllGoods() {
			caption = "Lowest margins, with goods missing"
		}
		order = customerOrders["margin"]
	}
	rows := customerRows(costs, currency)
	order.sort(rows, false)
	v.Watch = customerTable(r, "watch", caption, v.Run.Week, rows[:min(len(rows), watchedCustomers)])
	return nil
}

func addWeekCosts(r *request, v *weekView) error {
	run := v.Run
	period := model.Period{First: run.Week.AddWeeks(1 - trendWeeks), Last: run.Week}
	costs, err := r.uses.Store.WeekCosts(r.Context(), period)
	if err != nil {
		return err
	}
	if err := noteOutdatedIn(r, period); err != nil {
		return err
	}
	v.Trend = weekTrend(costs, run.RunHead)
	v.Components = componentTable(r, run.Allocated, run.PlanMark)
	routes, err := r.uses.Store.RunRoutes(r.Context(), run.ID, "", store.Paging{})
	v.DrivenDays = drivenDayOptions(routes.Items)
	v.Routes = routeTable(r, run.ID, routes.Items)
	return err
}

// weekTrend charts the weeks that are in the same currency as the run shown.
func weekTrend(weeks []store.WeekCost, shown store.RunHead) *chart.Columns {
	var costs []weekCost
	for _, week := range weeks {
		if week.Currency == shown.Currency {
			costs = append(costs, weekCost{week: week.Week, amount: week.Amount, mark: week.PlanMark, url: weekURL(week.Week)})
		}
	}
	return costTrend(costs, shown.Week)
}

type componentRow struct {
	Component string       `json:"component"`
	Amount    model.Amount `json:"amount"`
	model.PlanMark
	meaning string
}

func componentTable(r *request, cost model.Breakdown, mark model.PlanMark) table {
	components := []componentRow{
		{"Travel", cost.Travel, mark, "driving each route in its cheapest order"},
		{"Detour", cost.Detour, mark, "driving further than that"},
		{"Vehicle", cost.Vehicle, mark, "sending each vehicle out"},
		{"Service", cost.Service, mark, "time and fees at the door"},
		{"Adjustment", cost.Adjustment, mark, "matching what routes really cost"},
	}
	components = slices.DeleteFunc(components, func(c componentRow) bool { return approximate(c.Amount) == 0 })
	scale := amountScale(components, func(c componentRow) model.Amount { return c.Amount })
	return newTable(r, "components", "What the cost is made of", components, func(c componentRow) row {
		return row{
			{"Part", prose(c.Component + ": " + c.meaning)},
			{"Cost", amount(c.Amount)},
			{"Size", amountBar(scale, c.Amount)},
		}
	})
}

func runWeek(r *request) (response, error) {
	req := runs.Request{Week: r.week("week")}
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	run, _, err := r.uses.Runner.Start(r.Context(), req)
	if err != nil {
		return response{}, err
	}
	return redirect(runURL(run.ID))
}
