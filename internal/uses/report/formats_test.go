package report_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func wantText(t *testing.T, format report.Format, file []byte, pieces ...string) {
	t.Helper()
	text := documenttest.Text(t, format, file)
	for _, piece := range pieces {
		if !strings.Contains(text, piece) {
			t.Errorf("the %s lacks %q", format, piece)
		}
	}
}

// line is a label and the amounts that must follow it, in order, in one row.
type line struct {
	label   string
	amounts []model.Amount
}

func lineOf(label string, amounts ...model.Amount) line { return line{label, amounts} }

// asModel undoes the printing of a number.
var asModel = strings.NewReplacer(",", "", "−", "-", "+", "", "€", "")

func (l line) isIn(row []string) bool {
	start := slices.Index(row, l.label)
	if start < 0 {
		return false
	}
	left := l.amounts
	for _, cell := range row[start+1:] {
		if len(left) > 0 && asModel.Replace(cell) == string(left[0]) {
			left = left[1:]
		}
	}
	return len(left) == 0
}

func wantLines(t *testing.T, format report.Format, file []byte, lines []line) {
	t.Helper()
	rows := documenttest.Rows(t, format, file)
	for _, l := range lines {
		if !slices.ContainsFunc(rows, l.isIn) {
			t.Errorf("the %s has no row %v", format, l)
		}
	}
}

func figureLine(label string, f report.Figures) line {
	return lineOf(label, f.Amount, f.PerDrop, f.PerUnit, f.Revenue, f.CostOfGoods, f.Margin)
}

func rangeLine(label string, p report.RangePoint) line {
	return lineOf(label, p.Amount, p.PerDrop, p.PerUnit, p.Margin)
}

func TestFormatsAgreeWithTheModelToTheCent(t *testing.T) {
	t.Parallel()
	w := territory(t, "rival", 1)
	r := build(t, w, report.Request{Customer: "chain", TargetMargin: 12.5})
	total := r.Total
	price := r.Pricing.Target
	fewer := r.Levers.FewerVisits
	recruiting := r.Levers.Recruiting
	fortnight := r.Levers.Fortnight
	year := r.Year
	rule := r.RulesOfThumb[0]
	lines := []line{
		figureLine("Total", total),
		lineOf("A margin of 12.5%", price.Revenue, price.Change, price.PerDrop, price.PerUnit),
		lineOf("Travel", total.Travel),
		lineOf("Detour", total.Detour),
		lineOf("Vehicle", total.Vehicle),
		lineOf("Service", total.Service),
		lineOf("Adjustment", total.Adjustment),
		lineOf("In all", r.Change.Change),
		lineOf("by quantity", rule.Amount, rule.PerDrop, rule.Difference),
		lineOf("One visit fewer a week", fewer.Before, fewer.After, fewer.Change, fewer.RoutesChange),
		lineOf("A new neighbour", recruiting.Before, recruiting.After, recruiting.Change, recruiting.RoutesChange),
		lineOf("A visit every second week", fortnight.Before, fortnight.After, fortnight.Change, fortnight.YearlyChange, fortnight.RoutesChange),
		lineOf("A year, extrapolated", year.Revenue, year.CostOfGoods, year.Amount, year.Margin, year.Shortfall),
		rangeLine("Avoided if it left", r.Range.Avoided),
		rangeLine("Fair share", r.Range.Fair),
		rangeLine("Served alone", r.Range.StandAlone),
	}
	causeNames := map[string]string{"rates": "Rates", "neighbours": "Other stops", "detour": "Detours"}
	for _, part := range r.Change.Parts {
		lines = append(lines, lineOf(causeNames[string(part.Cause)], part.Amount))
	}
	for _, week := range r.Weeks {
		lines = append(lines, figureLine(week.Week.String(), week.Figures))
	}
	for _, location := range r.Locations {
		lines = append(lines, figureLine(location.Name, location.Figures))
	}
	for _, peer := range r.Peers.Similar {
		lines = append(lines, lineOf(peer.Name, peer.PerDrop, peer.PerUnit))
	}

	p := portfolio(t, w)
	ranking := []line{lineOf("All customers", p.Total.Amount, p.Total.Revenue)}
	for _, c := range p.Customers {
		ranking = append(ranking, lineOf(c.Name, c.Amount, c.PerDrop, c.Revenue, c.Shortfall, c.Year.Shortfall))
	}
	for _, format := range formats {
		wantLines(t, format, file(t, r.Write, format), lines)
		wantLines(t, format, file(t, p.Write, format), ranking)
	}
}

func TestPageOneStandsAlone(t *testing.T) {
	t.Parallel()
	r := build(t, territory(t, "rival", 1), report.Request{Customer: "chain"})
	r.Name = strings.Repeat("A long name ", 20)
	r.Caveats = nil
	// These are as many caveats as a report can have.
	for i := range 14 {
		last := fmt.Sprint("Caveat ", i, ".")
		r.Caveats = append(r.Caveats, last)
		pages := documenttest.Pages(t, file(t, r.Write, report.PDF))
		pageOne := asModel.Replace(fmt.Sprint(pages[0]))
		total := r.Total
		figures := []any{
			total.Amount, total.PerDrop, total.PerUnit, total.Revenue, total.Margin,
			r.Pricing.Target.Change, *r.Trend.Percent, last,
		}
		for _, figure := range figures {
			if !strings.Contains(pageOne, fmt.Sprint(figure)) {
				t.Errorf("page one lacks %v", figure)
			}
		}
	}
}

// Whatever is found here in the internal edition must not be found in the customer's.
func TestCustomerEditionKeepsSecrets(t *testing.T) {
	t.Parallel()
	w := territory(t, "rival", 1)
	internal := build(t, w, report.Request{Customer: "chain"})
	handed := build(t, w, report.Request{Customer: "chain", ForCustomer: true})
	secrets := []string{
		"rival", "revenue", "stand_alone", "served alone", "avoided", "target",
		"gross profit", "cost_of_goods", "break-even", "break_even", "other stops on its routes", `"neighbours":[`,
	}
	for _, amount := range []model.Amount{
		internal.Total.Revenue,
		internal.Total.Margin,
		internal.Total.CostOfGoods,
		internal.Year.Revenue,
		internal.Levers.Fortnight.YearlyRoutesChange,
		internal.Weeks[0].Revenue,
		internal.Locations[0].Margin,
		internal.Pricing.Target.Revenue,
		internal.Range.Avoided.Amount,
		internal.Range.StandAlone.Amount,
		internal.Levers.FewerVisits.RoutesChange,
		internal.Peers.Similar[0].Amount,
		internal.RulesOfThumb[1].Amount,
	} {
		secrets = append(secrets, strings.TrimPrefix(string(amount), "-"))
	}
	for _, neighbour := range internal.Neighbours {
		secrets = append(secrets, fmt.Sprint(*neighbour.X))
	}
	// everything returns the text that a reader sees, and all that could be dug out of the files.
	everything := func(r report.Report) (shown, all string) {
		all = asJSON(t, r)
		for _, format := range formats {
			content := file(t, r.Write, format)
			shown += documenttest.Text(t, format, content)
			all += documenttest.Everything(t, format, content) + r.FileName(format)
		}
		return strings.ToLower(shown + asJSON(t, r)), strings.ToLower(all + asModel.Replace(shown))
	}
	_, known := everything(internal)
	shown, told := everything(handed)
	for _, secret := range secrets {
		if !strings.Contains(known, secret) {
			t.Errorf("%q isn't in the internal edition, so looking for it proves nothing", secret)
		}
		if secret == "target" && !strings.Contains(shown, secret) {
			continue // A workbook's markup has that word too, so it counts only where a reader sees it.
		}
		if strings.Contains(told, secret) {
			t.Errorf("the customer's edition has %q", secret)
		}
	}
	if strings.Contains(shown, "margin") {
		t.Error("the customer's edition speaks of margins")
	}
	sameCost := handed.Total.Amount == internal.Total.Amount
	sameLever := handed.Levers.FewerVisits.Change == internal.Levers.FewerVisits.Change
	if !sameCost || !sameLever || len(handed.Change.Parts) == 0 {
		t.Errorf("it should keep the customer's own figures; got %+v", handed)
	}
}

// A leak that nobody thought to look for would still make the edition depend on the secret.
func TestCustomerEditionDependsOnNoSecret(t *testing.T) {
	t.Parallel()
	// Digests and times differ between any two databases.
	ofTheRun := regexp.MustCompile(`"(digest|as_of)":"[^"]*"`)
	edition := func(rival string, orders uint64, req report.Request) string {
		req.Customer = "chain"
		req.ForCustomer = true
		r := build(t, territory(t, rival, orders), req)
		return ofTheRun.ReplaceAllString(asJSON(t, r), "")
	}
	a := edition("rival", 1, report.Request{})
	b := edition("other", 2, report.Request{TargetMargin: 45, GrossMargin: 30, RuleOfThumb: "depot"})
	if a != b {
		t.Errorf("with other names, orders and revenue, it goes from\n%s\nto\n%s", a, b)
	}
}

func TestWithoutRevenueOrQuantities(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		cut         *strings.Replacer
		says, omits []string
	}{
		"no revenue": {
			cut:   strings.NewReplacer("480.00", "", "95.50", ""),
			says:  []string{"Per unit", "by quantity"},
			omits: []string{"Revenue", "Margin", "margin", "break-even"},
		},
		"no quantities": {
			cut:   strings.NewReplacer(",12,", ",,", ",3,", ",,"),
			says:  []string{"Estimated margin", "equally per drop"},
			omits: []string{"Per unit", "Drop size", "break-even", "by quantity"},
		},
		"neither": {
			cut:   strings.NewReplacer("12,480.00", ",", "3,95.50", ","),
			says:  []string{"Served alone"},
			omits: []string{"Per unit", "Margin", "Revenue"},
		},
		"both zero": {
			cut:   strings.NewReplacer("12,480.00", "0,0", "3,95.50", "0,0"),
			says:  []string{"an estimated loss of €110.00", "€137.50 more"},
			omits: []string{"Per unit", "break-even"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := computed(t, c.cut.Replace(fixture.Paper))
			w.Config.GrossMargin = 100
			r := build(t, w, report.Request{Customer: "Birch"})
			p := portfolio(t, w)
			for _, format := range formats {
				reportFile := file(t, r.Write, format)
				portfolioFile := file(t, p.Write, format)
				wantText(t, format, reportFile, append(c.says, "€110.00")...)
				text := documenttest.Text(t, format, reportFile) + documenttest.Text(t, format, portfolioFile)
				for _, word := range append(c.omits, "NaN", "Inf", "%!") {
					if strings.Contains(text, word) {
						t.Errorf("the %s says %q", format, word)
					}
				}
			}
		})
	}
}

func TestDropsWithoutRevenueDontCountAsLosses(t *testing.T) {
	t.Parallel()
	w := computed(t, fixture.Paper+"2026-12-16,R2,depot,DC,,0,0,,\n2026-12-16,R2,stop,S2,Birch,105,0,,\n")
	r := build(t, w, report.Request{Customer: "Birch", RuleOfThumb: "quantity", GrossMargin: 100})
	amounts := []model.Amount{r.Total.Amount, r.Total.Margin, r.Total.PerUnit, r.Pricing.Target.Change, r.Range.Fair.Margin}
	wantJSON(t, amounts, `["320.00","-14.50","36.6667","42.00",""]`)
	wantText(t, report.PDF, file(t, r.Write, report.PDF),
		"Only 1 of 2 drops have a revenue", "Only 1 of 2 drops have a quantity", `no figure by the rule "quantity"`)
}

func TestStraightLineDistancesAreLabelled(t *testing.T) {
	t.Parallel()
	toDegrees := strings.NewReplacer("x,y", "lat,lon", ",0,0,", ",53.8,-1.5,", ",100,0,", ",53.9,-1.5,", ",105,0,", ",54.0,-1.5,")
	w := computed(t, toDegrees.Replace(fixture.Paper))
	r := build(t, w, report.Request{Customer: "Birch"})
	p := portfolio(t, w)
	wantText(t, report.PDF, file(t, r.Write, report.PDF), "estimated from straight lines", "North is up")
	wantText(t, report.PDF, file(t, p.Write, report.PDF), "estimated from straight lines")
	wantJSON(t, r.Peers.Own.DepotKm, "22.2") // a fifth of a degree
}

func TestNamesReachEveryFormatAsText(t *testing.T) {
	t.Parallel()
	const name = `=Ψυχή+Łódź <b>"Ёж"</b>`
	w := computed(t, strings.Replace(fixture.Paper, "Acme", "=1+1", 1))
	fixture.Must(name, w.Store.PutCustomer(t.Context(), "Birch", name))(t)
	r := build(t, w, report.Request{Customer: "Birch"})
	p := portfolio(t, w)
	for _, format := range formats {
		wantText(t, format, file(t, r.Write, format), name, "=1+1")
		wantText(t, format, file(t, p.Write, format), name, "=1+1")
	}
	r.Name = `../Ёж "1"`
	wantJSON(t, r.FileName(report.PDF), `"cost-to-serve-Ёж-1-internal-2026-W51-2026-W51.pdf"`)
}
