package trip

import (
	"cmp"
	"time"

	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

// DateAt dates a route by the moment at which it starts, in the options' zone. --date and --week overrule
// it, since planners' clocks often count from a made-up day.
func DateAt(r source.Reporter, start time.Time) model.Date {
	zone := cmp.Or(r.Options.Zone, time.UTC)
	date := model.DateOf(start.In(zone))
	if r.Options.Allows(date) {
		r.NoticeOnce(source.Spot{},
			"routes are dated by their start in %s, the first on %s; the setting timezone or --date changes that",
			zone, date)
		return date
	}
	flag := "--week"
	if !r.Options.Date.IsZero() {
		flag = "--date"
	}
	r.NoticeOnce(source.Spot{},
		"by their times the steps are on %s, outside %s, so such routes are dated %s", date, flag, r.DefaultDate())
	return r.DefaultDate()
}

// Undated dates a route of a file that holds one day's plan, and doesn't say which day.
func Undated(r source.Reporter) model.Date {
	date := r.DefaultDate()
	if !date.IsZero() && r.Options.Date.IsZero() {
		r.NoticeOnce(source.Spot{},
			"the file has no dates, so its routes are dated %s, and replace that day's routes with the same ids; "+
				"give each day's file its --date",
			date)
	}
	return date
}
