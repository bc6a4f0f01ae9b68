package audit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// partsOf sums effects by cause, and leaves out the causes that moved nothing.
func partsOf(effects []effect, currency model.Currency) []Part {
	slices.SortStableFunc(effects, func(a, b effect) int { return cmp.Compare(abs(b.amount), abs(a.amount)) })
	parts := []Part{}
	for _, cause := range []Cause{Visits, Rates, Service, Neighbours, Distances, Detour, Adjustment, Method} {
		part := Part{Cause: cause, Details: []string{}}
		noise := 0.0
		for _, e := range effects {
			if e.cause != cause || e.amount == 0 {
				continue
			}
			part.amount = part.amount + e.amount
			noise = noise + e.noise
			for _, detail := range e.details {
				if !slices.Contains(part.Details, detail) {
					part.Details = append(part.Details, detail)
				}
			}
		}
		if part.amount != 0 {
			part.Amount = currency.Format(part.amount)
			part.Uncertainty = uncertainty(part.amount, noise, currency)
			parts = append(parts, part)
		}
	}
	slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(abs(b.amount), abs(a.amount)) })
	return parts
}

func abs(m model.Money) model.Money { return max(m, -m) }

// sentence reads like "Up 18.20: Birch left Tuesday's route (+15.10) and rates rose (+3.10)."
func sentence(change model.Money, e Explanation, currency model.Currency) string {
	text := "No change"
	switch {
	case change > 0:
		text = "Up " + string(currency.Format(change))
	case change < 0:
		text = "Down " + string(currency.Format(-change))
	case len(e.Parts) > 0:
		text += " overall"
	}
	var clauses []string
	for _, part := range e.Parts {
		what := string(part.Cause) + " changed"
		if len(part.Details) > 0 {
			what = part.Details[0]
		}
		if len(part.Details) > 1 {
			what += ", among other things"
		}
		sign := ""
		if part.amount > 0 {
			sign = "+"
		}
		clauses = append(clauses, fmt.Sprintf("%s (%s%s)", what, sign, part.Amount))
	}
	if len(clauses) > 0 {
		text += ": " + list(clauses)
	}
	if e.WithinSamplingError && change != 0 {
		return fmt.Sprintf("%s. That is within the sampling error of %s.", text, e.SamplingError)
	}
	return text + "."
}

// list writes "a, b and c".
func list(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// names lists a few names, and counts the rest.
func names(all []string) string {
	const most = 4
	if len(all) > most {
		all = append(all[:most-1:most-1], fmt.Sprintf("%d others", len(all)-most+1))
	}
	return list(all)
}

func describeMethod(from, to store.RunHead) []string {
	switch {
	case from.Settings.Method != to.Settings.Method:
		return []string{fmt.Sprintf("the method went from %s to %s", from.Settings.Method, to.Settings.Method)}
	case from.Engine != to.Engine:
		return []string{fmt.Sprintf("the engine went from version %d to %d", from.Engine, to.Engine)}
	case from.Settings == to.Settings && from.Versions().Compare(to.Versions()) != 0:
		return []string{"the method's version changed"}
	}
	return []string{"the method's settings changed"}
}

func describeRates(before, after *store.Record) []string {
	if before.Route.Vehicle != after.Route.Vehicle {
		return []string{"a vehicle with other rates took " + theRoute(after)}
	}
	rates := func(c model.RateCard) []decimal.Decimal {
		return []decimal.Decimal{c.PerKm, c.PerHour, c.PerRoute, c.PerStop}
	}
	was := rates(before.Card)
	rose := false
	fell := false
	for i, rate := range rates(after.Card) {
		rose = rose || rate.GreaterThan(was[i])
		fell = fell || rate.LessThan(was[i])
	}
	switch {
	case rose && !fell:
		return []string{"rates rose"}
	case fell && !rose:
		return []string{"rates fell"}
	}
	return []string{"rates changed"}
}

func theRoute(r *store.Record) string { return weekday(r.Route) + "'s route" }

func (p pair) describeService() (details []string) {
	for _, v := range p.visits {
		was := v[0].stop
		is := v[1].stop
		if !was.ServiceMinutes.Equal(is.ServiceMinutes) {
			details = append(details, fmt.Sprintf("the time at %s went from %s to %s minutes", is.ID, was.ServiceMinutes, is.ServiceMinutes))
		}
		if !was.Fees.Equal(is.Fees) {
			details = append(details, fmt.Sprintf("the fees at %s went from %s to %s", is.ID, was.Fees, is.Fees))
		}
		if p.to.Settings.Method.UsesQuantities() && !was.Quantity.Decimal.Equal(is.Quantity.Decimal) {
			details = append(details, fmt.Sprintf("the quantity at %s went from %s to %s", is.ID, was.Quantity.Decimal, is.Quantity.Decimal))
		}
	}
	return details
}

func (p pair) describeDistances() []string {
	was := p.before.Route
	is := p.after.Route
	if was.Distances != is.Distances {
		return []string{fmt.Sprintf("distances came from %s instead of %s", is.Distances, was.Distances)}
	}
	if was.SpeedFactor != is.SpeedFactor {
		return []string{fmt.Sprintf("the vehicle's speed factor went from %v to %v", cmp.Or(was.SpeedFactor, 1), cmp.Or(is.SpeedFactor, 1))}
	}
	var moved []string
	for _, earlier := range was.Places() {
		differs := func(later model.Location) bool { return later.ID == earlier.ID && later.Position != earlier.Position }
		if slices.ContainsFunc(is.Places(), differs) && !slices.Contains(moved, earlier.ID) {
			moved = append(moved, earlier.ID)
		}
	}
	if len(moved) > 0 {
		return []string{names(moved) + " moved"}
	}
	if is.Distances.Kind == model.FromOwnLegs {
		return []string{"the file gives other lengths for the legs that were driven"}
	}
	if is.Distances.Kind == model.FromRouter {
		return []string{"the road server found a road that it had missed"}
	}
	return []string{"the circuity or the average speed changed"}
}

func (p pair) describeNeighbours() (details []string) {
	was := p.before.Route
	is := p.after.Route
	left := p.missingFrom(is, was, p.dropped)
	joined := p.missingFrom(was, is, p.added)
	if p.isMove() {
		var own []string
		for _, v := range p.visits {
			own = append(own, v[0].stop.ID)
		}
		move := fmt.Sprintf("%s moved from %s %s to %s %s", names(own), theRoute(p.before), was.ID, theRoute(p.after), is.ID)
		if len(joined) > 0 {
			move += ", beside " + names(joined)
		}
		return []string{move}
	}
	var company []string
	if len(left) > 0 {
		company = append(company, names(left)+" left")
	}
	if len(joined) > 0 {
		company = append(company, names(joined)+" joined")
	}
	if len(company) > 0 {
		details = append(details, strings.Join(company, " and ")+" "+theRoute(p.after))
	}
	if was.Start.ID != is.Start.ID || (was.End == nil) != (is.End == nil) || was.End != nil && was.End.ID != is.End.ID {
		details = append(details, theRoute(p.after)+" starts or ends elsewhere")
	}
	if len(details) == 0 {
		details = append(details, "other stops' fees, time or quantities changed on "+theRoute(p.after))
	}
	return details
}

// missingFrom names the stops of one route that another lacks, by customer unless that is the subject's own.
func (p pair) missingFrom(lacking, having model.Route, except []string) (missing []string) {
	for _, stop := range having.Stops {
		name := stop.Customer
		if name == p.visits[0][0].stop.Customer {
			name = stop.ID
		}
		if lacking.StopIndex(stop.ID) < 0 && !slices.Contains(except, stop.ID) && !slices.Contains(missing, name) {
			missing = append(missing, name)
		}
	}
	return missing
}

func (p pair) describeDetour() []string {
	was := p.before.Split.DrivenKm - p.before.Split.OptimalKm
	is := p.after.Split.DrivenKm - p.after.Split.OptimalKm
	if math.Abs(is-was) < 0.1 {
		return []string{"the detour on " + theRoute(p.after) + " changed slightly"}
	}
	return []string{fmt.Sprintf("the detour on %s went from %.1f to %.1f km", theRoute(p.after), was, is)}
}

func (p pair) describeAdjustment() []string {
	actual := func(r *store.Record) string {
		if !r.Route.Cost.Valid {
			return "not given"
		}
		return string(r.Card.Currency.Format(r.Split.Cost.Total()))
	}
	return []string{fmt.Sprintf("the actual cost of %s went from %s to %s", theRoute(p.after), actual(p.before), actual(p.after))}
}
