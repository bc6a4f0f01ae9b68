package audit

import (
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
)

// sentence sums up an explanation, as in "Up 18.20: Birch left Tuesday's route (+15.10) and
// the rate per km rose from 1.00 to 1.10 (+3.10)."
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
		text += ": " + joinClauses(clauses)
	}
	text += "."
	if e.WithinSamplingError && change != 0 {
		text += fmt.Sprintf(" That is within the sampling error of %s.", e.SamplingError)
	}
	return text + untoldOwnerChanges(text, e.OwnerChanges)
}

// untoldOwnerChanges gives a sentence to the changes of owner that a text doesn't have yet, whether or not they moved the cost.
func untoldOwnerChanges(text string, changes []OwnerChange) string {
	var untold []string
	for _, change := range changes {
		if told := change.describeAmong(changes); !strings.Contains(text, told) && !slices.Contains(untold, told) {
			untold = append(untold, told)
		}
	}
	switch len(untold) {
	case 0:
		return ""
	case 1:
		return " " + untold[0] + "."
	}
	return " " + untold[0] + ", among other changes of owner."
}

// clause gives the part's weightiest detail and its amount, as in "Birch left Tuesday's route (+15.10)".
// For rates it gives a few details, since each vehicle class has its own.
func (p Part) clause() string {
	most := 1
	if p.Cause == Rates {
		most = 3
	}
	what := string(p.Cause) + " changed"
	if len(p.Details) > 0 {
		what = strings.Join(p.Details[:min(most, len(p.Details))], "; ")
	}
	if len(p.Details) > most {
		what += ", among other things"
	}
	sign := ""
	if p.amount > 0 {
		sign = "+"
	}
	return fmt.Sprintf("%s (%s%s)", what, sign, p.Amount)
}

// joinClauses is [model.JoinWithAnd], but with semicolons if a clause has a list of its own.
func joinClauses(clauses []string) string {
	hasList := func(clause string) bool { return strings.Contains(clause, ", ") }
	last := len(clauses) - 1
	if last < 1 || !slices.ContainsFunc(clauses, hasList) {
		return model.JoinWithAnd(clauses)
	}
	return strings.Join(clauses[:last], "; ") + "; and " + clauses[last]
}
