package audit

import (
	"fmt"
	"strings"

	"fairmile/internal/model"
)

// sentence sums up an explanation, as in "Up 18.20: Birch left Tuesday's route (+15.10) and rates rose (+3.10)."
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
		clauses = append(clauses, part.clause())
	}
	if len(clauses) > 0 {
		text += ": " + joinWithAnd(clauses)
	}
	if e.WithinSamplingError && change != 0 {
		return fmt.Sprintf("%s. That is within the sampling error of %s.", text, e.SamplingError)
	}
	return text + "."
}

// clause gives the part's weightiest detail and its amount, as in "rates rose (+3.10)".
func (p Part) clause() string {
	what := string(p.Cause) + " changed"
	if len(p.Details) > 0 {
		what = p.Details[0]
	}
	if len(p.Details) > 1 {
		what += ", among other things"
	}
	sign := ""
	if p.amount > 0 {
		sign = "+"
	}
	return fmt.Sprintf("%s (%s%s)", what, sign, p.Amount)
}

// joinWithAnd writes "a, b and c".
func joinWithAnd(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// fewNames lists up to four names. Of more, it lists three and counts the rest.
func fewNames(names []string) string {
	const most = 4
	if len(names) <= most {
		return joinWithAnd(names)
	}
	listed, rest := names[:most-1], names[most-1:]
	return fmt.Sprintf("%s and %d others", strings.Join(listed, ", "), len(rest))
}
