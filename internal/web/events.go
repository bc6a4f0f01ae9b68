package web

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// eventWording is how the audit page speaks of one kind of event.
type eventWording struct {
	// kind is the store's name for it, and label is the page's.
	kind, label string
	sentence    func(toldEvent) string
}

// eventWordings has every kind of event, in the order in which the page offers them.
var eventWordings = []eventWording{
	{"import", "Routes imported", toldEvent.imported},
	{"import.planned", "Routes planned", toldEvent.planned},
	{"routes.withdrawn", "Routes withdrawn", toldEvent.withdrawn},
	{"week.reverted", "Week taken back to an earlier revision", toldEvent.reverted},
	{"matrix.added", "Distances imported", toldEvent.matrixAdded},
	{"customer.merged", "Customers merged", toldEvent.merged},
	{"customer.unmerged", "Merge undone", toldEvent.unmerged},
	{"rates.set", "Rate card set", toldEvent.ratesSet},
	{"rates.retired", "Rate card replaced or withdrawn", toldEvent.ratesRetired},
	{"run.finished", "Week computed", toldEvent.runFinished},
	{"run.compared", "Simpler rules compared", toldEvent.runCompared},
	{"run.cancelled", "Run cancelled", toldEvent.runCancelled},
	{"week.closed", "Week closed", toldEvent.closed},
	{"week.restated", "Week restated", toldEvent.restated},
	{"week.restated_empty", "Week restated as withdrawn", toldEvent.restatedEmpty},
	{"token.created", "Access given", toldEvent.tokenCreated},
	{"token.revoked", "Access ended", toldEvent.tokenRevoked},
}

// eventFacts has the facts of every kind of event that the page tells of. Each kind fills a few.
type eventFacts struct {
	Week     model.Week
	Revision int
	Routes   int
	Stops    int
	Reason   string

	File      string
	Revisions []eventFacts
	BackTo    int `json:"back_to"`
	Date      model.Date
	Route     string

	Effort   float64
	Seed     string
	Unserved int

	Run         int64
	ReplacesRun int64 `json:"replaces_run"`
	Basis       model.Basis

	// From is a rate card's first date, or the id of a customer that is merged away.
	From, Into string

	Vehicle, Currency string
	Decimals          int32
	PerKm             decimal.Decimal  `json:"per_km"`
	PerHour           decimal.Decimal  `json:"per_hour"`
	PerRoute          decimal.Decimal  `json:"per_route"`
	PerStop           decimal.Decimal  `json:"per_stop"`
	CO2ePerKm         *decimal.Decimal `json:"co2e_per_km"`

	// Name is a matrix's or a token's.
	Name      string
	Locations int
	Role      model.Role
	Expires   *time.Time
}

// toldEvent is an event with all that it takes to tell of it.
type toldEvent struct {
	eventFacts
	subject int64
	// fromName and intoName are what the two customers of a merge are called today.
	fromName, intoName string
	zone               *time.Location
}

// tellEvent returns an event's sentence, and a link to what it is about.
func (s *site) tellEvent(r *request, event store.Event) (sentence string, link cell, err error) {
	told := toldEvent{subject: event.Subject, zone: s.app.Zone()}
	at := slices.IndexFunc(eventWordings, func(w eventWording) bool { return w.kind == event.Kind })
	readable := at >= 0 && json.Unmarshal(event.Facts, &told.eventFacts) == nil
	if !readable {
		return "This event can't be read. Verify the record, to see whether it was altered.", cell{}, nil
	}
	if told.Into != "" {
		names, err := r.uses.Store.OwnNames(r.Context(), told.From, told.Into)
		if err != nil {
			return "", cell{}, err
		}
		told.fromName = model.Label(told.From, names[told.From])
		told.intoName = model.Label(told.Into, names[told.Into])
	}
	sentence = eventWordings[at].sentence(told)
	if told.Reason != "" {
		sentence += " The reason given: “" + told.Reason + "”"
	}
	return sentence, told.link(event.Kind), nil
}

func (e toldEvent) link(kind string) cell {
	switch subject, _, _ := strings.Cut(kind, "."); {
	case subject == "run":
		return runCell(e.subject)
	case kind == "import.planned":
		return linked("Import", importURL(e.subject))
	case subject == "rates":
		return linked("Rates", "/rates")
	case subject == "customer":
		return linked("Customer", customerURL(e.Into, model.Week{}))
	case len(e.Revisions) == 1:
		return linked(e.Revisions[0].Week.String(), revisionsURL(e.Revisions[0].Week))
	case !e.Week.IsZero():
		return linked(e.Week.String(), revisionsURL(e.Week))
	}
	return cell{}
}

func (e toldEvent) imported() string {
	if len(e.Revisions) == 1 {
		only := e.Revisions[0]
		return fmt.Sprintf("Imported %s, as revision %d of %s. The week then had %s.", e.File, only.Revision, only.Week, only.size())
	}
	var weeks []model.Week
	var total eventFacts
	for _, revision := range e.Revisions {
		weeks = append(weeks, revision.Week)
		total.Routes += revision.Routes
		total.Stops += revision.Stops
	}
	return fmt.Sprintf("Imported %s, for %s. Those weeks then had %s.", e.File, model.NameWeeks(weeks), total.size())
}

func (e toldEvent) planned() string {
	outcome := "The plan serves every order."
	if e.Unserved > 0 {
		outcome = fmt.Sprintf("The plan leaves %s unserved.", model.Counted(e.Unserved, "order"))
	}
	return fmt.Sprintf("Planned the routes of %s, with effort %g and seed %s. %s", e.File, e.Effort, e.Seed, outcome)
}

// size reads like "6 routes and 63 deliveries".
func (f eventFacts) size() string {
	switch f.Stops {
	case 0:
		return "no routes"
	case 1:
		return "1 route and 1 delivery"
	}
	return fmt.Sprintf("%s and %s deliveries", model.Counted(f.Routes, "route"), count(f.Stops))
}

func (e toldEvent) withdrawn() string {
	switch {
	case e.Route != "":
		return fmt.Sprintf("Withdrew route %s of %s, which left %s with %s.", e.Route, longDate(e.Date), e.Week, e.size())
	case !e.Date.IsZero():
		return fmt.Sprintf("Withdrew the routes of %s, which left %s with %s.", longDate(e.Date), e.Week, e.size())
	}
	return fmt.Sprintf("Withdrew the whole of %s.", e.Week)
}

func (e toldEvent) reverted() string {
	return fmt.Sprintf("Took %s back to revision %d, which has %s.", e.Week, e.BackTo, e.size())
}

func (e toldEvent) matrixAdded() string {
	return fmt.Sprintf("Imported the distances between %s from %s.", model.Counted(e.Locations, "location"), e.Name)
}

func (e toldEvent) merged() string { return fmt.Sprintf("Merged %s into %s.", e.fromName, e.intoName) }

func (e toldEvent) unmerged() string {
	return fmt.Sprintf("Undid the merge of %s into %s.", e.fromName, e.intoName)
}

func (e toldEvent) ratesSet() string {
	currency := model.Currency{Code: e.Currency, Decimals: e.Decimals}
	var rates []string
	add := func(rate decimal.Decimal, unit string) {
		if !rate.IsZero() {
			rates = append(rates, fmt.Sprintf("%s %s %s", money(currency.FormatRate(rate)), e.Currency, unit))
		}
	}
	add(e.PerKm, "a km")
	add(e.PerHour, "an hour")
	add(e.PerRoute, "a route")
	add(e.PerStop, "a delivery")
	if len(rates) == 0 {
		rates = append(rates, "every rate is 0 "+e.Currency)
	}
	if e.CO2ePerKm != nil {
		rates = append(rates, e.CO2ePerKm.String()+" kg of CO2e a km")
	}
	return fmt.Sprintf("Set %s: %s.", e.card(), strings.Join(rates, ", "))
}

func (e toldEvent) ratesRetired() string { return fmt.Sprintf("Took %s out of force.", e.card()) }

// card reads like "the rate card for van from Mon 14 Dec 2026".
func (e toldEvent) card() string {
	from := e.From
	if date, err := model.ParseDate(from); err == nil {
		from = longDate(date)
	}
	if e.Vehicle == "" {
		return "the rate card from " + from
	}
	return fmt.Sprintf("the rate card for %s from %s", e.Vehicle, from)
}

func (e toldEvent) runFinished() string {
	sentence := fmt.Sprintf("Computed revision %d of %s, as run %d.", e.Revision, e.Week, e.subject)
	if e.Basis != model.Shapley {
		sentence += fmt.Sprintf(" It splits costs by the rule “%s”.", basisLabel(e.Basis))
	}
	return sentence
}

func (e toldEvent) runCompared() string {
	return fmt.Sprintf("Finished comparing run %d of %s with the simpler rules. Its figures didn't change.", e.subject, e.Week)
}

func (e toldEvent) runCancelled() string {
	return fmt.Sprintf("Cancelled run %d of %s before it had any figures.", e.subject, e.Week)
}

func (e toldEvent) closed() string {
	return fmt.Sprintf("Closed %s with the figures of run %d.", e.Week, e.Run)
}

func (e toldEvent) restated() string {
	return fmt.Sprintf("Restated %s with the figures of run %d, in place of run %d.", e.Week, e.Run, e.ReplacesRun)
}

func (e toldEvent) restatedEmpty() string {
	return fmt.Sprintf("Restated %s as withdrawn, so the figures of run %d no longer count.", e.Week, e.ReplacesRun)
}

func (e toldEvent) tokenCreated() string {
	until := "with no end date"
	if e.Expires != nil {
		until = "until " + longDate(model.DateOf(e.Expires.In(e.zone)))
	}
	return fmt.Sprintf("Gave %s access as %s, %s.", e.Name, e.Role, until)
}

func (e toldEvent) tokenRevoked() string { return fmt.Sprintf("Ended the access of %s.", e.Name) }
