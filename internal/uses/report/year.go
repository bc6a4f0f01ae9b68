package report

import (
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

const weeksPerYear = 52

// Year is the period's figures, extrapolated to a year.
type Year struct {
	YearBasis
	YearFigures
}

// YearBasis says which weeks a year is extrapolated from.
type YearBasis struct {
	Weeks        int    `json:"weeks" doc:"The weeks whose figures are whole. The year is 52 times their average."`
	IdleWeeks    int    `json:"weeks_without_delivery" doc:"Those of them in which the customer wasn't served. They count as zero."`
	WeeksLeftOut int    `json:"weeks_left_out" doc:"The period's other weeks, which are missing or incomplete."`
	Basis        string `json:"basis" doc:"The same in words."`
}

// YearFigures are extrapolated, and none of them was measured.
type YearFigures struct {
	Drops       int              `json:"drops"`
	Amount      model.Amount     `json:"amount"`
	Revenue     model.Amount     `json:"revenue,omitempty"`
	CostOfGoods model.Amount     `json:"cost_of_goods,omitempty"`
	Margin      model.Amount     `json:"margin,omitempty"`
	MarginKind  model.MarginKind `json:"margin_kind,omitempty" enum:"after_goods,stated_goods,before_some_goods,before_goods"`
	Shortfall   model.Amount     `json:"shortfall,omitempty" doc:"The further revenue that would reach the target margin, where all goods are known or stated."`
}

// extrapolate scales a tally of so many weeks to a year. The margin follows from the scaled sums, so that it adds up.
func extrapolate(t store.Tally, weeks int, c model.Currency) (YearFigures, model.Earnings) {
	aYearOf := func(m model.Money) model.Money {
		return model.Money(minorUnits(m).Mul(fromInt(weeksPerYear)).DivRound(fromInt(weeks), 0).IntPart())
	}
	e := t.Earnings
	e.Revenue = aYearOf(e.Revenue)
	e.Goods = aYearOf(e.Goods)
	e.Cost = aYearOf(e.Cost)

	year := YearFigures{Drops: timesAYear(t.Drops, weeks), Amount: c.Format(aYearOf(t.Total()))}
	if e.Drops > 0 {
		year.Revenue = c.Format(e.Revenue)
		year.CostOfGoods = c.GoodsFigures(e).CostOfGoods
		year.Margin = c.Format(e.Margin())
		year.MarginKind = e.Kind()
	}
	return year, e
}

// timesAYear is how often something happens in a year if it happened so many times in so many weeks.
func timesAYear(times, weeks int) int {
	return int(fromInt(times*weeksPerYear).DivRound(fromInt(weeks), 0).IntPart())
}

func newYearBasis(period model.Period, weeks, idleWeeks int) YearBasis {
	basis := YearBasis{Weeks: weeks, IdleWeeks: idleWeeks, WeeksLeftOut: period.Weeks() - weeks}
	source := "the average of " + model.Counted(weeks, "week")
	if weeks == 1 {
		source = "a single week"
	}
	if idleWeeks > 0 {
		source += fmt.Sprintf(", counting %s without a delivery as zero", number(idleWeeks))
	}
	basis.Basis = fmt.Sprintf("The year is an extrapolation: %d times %s.", weeksPerYear, source)
	if basis.WeeksLeftOut > 0 {
		basis.Basis += fmt.Sprintf(" It leaves out %s whose figures are missing or incomplete.", model.Counted(basis.WeeksLeftOut, "week"))
	}
	basis.Basis += " It allows for no season, growth or change of rates."
	return basis
}

// countedWeeks are those whose figures are whole, whether or not the customer was served in them.
func (b *builder) countedWeeks() []servedWeek {
	return slices.DeleteFunc(slices.Clone(b.weeks), func(w servedWeek) bool { return w.unallocated > 0 })
}

// year is nil if no week with a delivery is whole.
func (b *builder) year() *Year {
	counted := b.countedWeeks()
	served := b.completeWeeks()
	if len(served) == 0 {
		return nil
	}
	figures, earnings := extrapolate(tallyOfWeeks(served), len(counted), b.currency)
	if supportsAdvice(b.total.Earnings) && supportsAdvice(earnings) {
		figures.Shortfall = b.currency.Format(shortfall(earnings, b.TargetMargin))
	}
	basis := newYearBasis(b.period, len(counted), len(counted)-len(served))
	basis.Basis += idleEnds(counted)
	return &Year{YearBasis: basis, YearFigures: figures}
}

// idleEnds warns where the weeks begin or end with a longer pause than any between two deliveries.
// Only the reader can know whether the customer was won or lost then. Each sentence starts with a space.
func idleEnds(weeks []servedWeek) (warning string) {
	var served []int
	for i, week := range weeks {
		if len(week.drops) > 0 {
			served = append(served, i)
		}
	}
	usualPause := 0
	for k := 1; k < len(served); k++ {
		usualPause = max(usualPause, served[k]-served[k-1]-1)
	}
	first, last := served[0], served[len(served)-1]
	if first > usualPause {
		warning += fmt.Sprintf(" Deliveries began in %s: if the customer was new then, the year is too low, so start the period there.",
			weeks[first].run.Week)
	}
	if pauseAtEnd := len(weeks) - 1 - last; pauseAtEnd > usualPause {
		warning += fmt.Sprintf(" There has been no delivery since %s: if the customer has left, there is no such year to come.",
			weeks[last].run.Week)
	}
	return warning
}

// addYear extrapolates the portfolio, and each of its customers, from the weeks in which no route failed.
// accounts are those of all the weeks.
func (p *Portfolio) addYear(ctx context.Context, s *store.Reader, covered coverage, accounts []store.Account) (err error) {
	c := covered.currency
	whole := slices.DeleteFunc(slices.Clone(covered.runs), func(run store.Standing) bool { return run.RoutesFailed > 0 })
	if len(whole) == 0 {
		return nil
	}
	if len(whole) < len(covered.runs) {
		if accounts, err = s.Accounts(ctx, runIDs(whole), c.Decimals); err != nil {
			return err
		}
	}

	candidates := make(map[string]*Candidate, len(p.Customers))
	for i, candidate := range p.Customers {
		candidates[candidate.Customer] = &p.Customers[i]
	}
	var totalShortfall model.Money
	for _, account := range accounts {
		candidate := candidates[account.ID]
		figures, earnings := extrapolate(account.Tally, len(whole), c)
		if candidate.Shortfall != "" && supportsAdvice(earnings) {
			short := shortfall(earnings, p.TargetMargin)
			figures.Shortfall = c.Format(short)
			totalShortfall += max(0, short)
		}
		candidate.Year = &figures
	}
	figures, _ := extrapolate(tallyOfAccounts(accounts), len(whole), c)
	if p.Shortfall != "" && p.Total.MarginKind != model.BeforeGoods {
		figures.Shortfall = c.Format(totalShortfall)
	}
	p.Year = &Year{YearBasis: newYearBasis(covered.period, len(whole), 0), YearFigures: figures}
	return nil
}
