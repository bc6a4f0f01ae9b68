package whatif

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Validate checks all that can be checked without a week.
func (s Scenario) Validate() error {
	switch {
	case s.IsEmpty():
		return model.Errorf(model.ErrInvalid, "the scenario changes nothing; add, remove or reschedule someone, or change a window or a rate")
	case len(s.Add) > MaxProspects:
		return model.Errorf(model.ErrTooLarge,
			"%s%d prospects are more than the %d that are solved together; to weigh each alone, rank them",
			model.Wording{Commands: "add: "}, len(s.Add), MaxProspects)
	case len(s.Remove)+len(s.Reschedule) > maxTargets:
		return model.Errorf(model.ErrTooLarge, "remove and reschedule: at most %d in all", maxTargets)
	case len(s.Windows) > maxTargets:
		return model.Errorf(model.ErrTooLarge, "windows: at most %d", maxTargets)
	}
	for i, r := range s.Reschedule {
		f := rescheduleField(i, "weekdays")
		if len(r.Weekdays) == 0 {
			return f.invalidf("%s", model.Wording{
				Commands: fmt.Sprintf("there are none; to stop serving %q, remove it", r.ID),
				Pages:    fmt.Sprintf("tick the days on which %q is to be visited", r.ID),
			})
		}
		if err := checkWeekdays(f, r.Weekdays); err != nil {
			return err
		}
	}
	card := s.Rates.apply(model.RateCard{})
	if err := card.Validate(); err != nil {
		return field{path: "rates", label: "Rates"}.invalidf("%v", err)
	}
	return cmp.Or(s.GrossMargin.Check(), s.checkLegs(), checkProspects(s.Add))
}

func (d NewDistances) checkLegs() error {
	if len(d.Distances) > maxLegs {
		return model.Errorf(model.ErrTooLarge, "distances: %d legs are more than %d; give only those to and from the new places",
			len(d.Distances), maxLegs)
	}
	return nil
}

func checkProspects(prospects []Prospect) error {
	seen := map[string]bool{}
	for i, p := range prospects {
		f := prospectField(i, p)
		if seen[p.Location] {
			remedy := model.Wording{Commands: "for more visits, set visits_per_week", Pages: "give the new one another name"}
			return f.part("location", "name").invalidf("it is there twice; %s", remedy)
		}
		seen[p.Location] = true
		if err := p.check(f); err != nil {
			return err
		}
	}
	return nil
}

func (p Prospect) check(f field) error {
	_, positionErr := p.Position()
	visits := f.part("visits_per_week", "visits a week")
	switch {
	case p.Location == "":
		return f.part("location", "name").invalidf("it is empty; give the prospect an id")
	case positionErr != nil:
		return f.wrap(positionErr)
	case p.VisitsPerWeek < 0 || p.VisitsPerWeek > daysPerWeek:
		return visits.invalidf("it is %d, and must be from 1 to %d", p.VisitsPerWeek, daysPerWeek)
	case p.VisitsPerWeek > 0 && len(p.Weekdays) > 0 && p.VisitsPerWeek != len(p.Weekdays):
		return visits.invalidf("it is %d, but there are %d weekdays; leave one of the two out", p.VisitsPerWeek, len(p.Weekdays))
	}

	amounts := []struct {
		field field
		value *decimal.Decimal
	}{
		{f.part("quantity", "quantity"), p.Quantity},
		{f.part("revenue", "revenue"), p.Revenue},
		{f.part("cost_of_goods", "cost of goods"), p.CostOfGoods},
		{f.part("service_minutes", "minutes at the door"), p.ServiceMinutes},
	}
	for _, amount := range amounts {
		if amount.value == nil {
			continue
		}
		if err := model.CheckDecimal(*amount.value); err != nil {
			return amount.field.invalidf("it %v", err)
		}
	}
	if err := cmp.Or(p.checkGoods(f), p.Sizes.check(f)); err != nil {
		return err
	}
	return checkWeekdays(f.part("weekdays", "days"), p.Weekdays)
}

// checkGoods holds the cost of goods and the gross profit against the revenue. The gross profit may be a loss.
func (p Prospect) checkGoods(f field) error {
	if p.Revenue == nil && (p.CostOfGoods != nil || p.GrossProfit != nil) {
		return f.part("revenue", "revenue").invalidf("it is missing, and the goods mean nothing without it")
	}
	if p.GrossProfit == nil {
		return nil
	}
	profit := f.part("gross_profit", "gross profit")
	if err := model.CheckDecimal(p.GrossProfit.Abs()); err != nil {
		return profit.invalidf("it %v", err)
	}
	switch goods := p.goods(); {
	case goods.IsNegative():
		return profit.invalidf("it is %s, which is more than the revenue of %s", p.GrossProfit, p.Revenue)
	case p.CostOfGoods != nil && !p.CostOfGoods.Equal(*goods):
		return profit.invalidf("it is %s, but the revenue less the cost of goods is %s; leave one of the two out",
			p.GrossProfit, p.Revenue.Sub(*p.CostOfGoods))
	}
	return nil
}

func checkWeekdays(f field, days []Weekday) error {
	for i, day := range days {
		if slices.Contains(days[:i], day) {
			return f.invalidf("%s is there twice, and a location is visited once a day", day)
		}
	}
	return nil
}

// check refuses a dimension that no capacity could be named by, and an amount that is none.
func (s Sizes) check(owner field) error {
	for _, size := range s.list() {
		f := field{path: strings.TrimPrefix(owner.path+".sizes."+size.Dimension, "."), label: owner.label + ", " + size.Dimension}
		if size.Dimension == "" || size.Dimension != strings.ToLower(size.Dimension) {
			return f.invalidf("a dimension needs a name in lower case, such as weight")
		}
		if err := model.CheckDecimal(size.Amount); err != nil {
			return f.invalidf("it %v", err)
		}
	}
	return nil
}
