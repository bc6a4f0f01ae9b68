package report

import (
	"strconv"
	"strings"

	doc "fairmile/internal/render/document"
)

const (
	fairShareInWords = "A vehicle serves many stops on one trip, so no stop has a cost of its own. To find its fair share, imagine the stops " +
		"joining the route one at a time, each paying what it adds to the cheapest trip so far. Its share is the average of that payment " +
		"over every order in which they could join. This is the Shapley value: a remote stop pays more, stops close together share " +
		"the way there, and the shares add up to the route's cost exactly."
	samplingInWords = "Long routes have too many orders to try, so their shares are estimated from a sample, each with a 95% interval. " +
		"Routes that recur repeat their errors, so the intervals are added up in full, which errs on the wide side."
	marginInWords = "The margin is revenue less the cost of goods less the cost to serve. " +
		"A price change assumes that orders stay as they are, and that the goods cost the same."
	ownLegsInWords = "Some routes come with the length of each leg that was driven, and no other distance. Their total cost is as measured. " +
		"To split it, the distances between their other stops are estimated: by the shortest way along the driven legs or, where positions are known " +
		"and it is shorter, by the straight line, stretched as much as the driven legs stretch theirs."
	plannedInWords = "A planned route was worked out from the orders, and nobody is known to have driven it. " +
		"It is priced by the same rates, and its cost is split in the same way. It knows nothing of traffic or of failed deliveries."
	rangeInWords = "For the negotiating range, each route of each week is planned anew twice: without any of the customer's locations, " +
		"and with those alone. Routes are not merged, so reorganising them could save more."
)

func methodSection(f Figures, reliance Reliance) doc.Section {
	s := doc.Section{Sheet: "Method", Title: "How the figures are made"}
	s.Add(doc.Paragraph(fairShareInWords))
	distance := "Kilometres are"
	if f.CO2eKg != nil {
		distance = "Kilometres and CO2e are"
	}
	s.Add(paragraphf("A drop is one visit to one location. It bears its share of the driving, an equal part of the vehicle's fixed cost, "+
		"and its own time at the door. %s split by the same shares as the driving.", distance))
	if f.Estimate {
		s.Add(doc.Paragraph(samplingInWords))
	}
	if f.Revenue != "" {
		s.Add(doc.Paragraph(strings.TrimSpace(marginInWords + " " + reliance.MarginCaveat)))
	}
	if f.PlannedDrops > 0 {
		s.Add(doc.Paragraph(plannedInWords))
	}
	if reliance.OwnLegs {
		s.Add(doc.Paragraph(ownLegsInWords))
	}
	return s
}

func (r Report) methodSection() doc.Section {
	s := methodSection(r.Total, r.Reliance)
	if r.Range != nil {
		s.Add(doc.Paragraph(rangeInWords))
	}
	return s
}

// standing is the week's status, and says so if its figures are outdated or planned.
func (w WeekSource) standing() string {
	standing := string(w.Status)
	if w.Outdated {
		standing += ", outdated"
	}
	if w.Planned {
		standing += ", " + w.PlanLabel()
	}
	return standing
}

func runSection(weeks []WeekSource, scope Scope) doc.Section {
	table := doc.Table{Columns: columns("Week", "+Monday", "Status", "Run", "Split by", "SHA-256 digest")}
	for _, week := range weeks {
		var run doc.Value
		if week.Run != 0 {
			run = doc.Text(strconv.FormatInt(week.Run, 10))
		}
		table.Add(
			doc.Text(week.Week.String()),
			doc.Date(week.Week.Monday()),
			doc.Text(week.standing()),
			run,
			doc.Text(string(week.Basis)),
			doc.Text(week.Digest),
		)
	}
	newest := moment(scope.AsOf)
	s := doc.Section{Sheet: "Runs", Title: "The runs behind the figures"}
	s.Add(paragraphf("Each week's figures come from one stored run. Its digest covers the run's inputs, settings and results, "+
		"so an auditor can check that none was altered. The newest finished on %s.", newest))
	s.Add(table)
	return s
}
