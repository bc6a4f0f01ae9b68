package intake

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/model"
)

// The most names that a sentence lists, and the most characters of a header that it quotes.
const (
	maxDepots      = 3
	maxLeftOut     = 12
	maxHeaderRunes = 40
)

func (u *Understood) sentences() []string {
	sentences := []string{u.describeRoutes(), u.describeDepots() + u.describeLongestLeg()}
	if u.RoutesPlanned > 0 {
		sentences = append(sentences, u.describePlanned())
	}
	if len(u.ColumnsUsed) > 0 {
		sentences = append(sentences, u.describeColumns())
	}
	if u.Sales != nil {
		sentences = append(sentences, u.Sales.describe())
	}
	return sentences
}

// BesideColumns is the sentences without the list of columns, for a page that shows those in a table.
func (u *Understood) BesideColumns() []string {
	columns := u.describeColumns()
	return slices.DeleteFunc(slices.Clone(u.Sentences), func(sentence string) bool { return sentence == columns })
}

func (u *Understood) describeRoutes() string {
	text := "Read " + model.Counted(u.Routes, "route")
	switch u.Days {
	case 0:
		text += " with no date"
	case 1:
		text += " on " + u.FirstDay.String()
	default:
		text += fmt.Sprintf(" on %s from %s to %s, %s a day", model.Counted(u.Days, "day"), u.FirstDay, u.LastDay, u.RoutesPerDay)
	}
	stops := "stops"
	if u.StopsPerRoute.Most == 1 {
		stops = "stop"
	}
	text += fmt.Sprintf(". A route has %s %s", &u.StopsPerRoute, stops)
	if u.KmPerRoute == nil {
		return text + ", and its km aren't known until the road server is asked."
	}
	verb := "drives"
	if u.RoutesPlanned > 0 {
		verb = "covers"
	}
	return text + fmt.Sprintf(" and %s %s %s%s.", verb, u.KmPerRoute, u.unit(), u.qualifyKm())
}

func (u *Understood) describePlanned() string {
	switch {
	case u.Routes == 1:
		return "The route was planned, not driven, and its figures say so."
	case u.RoutesPlanned == u.Routes:
		return "The routes were planned, not driven, and their figures say so."
	case u.RoutesPlanned == 1:
		return "One of the routes was planned, not driven, and its figures say so."
	}
	return model.Rounded(float64(u.RoutesPlanned)) + " of the routes were planned, not driven, and their figures say so."
}

func (u *Understood) unit() string {
	if u.Unitless {
		return "of the file's own units"
	}
	return "km"
}

// qualifyKm is the clause that says which routes' km are estimated or still unknown. It may be empty.
func (u *Understood) qualifyKm() string {
	var text string
	switch {
	case u.RoutesEstimated == u.Routes:
		text = ", estimated from straight lines"
	case u.RoutesEstimated > 0:
		text = ", estimated from straight lines for " + model.Counted(u.RoutesEstimated, "route")
	}
	if u.RoutesUnmeasured > 0 {
		text += fmt.Sprintf(", leaving out %s that the road server has yet to measure", model.Counted(u.RoutesUnmeasured, "route"))
	}
	return text
}

// String reads "7" or "2 to 30 (typically 12)".
func (s *Spread) String() string {
	least := model.Rounded(s.Least)
	median := model.Rounded(s.Median)
	most := model.Rounded(s.Most)
	switch {
	case least == most:
		return least
	case median == least || median == most:
		return least + " to " + most
	}
	return fmt.Sprintf("%s to %s (typically %s)", least, most, median)
}

func (u *Understood) describeDepots() string {
	if len(u.Depots) == 1 {
		return fmt.Sprintf("The depot is %q.", u.Depots[0])
	}
	names := model.ListFirst(u.Depots, maxDepots, strconv.Quote)
	return fmt.Sprintf("There are %s: %s.", model.Counted(len(u.Depots), "depot"), names)
}

func (u *Understood) describeLongestLeg() string {
	leg := u.LongestLeg
	if leg == nil {
		return ""
	}
	text := fmt.Sprintf(" The longest leg is %s %s, from %q to %q on route %q",
		model.Rounded(leg.Km), u.unit(), leg.From, leg.To, leg.Route)
	if u.Days > 1 {
		text += " of " + leg.Date.String()
	}
	return text + "."
}

func (u *Understood) describeColumns() string {
	used := make([]string, len(u.ColumnsUsed))
	for i, column := range u.ColumnsUsed {
		used[i] = column.As
		if !strings.EqualFold(column.Header, column.As) {
			used[i] = quoteHeader(column.Header) + " as " + column.As
		}
	}
	leftOut := "none"
	if len(u.ColumnsLeftOut) > 0 {
		leftOut = model.ListFirst(u.ColumnsLeftOut, maxLeftOut, quoteHeader)
	}
	return fmt.Sprintf("Columns used: %s. Left out: %s.", strings.Join(used, ", "), leftOut)
}

func quoteHeader(header string) string {
	if runes := []rune(header); len(runes) > maxHeaderRunes {
		header = string(runes[:maxHeaderRunes]) + "…"
	}
	return strconv.Quote(header)
}
