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

// Write writes the report. It shows nothing that the model doesn't hold.
func (r Report) Write(w io.Writer, f Format) error {
	r = r.forPeople()
	d := doc.Document{Kind: "Renegotiation report", Audience: internalAudience, Title: r.Name}
	if r.ForCustomer {
		d.Kind = "Cost-to-serve report"
		d.Audience = "Customer edition"
	}
	d.Subtitle = r.subtitle()
	if r.Customer != r.Name {
		d.Subtitle = "Customer " + r.Customer + "  ·  " + d.Subtitle
	}
	d.Sections = []doc.Section{
		r.summary(),
		r.warningSection(),
		r.rangeSection(),
		r.leverSection(),
		r.ruleSection(),
		r.changeSection(),
		r.componentSection(),
		r.ratesSection(r.Rates, r.Total),
		r.locationSection(),
		r.peerSection(),
		r.weekSection(),
		r.methodSection(),
		runSection(sourcesOf(r.Weeks), r.Scope),
	}
	return r.write(w, f, d)
}

// Write writes the portfolio.
func (p Portfolio) Write(w io.Writer, f Format) error {
	p = p.ForPeople()
	return p.write(w, f, doc.Document{
		Kind:     "Portfolio report",
		Audience: internalAudience,
		Title:    "Candidates for renegotiation",
		Subtitle: p.subtitle(),
		Sections: []doc.Section{
			p.summary(),
			p.warningSection(),
			p.rankingSection(),
			p.ratesSection(p.Rates, p.Total),
			p.methodSection(),
			runSection(p.Weeks, p.Scope),
		},
	})
}

// write finishes a document as both reports have it, and leaves out its empty sections.
func (s Scope) write(w io.Writer, f Format, d doc.Document) (err error) {
	if d.Letterhead, err = s.Company.letterhead(); err != nil {
		return err
	}
	d.Date = s.AsOf
	d.FrontPage = true
	d.Stamp = s.stamp()
	d.Sections = slices.DeleteFunc(d.Sections, func(section doc.Section) bool { return len(section.Blocks) == 0 })
	return d.Write(w, f)
}

// stamp is the warning on every page, or empty.
func (s Scope) stamp() string {
	switch {
	case s.Outdated && s.Planned:
		return "Outdated, " + s.PlanLabel() + " figures"
	case s.Outdated:
		return "Outdated figures"
	case s.PartlyPlanned:
		return "Partly planned figures"
	case s.Planned:
		return "Planned figures"
	}
	return ""
}

// FileName suggests a name for the report's file. Only the customer's edition has no "internal" in it.
func (r Report) FileName(f Format) string {
	const mostRunes = 50
	words := strings.FieldsFunc(r.Name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) })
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
