package report_test

import (
	"strings"
	"testing"

	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func TestEveryFormatWarnsAndTheCustomersEditionNamesNobody(t *testing.T) {
	w := paper(t, strings.Replace(fixture.Paper, "S2,Birch,105,0", "Faraway,Birch,2500,0", 1))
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
