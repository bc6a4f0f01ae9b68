package whatif

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// doorTimes are the usual minutes of a stop, which a prospect takes unless it is given its own.
// A stop that has no time is stored with 0, so only those with more count.
type doorTimes struct {
	// ofRoute has the median of each route on which some stop has a time.
	ofRoute map[*store.Record]decimal.Decimal
	// ofWeek is the median of all stops. It is 0 if none has a time.
	ofWeek decimal.Decimal
}

func newDoorTimes(records []*store.Record) doorTimes {
	times := doorTimes{ofRoute: map[*store.Record]decimal.Decimal{}}
	var all []decimal.Decimal
	for _, record := range records {
		var own []decimal.Decimal
		for _, stop := range record.Route.Stops {
			if stop.ServiceMinutes.IsPositive() {
				own = append(own, stop.ServiceMinutes)
			}
		}
		if len(own) > 0 {
			times.ofRoute[record] = median(own)
			all = append(all, own...)
		}
	}
	if len(all) > 0 {
		times.ofWeek = median(all)
	}
	return times
}

// median sorts some values, and returns the middle one or the mean of the middle two.
func median(values []decimal.Decimal) decimal.Decimal {
	slices.SortFunc(values, decimal.Decimal.Cmp)
	return decimal.Avg(values[(len(values)-1)/2], values[len(values)/2]).Round(2)
}

// usualOn returns a route's usual minutes. A new route takes the week's, as does one whose stops have no times.
func (t doorTimes) usualOn(r *draftRoute) decimal.Decimal {
	if minutes, ok := t.ofRoute[r.record]; ok {
		return minutes
	}
	return t.ofWeek
}

// stopOn returns the stop that a visit would be on a route.
func (w *storedWeek) stopOn(r *draftRoute, v *visit) model.Stop {
	stop := v.stop
	if v.takesUsualTime {
		stop.ServiceMinutes = w.doorTimes.usualOn(r)
	}
	return stop
}

// notes say what time at the door was assumed for some prospects, and which were given none although stops take some.
func (t doorTimes) notes(prospects []Added) (notes []string) {
	var assumed, instant []Added
	var minutes []decimal.Decimal
	for _, prospect := range prospects {
		switch {
		case prospect.ServiceMinutesAssumed:
			assumed = append(assumed, prospect)
			for _, visit := range prospect.Visits {
				minutes = append(minutes, visit.ServiceMinutes)
			}
		case prospect.ServiceMinutes.IsZero():
			instant = append(instant, prospect)
		}
	}
	if len(assumed) > 0 {
		notes = append(notes, assumedTimeNote(nameProspects(assumed), minutes))
	}
	if len(instant) > 0 && t.ofWeek.IsPositive() {
		notes = append(notes, fmt.Sprintf("The time at the door is set to 0 for %s, while a stop of this week usually takes %s. "+
			"Leave the time blank to count the usual one.", nameProspects(instant), describeMinutes(t.ofWeek)))
	}
	return notes
}

// assumedTimeNote says that someone, who was given no time at the door, takes the usual minutes of some routes.
func assumedTimeNote(who string, minutes []decimal.Decimal) string {
	least := decimal.Min(minutes[0], minutes...)
	most := decimal.Max(minutes[0], minutes...)
	if most.IsZero() {
		return fmt.Sprintf("No time at the door was given for %s, and the week's routes record none, so none is counted.", who)
	}
	usual := describeMinutes(most)
	if !least.Equal(most) {
		usual = least.String() + " to " + usual
	}
	return fmt.Sprintf("No time at the door was given for %s, so each visit takes the usual time of its route: %s.", who, usual)
}

func describeMinutes(minutes decimal.Decimal) string {
	if minutes.String() == "1" {
		return "1 minute"
	}
	return minutes.String() + " minutes"
}
