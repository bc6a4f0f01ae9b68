package report

import (
	"io"
	"slices"
	"strings"
	"unicode"

	doc "fairmile/internal/render/document"
)

// Format is a kind of file, named by its extension.
type Format = doc.Format

// The formats.
const (
	PDF  = doc.PDF
	XLSX = doc.XLSX
	HTML = doc.HTML
)

const internalAudience = "Internal: not for customers"

// Write writes the report. It shows all that the model holds, and nothing else.
func (r Report) Write(w io.Writer, f Format) error {
	d := doc.Document{
		Kind:      "Renegotiation report",
		Audience:  internalAudience,
		Title:     r.Name,
		Subtitle:  r.subtitle(),
		Date:      r.AsOf,
		FrontPage: true,
	}
	if r.ForCustomer {
		d.Kind = "Cost-to-serve report"
		d.Audience = "Customer edition"
	}
	d.Sections = withContent(
		r.summary(),
		r.rangeSection(),
		r.leverSection(),
		r.ruleSection(),
		r.changeSection(),
		r.componentSection(),
		r.locationSection(),
		r.peerSection(),
		r.weekSection(),
		r.methodSection(),
		runSection(sourcesOf(r.Weeks), r.Scope),
	)
	return d.Write(w, f)
}

// Write writes the portfolio.
func (p Portfolio) Write(w io.Writer, f Format) error {
	d := doc.Document{
		Kind:      "Portfolio report",
		Audience:  internalAudience,
		Title:     "Candidates for renegotiation",
		Subtitle:  p.subtitle(),
		Date:      p.AsOf,
		FrontPage: true,
		Sections:  []doc.Section{p.summary(), p.rankingSection(), p.methodSection(), runSection(p.Weeks, p.Scope)},
	}
	return d.Write(w, f)
}

func withContent(sections ...doc.Section) []doc.Section {
	return slices.DeleteFunc(sections, func(s doc.Section) bool { return len(s.Blocks) == 0 })
}

// FileName suggests a name for the report's file. Only the customer's edition has no "internal" in it.
func (r Report) FileName(f Format) string {
	const mostRunes = 50
	words := strings.FieldsFunc(r.Customer, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
	words = slices.Insert(words, 0, "cost-to-serve")
	whole := []rune(strings.Join(words, "-"))
	name := string(whole[:min(len(whole), mostRunes)])
	if !r.ForCustomer {
		name += "-internal"
	}
	return r.fileName(name, f)
}

// FileName suggests a name for the portfolio's file.
func (p Portfolio) FileName(f Format) string { return p.fileName("portfolio", f) }

func (s Scope) fileName(name string, f Format) string {
	return name + "-" + s.From.String() + "-" + s.To.String() + "." + string(f)
}
