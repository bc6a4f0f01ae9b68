package importing

import (
	"context"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/intake"
)

// doubtDates doubts the file's dates, in the weeks that it changes. Call it before those are saved.
func (im Importer) doubtDates(ctx context.Context, tx store.Tx, routes []model.Route, weeks pendingRevisions) ([]intake.Doubt, error) {
	stored, err := tx.LatestRevisions(ctx, store.Paging{})
	if err != nil {
		return nil, err
	}
	calendar := intake.Calendar{Today: model.DateOf(im.Now().In(im.Zone))}
	for _, revision := range stored.Items {
		calendar.Stored = append(calendar.Stored, revision.Week)
	}
	dates := make([]model.Date, len(routes))
	for i, route := range routes {
		dates[i] = route.Date
	}
	changesNothing := func(doubt intake.Doubt) bool {
		return !slices.ContainsFunc(weeks, func(pending *pendingRevision) bool {
			return pending.Changed && slices.Contains(doubt.Weeks, pending.Week)
		})
	}
	return slices.DeleteFunc(calendar.DoubtDates(dates), changesNothing), nil
}

// doubtRepeats doubts each week that would count deliveries twice if it kept the routes that the file doesn't name.
func (revisions pendingRevisions) doubtRepeats(ctx context.Context, tx store.Tx) ([]intake.Doubt, error) {
	var doubts []intake.Doubt
	for _, pending := range revisions {
		days, err := pending.sharedDays(ctx, tx)
		if err != nil {
			return nil, err
		}
		var repeats []intake.Repeat
		for _, day := range days {
			if repeat, found := day.Repeat(); found {
				repeats = append(repeats, repeat)
			}
		}
		if len(repeats) > 0 {
			doubts = append(doubts, intake.DoubtRepeats(pending.Week, repeats, pending.alternatives().OtherDays))
		}
	}
	return doubts, nil
}

// sharedDays loads the days on which the file brings routes and the week has others. Most imports have none.
func (pending *pendingRevision) sharedDays(ctx context.Context, tx store.Tx) ([]intake.Day, error) {
	incoming := map[model.Date][]*model.Route{}
	for i, route := range pending.unsaved {
		incoming[route.Date] = append(incoming[route.Date], &pending.unsaved[i])
	}
	others := keysByDate(pending.others)
	replaced := keysByDate(pending.replaced)

	var days []intake.Day
	for _, date := range slices.SortedFunc(maps.Keys(incoming), model.Date.Compare) {
		if len(others[date]) == 0 {
			continue
		}
		stored, err := tx.Routes(ctx, slices.Concat(others[date], replaced[date]))
		if err != nil {
			return nil, err
		}
		day := intake.Day{Date: date, Incoming: incoming[date]}
		for _, key := range others[date] {
			day.Others = append(day.Others, stored[key])
		}
		for _, key := range replaced[date] {
			day.Replaced = append(day.Replaced, stored[key])
		}
		days = append(days, day)
	}
	return days, nil
}

func keysByDate(heads []store.RouteHead) map[model.Date][]store.RouteKey {
	keys := map[model.Date][]store.RouteKey{}
	for _, head := range heads {
		keys[head.Date] = append(keys[head.Date], head.Key)
	}
	return keys
}

// addDoubts adds doubts to the report. They are among its warnings too, for programs that show only those.
func (r *Report) addDoubts(doubts ...intake.Doubt) {
	r.Doubts = append(r.Doubts, doubts...)
	for _, doubt := range doubts {
		r.Warnings = append(slices.Clip(r.Warnings), doubt.Message)
	}
}
