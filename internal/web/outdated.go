package web

import (
	"fairmile/internal/model"
)

// noteOutdated has the page's banner name some weeks.
func (r *request) noteOutdated(weeks model.OutdatedWeeks) { r.outdated.Join(weeks) }

// noteOutdatedWeek has the page's banner name a week, if its figures are outdated.
func (r *request) noteOutdatedWeek(week model.Week, f model.Freshness) { r.outdated.Add(week, f) }
