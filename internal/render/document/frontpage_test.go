package document_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	doc "fairmile/internal/render/document"
	"fairmile/internal/render/document/documenttest"
)

func TestFrontPageKeepsItsWordsAndPassesOnTheRest(t *testing.T) {
	chart := doc.Drawing{Title: "Chart", Height: 300, Draw: func(doc.Canvas) {}}
	for _, c := range []struct {
		alertLines int
		pageTwo    []string
	}{
		{1, []string{"Next"}},
		{30, []string{"Chart", "Next"}},
		{52, []string{"Chart", "Row", "Next"}},
	} {
		alert := doc.Alert{Title: "Beware", Lines: slices.Repeat([]string{"of this"}, c.alertLines)}
		d := testDocument("Title", alert, chart, nameTable("Row"), doc.Note("Small print"))
		d.Sections = append(d.Sections, doc.Section{Sheet: "Two", Title: "Next", Blocks: []doc.Block{doc.Note("More")}})
		d.FrontPage = true
		pages := documenttest.Pages(t, writeDocument(t, doc.PDF, d))
		for _, text := range []string{"Beware", "Small print", "Chart", "Row", "Next"} {
			page := slices.IndexFunc(pages, func(rows [][]string) bool { return strings.Contains(fmt.Sprint(rows), text) })
			if page < 0 || (page == 1) != slices.Contains(c.pageTwo, text) {
				t.Errorf("after %d lines of alert, %q is on page %d", c.alertLines, text, page+1)
			}
		}
	}
}

func TestStampIsOnEveryPageAndSheet(t *testing.T) {
	d := testDocument("Title", doc.Note("First"))
	d.Sections = append(d.Sections, doc.Section{Sheet: "Two", Title: "Next"})
	d.FrontPage = true
	d.Stamp = "Outdated"
	for _, format := range []doc.Format{doc.PDF, doc.XLSX} {
		text := documenttest.Text(t, format, writeDocument(t, format, d))
		if got := strings.Count(text, "Outdated"); got != 2 {
			t.Errorf("the %s has %d stamps, want 2", format, got)
		}
	}
}
