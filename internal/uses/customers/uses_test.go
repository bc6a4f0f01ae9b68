package customers_test

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/whatif"
)

// figure matches a field of JSON that holds a number or an amount.
var figure = regexp.MustCompile(`"\w+":"?-?\d[\d.]*"?[,}]`)

// figuresOfUses asks about a customer of each use that has to do with customers. It keeps the figures, since the notes may differ.
func figuresOfUses(t *testing.T, w *fixture.World, customer string, knownAt time.Time) map[string]string {
	t.Helper()
	ctx := t.Context()
	w.Config.GrossMargin = 40
	uses := w.Uses()
	from, to := audit.Side{Run: 1}, audit.Side{Run: 2}
	explain := audit.ExplainQuery{Subject: store.Subject{Customer: customer}, From: from, To: to, KnownAt: knownAt}
	answers := map[string]string{
		"explain":   asJSON(uses.Auditor.Explain(ctx, explain))(t),
		"movers":    asJSON(uses.Auditor.Movers(ctx, audit.MoversQuery{From: from, To: to, KnownAt: knownAt}))(t),
		"report":    asJSON(uses.Reporter.Build(ctx, report.Request{Customer: customer, KnownAt: knownAt}, nil))(t),
		"portfolio": asJSON(uses.Reporter.Portfolio(ctx, report.PortfolioRequest{KnownAt: knownAt}))(t),
	}
	if knownAt.IsZero() {
		run := store.RunQuery{ID: 2}
		prospect := whatif.Prospect{Location: "P", Customer: customer, Coordinates: model.XY(11, 4).Coordinates()}
		answers["losing"] = asJSON(uses.Analyst.Try(ctx, run, whatif.Scenario{Remove: []string{customer}}))(t)
		answers["winning"] = asJSON(uses.Analyst.Try(ctx, run, whatif.Scenario{Add: []whatif.Prospect{prospect}}))(t)
	}
	for name, answer := range answers {
		answers[name] = strings.NewReplacer(",", " ", "}", " ").Replace(strings.Join(figure.FindAllString(answer, -1), ""))
		if answers[name] == "" {
			t.Fatalf("%s has no figures: %s", name, answer)
		}
	}
	return answers
}

func TestEveryUseTakesMergedCustomersAsOne(t *testing.T) {
	split, whole := splitAndWhole(t)
	sameReads(t, figuresOfUses(t, split, "Older", time.Time{}), figuresOfUses(t, whole, "Chain", time.Time{}))
}

func TestEveryUseSeesTheMergesOfTheTimeAskedFor(t *testing.T) {
	w := computed(t, threeWeeks)
	moment := time.Now()
	before := figuresOfUses(t, w, "Old", moment)
	merge(t, w, "Old", "Chain")
	sameReads(t, figuresOfUses(t, w, "Old", moment), before)
}
