package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/render/tabular"
	"fairmile/internal/uses/planning"
)

type planCmd struct {
	File string `arg:"" help:"An order list, a VRPLIB instance or a VROOM input."`
	Out  string `placeholder:"FILE" help:"Write a stop list as .csv or .xlsx, a VRPLIB solution as .sol, or the whole plan as .json."`
	fileFlags
	Planning planning.Options `embed:"" group:"Planning"`
	moneyFlags
}

// Validate refuses, before any work is done, a file that can't be written or that is one of the inputs.
func (c *planCmd) Validate() error {
	if c.Out == "" {
		return nil
	}
	if planning.Format(extensionOf(c.Out)).ContentType() == "" {
		return fmt.Errorf("--out: %q must end in .csv, .xlsx, .sol or .json", c.Out)
	}
	if out, err := os.Stat(c.Out); err == nil {
		for _, path := range []string{c.File, c.Solution, c.Distances, c.Durations} {
			if in, err := os.Stat(path); err == nil && os.SameFile(in, out) {
				return fmt.Errorf("--out: %q is a file that the plan is made from; choose another name", c.Out)
			}
		}
	}
	return checkOutFolder(c.Out)
}

func (c *planCmd) Run(ctx context.Context, con *console) error {
	file, err := c.request(ctx, con, c.File, model.Overrides{})
	if err != nil {
		return err
	}
	planner := con.Planner()
	card, err := c.card()
	if err != nil {
		return err
	}
	if c.Rates.given() {
		planner.Rates = model.RateCards{card}
	}
	format := planning.Format(con.Format)
	if c.Out != "" {
		format = planning.Format(extensionOf(c.Out))
	}

	bar := con.newProgress()
	plan, err := planner.PlanFile(ctx, planning.FileRequest{
		Input:         file.Input,
		Read:          file.Read,
		Options:       c.Planning,
		DistancesFrom: c.DistancesFrom,
		Format:        format,
		Progress:      bar.planning,
	})
	bar.clear()
	if err != nil {
		return err
	}

	con.printNotices(plan.Notices)
	con.printPlanOutcome(plan)
	con.infof("Distances: %s.", plan.Distances)
	if c.Out != "" {
		if len(plan.Routes) == 0 && format != planning.JSON {
			return errors.New("no order can be served, so there are no routes to write")
		}
		if err := con.save(c.Out, func(w io.Writer) error { return plan.Write(w, format) }); err != nil {
			return err
		}
	}
	return printPlan(con, plan, c.Out != "")
}

// printPlan writes to stdout. The table has a row for each stop, or only for each route if a file has the stops.
func printPlan(con *console, plan planning.Plan, isSaved bool) error {
	switch {
	case !con.wantsTable():
		return plan.Write(con.stdout, planning.Format(con.Format))
	case len(plan.Routes) == 0:
		return nil
	case isSaved:
		return tabular.Table(con.stdout, plannedRouteRows(plan))
	}
	return tabular.Table(con.stdout, plannedStopRows(plan))
}

// planning shows how far a search is.
func (p *progress) planning(state planning.Progress) {
	if state.Routes == 0 {
		p.showf("Planning: %d%%", int(100*state.Done))
		return
	}
	p.showf("Planning: %d%%, %s, cost %s", int(100*state.Done), model.Counted(state.Routes, "route"), model.Rounded(state.Cost))
}

// printPlanOutcome says on stderr what was planned, which orders were left out, and which vehicles are missing.
func (con *console) printPlanOutcome(plan planning.Plan) {
	con.infof("%s", plan.Summary())
	shown := min(len(plan.Unserved), maxWarnings)
	for _, order := range plan.Unserved[:shown] {
		when := ""
		if !order.Date.IsZero() {
			when = " on " + order.Date.String()
		}
		con.infof("unserved: %q%s. %s", order.Location, when, order.Reason)
	}
	if rest := len(plan.Unserved) - shown; rest > 0 {
		con.infof("unserved: And %d more; --format json has them.", rest)
	}
	for _, missing := range plan.MissingVehicles {
		con.infof("%s", missing.Message)
	}
}

type plannedRouteRow struct {
	Date    model.Date `json:"date"`
	Route   string     `json:"route"`
	Vehicle string     `json:"vehicle"`
	Depot   string     `json:"depot"`
	Stops   int        `json:"stops"`
	planning.Load
	Leaves   string       `json:"leaves"`
	Ends     string       `json:"ends"`
	Distance float64      `json:"distance"`
	Amount   model.Amount `json:"amount"`
}

func plannedRouteRows(plan planning.Plan) []plannedRouteRow {
	var rows []plannedRouteRow
	for _, route := range plan.Routes {
		rows = append(rows, plannedRouteRow{
			Date:     route.Date,
			Route:    route.Route,
			Vehicle:  route.Vehicle,
			Depot:    route.Start.ID,
			Stops:    len(route.Stops),
			Load:     route.Load,
			Leaves:   plan.TimeText(&route.Leaves),
			Ends:     plan.TimeText(&route.Ends),
			Distance: route.Distance,
			Amount:   route.Amount,
		})
	}
	return rows
}

type plannedStopRow struct {
	Date     model.Date       `json:"date"`
	Route    string           `json:"route"`
	Vehicle  string           `json:"vehicle"`
	Depot    string           `json:"depot"`
	Location string           `json:"location"`
	Name     string           `json:"name"`
	Quantity *decimal.Decimal `json:"quantity"`
	Opens    string           `json:"opens"`
	Closes   string           `json:"closes"`
	Arrives  string           `json:"arrival"`
	Begins   string           `json:"begins"`
}

func plannedStopRows(plan planning.Plan) []plannedStopRow {
	hasSeveralDepots := slices.ContainsFunc(plan.Routes, func(r planning.Route) bool { return r.Start.ID != plan.Routes[0].Start.ID })
	var rows []plannedStopRow
	for _, route := range plan.Routes {
		depot := ""
		if hasSeveralDepots {
			depot = route.Start.ID
		}
		for _, stop := range route.Stops {
			rows = append(rows, plannedStopRow{
				Date:     route.Date,
				Route:    route.Route,
				Vehicle:  route.Vehicle,
				Depot:    depot,
				Location: stop.Location,
				Name:     stop.Name,
				Quantity: stop.Quantity,
				Opens:    plan.TimeText(stop.Opens),
				Closes:   plan.TimeText(stop.Closes),
				Arrives:  plan.TimeText(&stop.Arrives),
				Begins:   plan.TimeText(&stop.Begins),
			})
		}
	}
	return rows
}
