package ingest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/testkit/refdata"
)

func file(name, text string) *File { return &File{Name: name, Data: []byte(text)} }

func stopList(text string) Input { return Input{Routes: *file("stops.csv", text)} }

// withMatrix is a stop list beside its distances.
func withMatrix(stops string, distances *File) Input {
	in := stopList(stops)
	in.Distances = distances
	return in
}

func reference(t *testing.T, name string) *File {
	return &File{Name: name, Data: refdata.Read(t, name)}
}

func week(s string) model.Week {
	w, err := model.ParseWeek(s)
	if err != nil {
		panic(err)
	}
	return w
}

func must(tb testing.TB, errs ...error) {
	tb.Helper()
	if err := errors.Join(errs...); err != nil {
		tb.Fatal(err)
	}
}

func mustRead(t *testing.T, in Input, opts Options) Batch {
	t.Helper()
	batch, err := ReadRoutes(t.Context(), in, opts)
	if err != nil {
		t.Fatal(err)
	}
	return batch
}

// outline writes routes as "R1: DC > A B > DC", one to a line.
func outline(routes []model.Route) string {
	var lines []string
	for _, r := range routes {
		line := strings.TrimSpace(r.Date.String()+" "+r.ID) + ": " + r.Start.ID + " >"
		for _, s := range r.Stops {
			line += " " + s.ID
		}
		if r.End != nil {
			line += " > " + r.End.ID
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// contents writes all that routes hold, but for where in the file they stood.
func contents(routes []model.Route) string {
	var b strings.Builder
	b.WriteString(outline(routes))
	for _, r := range routes {
		fmt.Fprintln(&b, r.Vehicle, orBlank(r.Cost), r.Path, r.Distances)
		for _, p := range r.Places() {
			fmt.Fprintf(&b, "%q %q %v\n", p.Name, p.Customer, p.Position)
		}
		for _, s := range r.Stops {
			fmt.Fprintln(&b, amounts(s))
		}
	}
	return b.String()
}

// amounts writes a stop's quantity, revenue, service minutes and fees.
func amounts(s model.Stop) string {
	return fmt.Sprintf("%s %s %s %s", orBlank(s.Quantity), orBlank(s.Revenue), s.ServiceMinutes, s.Fees)
}

func orBlank(d decimal.NullDecimal) string {
	if !d.Valid {
		return "-"
	}
	return d.Decimal.String()
}

// legs writes a matrix as "A>B:5 B>A:6/10", with minutes after the stroke.
func legs(m *model.Matrix) string {
	var parts []string
	for _, from := range m.Locations() {
		for to, leg := range m.From(from) {
			part := fmt.Sprintf("%s>%s:%.10g", from, to, leg.Km)
			if leg.Timed() {
				part += fmt.Sprintf("/%.10g", leg.Minutes)
			}
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, " ")
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

// wantProblem checks for an error that lists problems and says each of some things.
func wantProblem(t *testing.T, err error, parts ...string) {
	t.Helper()
	if _, ok := errors.AsType[*model.Problems](err); !ok {
		t.Fatalf("got %v, want problems that say %q", err, parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("the error doesn't say %q:\n%v", part, err)
		}
	}
}

// wantNotice checks for a notice that says something or, given "", for none.
func wantNotice(t *testing.T, notices []model.Problem, part string) {
	t.Helper()
	says := func(p model.Problem) bool { return strings.Contains(p.String(), part) }
	if slices.ContainsFunc(notices, says) != (part != "") {
		t.Errorf("got the notices %v, want %q", notices, part)
	}
}
