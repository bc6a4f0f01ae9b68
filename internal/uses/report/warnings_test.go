package report_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func TestEveryWarningIsOnPageOneOrCountedThere(t *testing.T) {
	t.Parallel()
	stops := fixture.Header
	for i := range 7 {
		route := strings.NewReplacer("R1", fmt.Sprint("R", i), "S1", fmt.Sprint("Near", i), "S2,Birch,105", fmt.Sprintf("Far%d,Birch,2500", i))
		stops += route.Replace(onMonday("2026-W51", fixture.Paper))
	}
	w := computed(t, stops)
	w.SetRates("2026-01-01", "2")
	r := build(t, w, report.Request{Customer: "Acme"})
	p := portfolio(t, w)
	if len(r.AllWarnings) < 7 || len(r.Warnings) != 6 {
		t.Fatalf("got %q, and in all %q", r.Warnings, r.AllWarnings)
	}
	wantOnPageOne(t, r.Write, slices.Concat(r.Warnings, r.Caveats[:1], r.Caveats[2:])...)
	wantOnPageOne(t, p.Write, slices.Concat(p.Warnings, p.Caveats[:1], p.Caveats[2:])...)
	for _, format := range formats {
		wantText(t, format, file(t, r.Write, format), r.AllWarnings...)
		wantText(t, format, file(t, p.Write, format), r.AllWarnings...)
	}
	if text := asJSON(t, build(t, w, report.Request{Customer: "Acme", ForCustomer: true})); strings.Contains(text, "Far6") {
		t.Errorf("the customer's edition names another's stop: %s", text)
	}
}

func TestEveryFormatWarnsAndTheCustomersEditionNamesNobody(t *testing.T) {
	w := computed(t, strings.Replace(fixture.Paper, "S2,Birch,105,0", "Faraway,Birch,2500,0", 1))
	internal := build(t, w, report.Request{Customer: "Acme"})
	handedOver := build(t, w, report.Request{Customer: "Acme", ForCustomer: true})
	all := portfolio(t, w)
	if text := asJSON(t, handedOver); strings.Contains(text, "Faraway") {
		t.Errorf("the customer's edition names another's stop: %s", text)
	}
	for _, format := range formats {
		for _, c := range []struct {
			content   []byte
			namesStop bool
		}{{file(t, internal.Write, format), true}, {file(t, all.Write, format), true}, {file(t, handedOver.Write, format), false}} {
			text := documenttest.Text(t, format, c.content)
			warns := strings.Contains(text, "Check before use") && strings.Contains(text, "Warning: the data of 1 route")
			if !warns || strings.Contains(text, "Faraway") != c.namesStop {
				t.Errorf("the %s reads:\n%s", format, text)
			}
		}
	}
}
