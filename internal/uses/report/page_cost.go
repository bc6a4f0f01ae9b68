package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/render/chart"
	doc "fairmile/internal/render/document"
	"fairmile/internal/uses/audit"
)

// causes gives each cause a name, and a meaning that mentions no customer.
var causes = map[audit.Cause]struct{ name, meaning string }{
	audit.Visits:     {"Visits", "visits were added or dropped"},
	audit.Rates:      {"Rates", "the cost of vehicles and drivers changed"},
	audit.Service:    {"Time at the stop", "the time or the fees at the door changed"},
	audit.Neighbours: {"Other stops", "the stops that share the routes changed"},
	audit.Distances:  {"Distances", "a location moved, or distances were measured anew"},
	audit.Detour:     {"Detours", "routes took their stops in a better or a worse order"},
	audit.Adjustment: {"Actual costs", "what routes really cost changed"},
	audit.Method:     {"Method", "the way of splitting changed"},
}

func (r Report) changeSection() doc.Section {
	s := doc.Section{Sheet: "Change", Title: "Why the cost changed"}
	c := r.Change
	if c == nil {
		return s
	}
	text := fmt.Sprintf("The cost of a week was %s in %s and %s in %s.",
		r.money(c.FromAmount), r.weekInWords(c.FromWeek), r.money(c.ToAmount), r.weekInWords(c.ToWeek))
	if len(c.Parts) == 0 {
		s.Add(doc.Paragraph(text + " Nothing moved it."))
		return s
	}
	text += " Each cause is priced by recomputing the routes with that one thing changed."
	if c.WithinSamplingError {
		text += fmt.Sprintf(" The change as a whole is within the sampling error of %s.", r.money(c.SamplingError))
	}
	var steps []chart.Bar
	table := doc.Table{
		Columns: columns("Cause", "What happened", "Sampling error", "Effect", "+In full"),
		Total:   []doc.Value{doc.Text("In all"), {}, doc.Amount(c.SamplingError), doc.Amount(c.Change).Signed(), {}},
	}
	for _, part := range c.Parts {
		name := causes[part.Cause].name
		steps = append(steps, chart.Bar{Label: name, Value: r.money(part.Amount).Signed()})
		table.Add(
			doc.Text(name),
			doc.Text(whatHappened(part)),
			doc.Amount(part.SamplingError),
			doc.Amount(part.Amount).Signed(),
			doc.Text(strings.Join(part.Details, "; ")),
		)
	}
	s.Add(doc.Paragraph(text))
	if len(steps) > 1 {
		sum := chart.Bar{Label: "In all", Value: r.money(c.Change).Signed()}
		s.Add(chart.Waterfall(steps, sum))
	}
	s.Add(table)
	return s
}

// weekInWords names one of the report's weeks, and says so if its figures are planned.
func (r Report) weekInWords(week model.Week) string {
	for _, w := range r.Weeks {
		if w.Week == week && w.Planned {
			return fmt.Sprintf("%s (%s)", week, w.PlanLabel())
		}
	}
	return week.String()
}

func whatHappened(part audit.Part) string {
	switch len(part.Details) {
	case 0:
		return causes[part.Cause].meaning
	case 1:
		return part.Details[0]
	}
	return fmt.Sprintf("%s, and %s", part.Details[0], model.Counted(len(part.Details)-1, "smaller change"))
}

func (r Report) componentSection() doc.Section {
	t := r.Total
	share := func(a model.Amount) doc.Value { return doc.Percent(percentOf(decimalOf(a), decimalOf(t.Amount))) }
	table := doc.Table{
		Columns: columns("Component", "What it is", "Cost", "Share"),
		Total:   []doc.Value{doc.Text("Cost to serve"), {}, doc.Amount(t.Amount), share(t.Amount)},
	}
	add := func(name, meaning string, a model.Amount) {
		if !decimalOf(a).IsZero() {
			table.Add(doc.Text(name), doc.Text(meaning), doc.Amount(a), share(a))
		}
	}
	add("Travel", "a fair share of the cheapest trip through each route's stops", t.Travel)
	add("Detour", "the same share of any driving beyond that trip", t.Detour)
	add("Vehicle", "an equal part of each route's fixed cost", t.Vehicle)
	add("Service", "the rate per stop, time at the door and fees", t.Service)
	add("Adjustment", "a part of any difference between a route's actual and modelled cost", t.Adjustment)

	s := doc.Section{Sheet: "Components", Title: "What the cost is made of"}
	if len(table.Rows) > 0 {
		s.Add(table)
	}
	return s
}

func (r Report) locationSection() doc.Section {
	s := doc.Section{Sheet: "Locations", Title: "Cost by location"}
	if drawing, ok := r.locationMap().Drawing(); ok {
		s.Add(drawing)
	}
	s.Add(r.locationTable())
	return s
}

func (r Report) locationTable() doc.Table {
	figures := figureColumnsFor(r.Total, r.Locations)
	titles := slices.Concat([]string{"No.", "+Id", "Location"}, figures.titles(), []string{"+Break-even drop size", "Routes are"})
	table := doc.Table{Columns: columns(titles...)}
	for i, location := range r.Locations {
		row := []doc.Value{doc.Int(i + 1), doc.Text(location.Location), doc.Text(location.Name)}
		row = append(row, figures.cells(location.Figures)...)
		row = append(row, doc.Tenths(location.BreakEvenDropSize), planCell(location.Figures))
		table.Add(row...)
	}
	if len(r.Locations) > 1 {
		table.Total = slices.Concat([]doc.Value{{}, {}, doc.Text("Total")}, figures.cells(r.Total), []doc.Value{{}, planCell(r.Total)})
	}
	return table
}

// locationMap labels each location with its number in the table.
func (r Report) locationMap() chart.Map {
	m := chart.Map{Sizes: "Location, by cost"}
	for i, location := range r.Locations {
		m.Locations = append(m.Locations, place(location.Coordinates, number(i+1), location.Amount))
	}
	for _, depot := range r.Depots {
		m.Depots = append(m.Depots, place(depot.Coordinates, cmp.Or(depot.Name, depot.ID), ""))
	}
	for _, neighbour := range r.Neighbours {
		m.Neighbours = append(m.Neighbours, place(neighbour, "", ""))
	}
	return m
}

func place(c model.Coordinates, label string, size model.Amount) chart.Place {
	position, _ := c.Position() // Incomplete coordinates give an unknown position, which the map leaves out.
	return chart.Place{Position: position, Label: label, Size: decimalOf(size).InexactFloat64()}
}

func (r Report) peerSection() doc.Section {
	s := doc.Section{Sheet: "Similar customers", Title: "Beside similar customers"}
	group := r.Peers
	if group == nil {
		return s
	}
	similar := model.Counted(len(group.Similar), "customer")
	text := fmt.Sprintf("In %s a drop cost %s, against %s at the %s most like it in drop size and distance from the depot.",
		model.Period{First: group.From, Last: group.To}.InWords(), r.money(group.Own.PerDrop), r.money(group.PerDrop), similar)
	if p := group.Percent; p != nil && *p != 0 {
		direction := "more"
		if *p < 0 {
			direction = "less"
		}
		text += fmt.Sprintf(" That is %s %s.", doc.Percent(p).Abs(), direction)
	}
	var bars []chart.Bar
	ownFirst := append([]Peer{group.Own}, group.Similar...)
	figures := figureColumnsFor(group.Own.Figures, ownFirst)
	table := doc.Table{
		Columns: columns("+Id", "Customer", "km from depot", "Drops", "Drop size", "Per drop", "Per unit", figures.percentTitle(), "Goods are", "Routes are"),
	}
	nameOf := distinctNames(ownFirst)
	for i, peer := range ownFirst {
		bars = append(bars, chart.Bar{Label: nameOf(peer), Value: r.money(peer.PerDrop), Main: i == 0})
		table.Add(
			doc.Text(peer.Customer),
			doc.Text(nameOf(peer)),
			doc.Tenths(peer.DepotKm),
			doc.Int(peer.Drops),
			doc.Tenths(peer.DropSize),
			doc.Amount(peer.PerDrop),
			doc.Amount(peer.PerUnit),
			doc.Percent(peer.MarginPercent),
			figures.goodsCell(peer.Figures),
			planCell(peer.Figures),
		)
	}
	average := chart.Bar{Label: "Their average", Value: r.money(group.PerDrop)}
	s.Add(doc.Paragraph(text), chart.Bars(bars, average), table)
	return s
}

func (r Report) weekSection() doc.Section {
	figures := figureColumnsFor(r.Total, r.Weeks)
	titles := append([]string{"Week", "+Monday", "Status"}, figures.titles()...)
	table := doc.Table{
		Columns: columns(titles...),
		Total:   append([]doc.Value{doc.Text("Total"), {}, {}}, figures.cells(r.Total)...),
	}
	for _, week := range r.Weeks {
		status := week.standing()
		if week.UnallocatedDrops > 0 {
			status += ", lacks " + model.Counted(week.UnallocatedDrops, "drop")
		} else if week.Drops == 0 && week.Status != Missing {
			status += ", not served"
		}
		row := []doc.Value{doc.Text(week.Week.String()), doc.Date(week.Week.Monday()), doc.Text(status)}
		row = append(row, figures.cells(week.Figures)...)
		table.Add(row...)
	}
	return doc.Section{Sheet: "Weeks", Title: "Week by week", Blocks: []doc.Block{table}}
}
