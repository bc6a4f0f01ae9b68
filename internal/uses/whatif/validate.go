package whatif

import (
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// invalidf names the field that is wrong, as in "add[2].route: ...".
func invalidf(field, format string, args ...any) error {
	return model.Errorf(model.ErrInvalid, "%s: %s", field, fmt.Sprintf(format, args...))
}

// withField puts a field's name before an error about invalid input, and leaves any other error as it is.
func withField(field string, err error) error {
	if errors.Is(err, model.ErrInvalid) {
		return invalidf(field, "%v", err)
	}
	return err
}

func prospectField(i int, p Prospect) string { return fmt.Sprintf("add[%d] (%q)", i, p.Location) }

// Validate checks all that can be checked without a week.
func (s Scenario) Validate() error {
	switch {
	case s.IsEmpty():
		return model.Errorf(model.ErrInvalid, "the scenario changes nothing; add, remove or reschedule someone, or change a rate")
	case len(s.Add) > MaxProspects:
		return model.Errorf(model.ErrTooLarge,
			"add: %d prospects are more than the %d that are solved together; to weigh each alone, rank them",
			len(s.Add), MaxProspects)
	case len(s.Remove)+len(s.Reschedule) > maxTargets:
		return model.Errorf(model.ErrTooLarge, "remove and reschedule: at most %d in all", maxTargets)
	}
	for i, r := range s.Reschedule {
		field := fmt.Sprintf("reschedule[%d].weekdays", i)
		if len(r.Weekdays) == 0 {
			return invalidf(field, "there are none; to stop serving %q, remove it", r.ID)
		}
		if err := checkWeekdays(field, r.Weekdays); err != nil {
			return err
		}
	}
	card := s.Rates.apply(model.RateCard{})
	if err := card.Validate(); err != nil {
		return invalidf("rates", "%v", err)
	}
	if err := s.checkLegs(); err != nil {
		return err
	}
	return checkProspects(s.Add)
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
		field := prospectField(i, p)
		if seen[p.Location] {
			return invalidf(field+".location", "it is there twice; for more visits, set visits_per_week")
		}
		seen[p.Location] = true
		if err := p.check(field); err != nil {
			return err
		}
	}
	return nil
}

func (p Prospect) check(field string) error {
	_, positionErr := p.Position()
	switch {
	case p.Location == "":
		return invalidf(field+".location", "it is empty; give the prospect an id")
	case positionErr != nil:
		return invalidf(field, "%v", positionErr)
	case p.VisitsPerWeek < 0 || p.VisitsPerWeek > daysPerWeek:
		return invalidf(field+".visits_per_week", "it is %d, and must be from 1 to %d", p.VisitsPerWeek, daysPerWeek)
	case p.VisitsPerWeek > 0 && len(p.Weekdays) > 0 && p.VisitsPerWeek != len(p.Weekdays):
		return invalidf(field+".visits_per_week", "it is %d, but there are %d weekdays; leave one of the two out",
			p.VisitsPerWeek, len(p.Weekdays))
	}

	amounts := []struct {
		name  string
		value *decimal.Decimal
	}{
		{"quantity", p.Quantity},
		{"revenue", p.Revenue},
		{"service_minutes", p.ServiceMinutes},
	}
	for _, amount := range amounts {
		if amount.value == nil {
			continue
		}
		if err := model.CheckDecimal(*amount.value); err != nil {
			return invalidf(field+"."+amount.name, "it %v", err)
		}
	}
	return checkWeekdays(field+".weekdays", p.Weekdays)
}

func checkWeekdays(field string, days []Weekday) error {
	for i, day := range days {
		if slices.Contains(days[:i], day) {
			return invalidf(field, "%s is there twice, and a location is visited once a day", day)
		}
	}
	return nil
}
