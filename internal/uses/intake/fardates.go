package intake

import (
	"fmt"
	"math"
	"slices"
	"time"

	"fairmile/internal/model"
)

const (
	// maxDaysAhead leaves room for routes that are planned and not yet driven.
	maxDaysAhead = 8 * 7
	// maxGapDays is the longest pause between weeks that raises no doubt: a quarter of a year.
	maxGapDays = 13 * 7
)

// Calendar is what the dates of a file are judged against.
type Calendar struct {
	Today model.Date
	// Stored are the weeks that have routes.
	Stored []model.Week
}

// stretch is some dates in order, with no long gap between them.
type stretch []model.Date

func (s stretch) first() model.Date { return s[0] }
func (s stretch) last() model.Date  { return s[len(s)-1] }

func (s stretch) weeks() []model.Week {
	weeks := make([]model.Week, len(s))
	for i, date := range s {
		weeks[i] = date.Week()
	}
	return slices.Compact(weeks)
}

// String reads "on 2027-12-06" or "from 2027-12-06 to 2027-12-09".
func (s stretch) String() string {
	if len(s) == 1 {
		return "on " + s.first().String()
	}
	return fmt.Sprintf("from %s to %s", s.first(), s.last())
}

// nearest returns the week that is closest to the stretch, and how many days lie between them.
func (s stretch) nearest(weeks []model.Week) (nearest model.Week, days int) {
	days = math.MaxInt
	for _, week := range weeks {
		before := s.first().Week().Compare(week)
		after := week.Compare(s.last().Week())
		if gap := max(before, after, 0); gap < days {
			nearest = week
			days = gap
		}
	}
	return nearest, days
}

// stretchesOf cuts sorted dates wherever a long gap lies between two of them.
func stretchesOf(dates []model.Date) []stretch {
	var stretches []stretch
	start := 0
	for i := range dates {
		if i == len(dates)-1 || dates[i+1].Week().Compare(dates[i].Week()) > maxGapDays {
			stretches = append(stretches, dates[start:i+1])
			start = i + 1
		}
	}
	return stretches
}

// DoubtDates doubts the dates that are far in the future, or far from the stored weeks.
// Dates that lead up to the stored weeks without a long gap are not far, however many they are.
func (c Calendar) DoubtDates(dates []model.Date) []Doubt {
	dates = slices.Compact(slices.SortedFunc(slices.Values(dates), model.Date.Compare))
	firstAhead := slices.IndexFunc(dates, c.isFarAhead)
	if firstAhead < 0 {
		firstAhead = len(dates)
	}
	past := stretchesOf(dates[:firstAhead])

	// A stored week in the far future is a slip itself, and nothing to judge others by.
	usual := slices.DeleteFunc(slices.Clone(c.Stored), func(week model.Week) bool { return c.isFarAhead(week.Monday()) })
	usualName := "the nearest stored week"
	if len(usual) == 0 && len(past) > 0 {
		usual = slices.MaxFunc(past, func(a, b stretch) int { return len(a) - len(b) }).weeks()
		usualName = "the rest of the file"
	}

	var doubts []Doubt
	for _, s := range past {
		if week, days := s.nearest(usual); days > maxGapDays {
			distance := fmt.Sprintf("%s away from %s, %s", model.Counted(days/7, "week"), usualName, week)
			doubts = append(doubts, c.doubt(s, distance, usual))
		}
	}
	if len(usual) == 0 {
		usual = []model.Week{c.Today.Week()}
	}
	for _, s := range stretchesOf(dates[firstAhead:]) {
		distance := model.Counted(s.first().Compare(c.Today)/7, "week") + " in the future"
		doubts = append(doubts, c.doubt(s, distance, usual))
	}
	return doubts
}

func (c Calendar) isFarAhead(date model.Date) bool { return date.Compare(c.Today) > maxDaysAhead }

func (c Calendar) doubt(s stretch, distance string, usual []model.Week) Doubt {
	finding := fmt.Sprintf("The file has routes %s, which is %s.", s, distance)
	if slip := c.likelySlip(s, usual); slip != "" {
		finding += " " + slip
	}
	weeks := s.weeks()
	wayBack := fmt.Sprintf("If the dates are wrong, correct the file, and take back what was imported: fairmile withdraw --week %s --reason TEXT", weeks[0])
	if len(weeks) > 1 {
		wayBack += fmt.Sprintf(", and likewise up to %s", weeks[len(weeks)-1])
	}
	return NewDoubt(FarDates, weeks, finding, wayBack)
}

// slip is a way of getting dates wrong, with the way to undo it.
type slip struct {
	question string
	undo     func(year int, month time.Month, day int) (int, time.Month, int)
}

// likelySlip asks about the slip that, undone, puts the dates closest to the usual weeks. It is empty if none brings them near.
func (c Calendar) likelySlip(s stretch, usual []model.Week) string {
	firstYear, firstMonth, firstDay := s.first().Time().Date()
	slips := []slip{{
		question: fmt.Sprintf("Are the day and the month swapped, so that %s stands for %04d-%02d-%02d?", s.first(), firstYear, firstDay, firstMonth),
		undo: func(year int, month time.Month, day int) (int, time.Month, int) {
			return year, time.Month(day), int(month)
		},
	}}
	nearest, _ := s.nearest(usual)
	yearsOff := nearest.Monday().Time().Year() - firstYear
	for _, shift := range []int{yearsOff - 1, yearsOff, yearsOff + 1} {
		slips = append(slips, slip{
			question: fmt.Sprintf("Is the year %d a slip for %d?", firstYear, firstYear+shift),
			undo:     func(year int, month time.Month, day int) (int, time.Month, int) { return year + shift, month, day },
		})
	}

	var likeliest string
	closest := maxGapDays + 1
	for _, slip := range slips {
		meant, ok := s.without(slip)
		if !ok || c.isFarAhead(meant.last()) {
			continue
		}
		if _, days := meant.nearest(usual); days < closest {
			closest = days
			likeliest = slip.question
		}
	}
	return likeliest
}

// without returns the dates as they would be without a slip. It reports false if one of them would then be no date.
func (s stretch) without(slip slip) (stretch, bool) {
	meant := make(stretch, len(s))
	for i, date := range s {
		year, month, day := slip.undo(date.Time().Date())
		moment := time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
		if moment.Month() != month {
			return nil, false
		}
		meant[i] = model.DateOf(moment)
	}
	slices.SortFunc(meant, model.Date.Compare)
	return meant, true
}
