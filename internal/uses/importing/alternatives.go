package importing

import (
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/intake"
)

// Alternatives tells what a week would hold if a file were added to it, and if the file replaced it.
type Alternatives struct {
	Week            model.Week
	Added, Replaced Size
	// SameDays and OtherDays have the stored routes that only replacing drops:
	// those on the file's own days, and those on days that it doesn't have.
	SameDays, OtherDays []intake.DayRoutes
}

// Size counts what a week holds.
type Size struct{ Routes, Stops int }

func (s *Size) add(stops int) {
	s.Routes++
	s.Stops += stops
}

func (pending *pendingRevision) alternatives() Alternatives {
	a := Alternatives{Week: pending.Week}
	inFile := map[model.Date]bool{}
	for _, route := range pending.read {
		inFile[route.Date] = true
		a.Replaced.add(len(route.Stops))
	}
	a.Added = a.Replaced
	for _, head := range pending.others {
		a.Added.add(head.Stops)
		if inFile[head.Date] {
			a.SameDays = appendByDay(a.SameDays, head)
		} else {
			a.OtherDays = appendByDay(a.OtherDays, head)
		}
	}
	return a
}

// appendByDay adds a route to its day. Routes must come in order of date.
func appendByDay(days []intake.DayRoutes, head store.RouteHead) []intake.DayRoutes {
	if len(days) == 0 || days[len(days)-1].Date != head.Date {
		days = append(days, intake.DayRoutes{Date: head.Date})
	}
	day := &days[len(days)-1]
	day.Routes = append(day.Routes, head.Route)
	return days
}
