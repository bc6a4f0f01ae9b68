package matrix

import (
	"slices"
	"strconv"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// A matrix often calls places something other than their ids in the routes, or nothing at all.

// hasAll reports whether the list knows every one of some places by its id.
func (l *List) hasAll(places []model.Location) bool {
	return !slices.ContainsFunc(places, func(place model.Location) bool {
		_, known := l.index[place.ID]
		return !known
	})
}

// rename gives some locations new ids, if the list then knows all the places and has no id twice.
func (l *List) rename(newIDs map[string]string, places []model.Location) bool {
	renamed := NewList(l.Reporter)
	for _, id := range l.ids {
		if newID, ok := newIDs[id]; ok {
			id = newID
		}
		renamed.Intern(id)
	}
	if len(renamed.ids) < len(l.ids) || !renamed.hasAll(places) {
		return false
	}
	l.ids = renamed.ids
	l.index = renamed.index
	return true
}

// matchNames replaces the names of the routes' locations by their ids, in a matrix that is labelled with the names.
func (l *List) matchNames(places []model.Location) {
	if l.hasAll(places) {
		return
	}
	idOf := map[string]string{}
	for _, place := range places {
		if _, known := l.index[place.ID]; !known {
			idOf[place.Name] = place.ID
		}
	}
	if l.rename(idOf, places) {
		l.Notice(source.Spot{}, "the matrix has the locations' names in place of their ids, and is matched by those")
	}
}

// idsInOrder names n points by their order alone. It returns nil after a problem.
func idsInOrder(doc *source.Document, places []model.Location, n int) []string {
	var given []string
	for _, place := range places {
		given = append(given, place.ID)
	}
	for first := range 2 {
		numbers := make([]string, n)
		isNumber := map[string]bool{}
		for i := range numbers {
			numbers[i] = strconv.Itoa(first + i)
			isNumber[numbers[i]] = true
		}
		// With fewer ids than points, only a 0 shows where the numbers start.
		isAnchored := len(given) == 0 || len(given) == n || slices.Contains(given, "0")
		if isAnchored && !slices.ContainsFunc(given, func(id string) bool { return !isNumber[id] }) {
			doc.NoticeOnce(source.Spot{}, "the table has no ids, so its points are numbered from %d", first)
			return numbers
		}
	}
	if len(given) != n {
		doc.Problem(source.Spot{}, "the table has %d points, and the routes have %d locations; it has no ids to match them by, "+
			"so give it for just those, or use the points' numbers from 0 as ids", n, len(given))
		return nil
	}
	// A depot with a name, and customers numbered from 1.
	numbered := []string{given[0]}
	for i := 1; i < n; i++ {
		numbered = append(numbered, strconv.Itoa(i))
	}
	if slices.Equal(sorted(given), sorted(numbered)) {
		doc.WarnAll(source.Spot{},
			"the table has no ids, so its first point is taken as %q, and the others are numbered from 1; "+
				"if that is not its order, label it",
			value.Clip(given[0]))
		return numbered
	}
	doc.WarnAll(source.Spot{},
		"the table has no ids, so its points are taken as the routes' locations, "+
			"in the order that they first appear (%s); "+
			"if that is not its order, label it, or use the points' numbers from 0 as ids",
		value.Quoted(given[:min(n, 4)]))
	return given
}

func sorted(texts []string) []string { return slices.Sorted(slices.Values(texts)) }
