package web

import (
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/runs"
)

// addWeekRecord adds a week's closings and, if it is closed, the runs that it could be restated with.
func (s *site) addWeekRecord(r *request, v *weekView) error {
	closings, err := r.uses.Store.Closings(r.Context(), v.Week.Week, store.Paging{})
	if err != nil {
		return err
	}
	v.Closings = s.closingTable(r, closings.Items)
	if v.Week.State != runs.Closed && v.Week.State != runs.Outdated {
		return nil
	}
	if v.EarlierRuns, err = s.earlierRuns(r, v.Run.RunHead); err != nil {
		return err
	}
	latest, err := runs.Latest(r.Context(), r.uses.Store, v.Week.Week)
	if err == nil && latest.Complete && latest.ID != v.Run.ID {
		v.Newer = latest.ID
	}
	if model.IsUsersToMend(err) {
		return nil
	}
	return err
}

// earlierRuns offers the complete runs of a week that are older than its run of record, the newest first.
func (s *site) earlierRuns(r *request, ofRecord store.RunHead) ([]option, error) {
	all, err := r.uses.Store.Runs(r.Context(), ofRecord.Week, store.Paging{})
	earlier := slices.DeleteFunc(all.Items, func(run store.Run) bool { return run.ID >= ofRecord.ID || !run.Complete })
	var options []option
	for _, run := range earlier {
		cost := money(run.Amount) + " " + run.Currency
		if run.Planned {
			cost += " (" + run.PlanLabel() + ")"
		}
		options = append(options, option{
			Value: fmt.Sprint(run.ID),
			Label: fmt.Sprintf("Run %d: %s, %s", run.ID, cost, s.localTime(run.CreatedAt)),
		})
	}
	return options, err
}

func (s *site) closingTable(r *request, closings []store.Closing) table {
	return newTable(r, "closings", "Closings", closings, func(closing store.Closing) row {
		run := runCell(closing.Run)
		var differences cell
		switch replaced := closing.ReplacesRun; {
		case closing.Run == 0:
			run = text("None: withdrawn")
		case replaced != nil:
			url := withQuery("/movers", "from_run", fmt.Sprint(*replaced), "to_run", fmt.Sprint(closing.Run))
			differences = linked(fmt.Sprint("from run ", *replaced), url)
		}
		return row{
			{"When", text(s.localTime(closing.CreatedAt))},
			{"Who", text(actorName(closing.CreatedBy))},
			{"Run", run},
			{"Cost", amount(closing.Amount).marked(closing.PlanMark)},
			{"Reason", prose(closing.Reason)},
			{"Differences", differences},
		}
	})
}

func closeWeek(r *request) (response, error) {
	req := closeRequestOf(r)
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	if _, err := r.uses.Auditor.Close(r.Context(), req); err != nil {
		return response{}, err
	}
	return redirect(weekURL(req.Week))
}

func restateWeek(r *request) (response, error) {
	req := closeRequestOf(r)
	if r.fieldErr != nil {
		return response{}, r.fieldErr
	}
	if _, err := r.uses.Auditor.Restate(r.Context(), req); err != nil {
		return response{}, err
	}
	return redirect(weekURL(req.Week))
}

// closeRequestOf reads a form that closes or restates a week. The hidden field "run" is the run that the page showed,
// which may be stale by now. Only "earlier_run" is one that the person has named.
func closeRequestOf(r *request) audit.CloseRequest {
	return audit.CloseRequest{
		Week:    r.week("week"),
		Run:     r.integer("earlier_run"),
		Offered: r.integer("run"),
		Seen:    int(r.integer("seen")),
		Reason:  r.text("reason"),
	}
}
