package source

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"fairmile/internal/model"
)

// A warning is a notice that casts doubt on a route's figures, and so stays with
// the route. Its message gives the cause, then a semicolon and the remedy. The
// route keeps only the cause, since the remedy is for whoever has the file.

// maxWarnings bounds the warnings of one route.
const maxWarnings = 5

// Warnings wait for the routes that they are about.
type Warnings struct {
	ofFile  []string
	ofPlace map[string][]placeWarning
}

// placeWarning is for the routes that visit both the place that it is kept under and the other, which may be the same.
type placeWarning struct {
	other    string
	sentence string
}

// WarnRoute gives a notice, and keeps it with one route.
func (r Reporter) WarnRoute(route *model.Route, at Spot, format string, args ...any) {
	r.Notice(at, format, args...)
	addWarning(route, cause(format, args))
}

// WarnAll gives a notice once, and keeps it with every route.
func (r Reporter) WarnAll(at Spot, format string, args ...any) {
	if r.count(format) == 1 {
		r.notices.Add(r.describe(at, format, args...))
		r.Warnings.ofFile = append(r.Warnings.ofFile, cause(format, args))
	}
}

// WarnPlace gives a notice, and keeps it with the routes that visit a location.
func (r Reporter) WarnPlace(id string, at Spot, format string, args ...any) {
	r.WarnLeg(id, id, at, format, args...)
}

// WarnLeg gives a notice, and keeps it with the routes that visit both of two locations.
func (r Reporter) WarnLeg(from, to string, at Spot, format string, args ...any) {
	const mostPerPlace = 50
	r.Notice(at, format, args...)
	if len(r.Warnings.ofPlace[from]) < mostPerPlace {
		r.Warnings.ofPlace[from] = append(r.Warnings.ofPlace[from], placeWarning{to, cause(format, args)})
	}
}

// Attach adds to a route the warnings about its file and its places.
func (all Warnings) Attach(route *model.Route) {
	for _, sentence := range all.ofFile {
		addWarning(route, sentence)
	}
	if len(all.ofPlace) == 0 {
		return
	}
	places := route.Places()
	for _, place := range places {
		for _, w := range all.ofPlace[place.ID] {
			if slices.ContainsFunc(places, func(l model.Location) bool { return l.ID == w.other }) {
				addWarning(route, w.sentence)
			}
		}
	}
}

func addWarning(route *model.Route, sentence string) {
	if len(route.Warnings) < maxWarnings && !slices.Contains(route.Warnings, sentence) {
		route.Warnings = append(slices.Clip(route.Warnings), sentence)
	}
}

// cause writes the part of a message before its remedy as a sentence.
func cause(format string, args []any) string {
	// The user's own text may hold a semicolon, so the cut is marked in the format.
	const mark = "\x00"
	marked := strings.Replace(format, "; ", mark, 1)
	text, _, _ := strings.Cut(fmt.Sprintf(marked, args...), mark)
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:] + "."
}
