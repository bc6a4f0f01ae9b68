package planning

import (
	"fmt"
	"math"

	"fairmile/internal/model"
)

// Summary says in a sentence or two what was planned, and what it costs.
func (p Plan) Summary() string {
	served := model.Counted(p.Orders, "order")
	if len(p.Unserved) > 0 {
		served = model.Rounded(float64(p.Served())) + " of " + served
	}
	text := fmt.Sprintf("Planned %s for %s", model.Counted(len(p.Routes), "route"), served)
	days := map[model.Date]bool{}
	for _, route := range p.Routes {
		days[route.Date] = true
	}
	if len(days) > 1 {
		text += " on " + model.Counted(len(days), "day")
	}

	length := model.Rounded(p.Distance) + " km"
	if p.Unitless {
		length = "a length of " + number(p.Distance)
	}
	if p.Estimated {
		length = "an estimated " + length
	}
	switch {
	case p.Currency != "":
		return fmt.Sprintf("%s: %s, at a cost of %s %s.", text, length, p.Amount, p.Currency)
	case p.Cost != p.Distance:
		return fmt.Sprintf("%s: %s, at a cost of %s by the file's own rates.", text, length, number(p.Cost))
	}
	return fmt.Sprintf("%s: %s.", text, length)
}

// TimeText writes a time for a person: to the minute, or as a number where the plan has no units. It is empty for nil.
func (p Plan) TimeText(t *Time) string {
	switch {
	case t == nil:
		return ""
	case p.Unitless:
		return number(math.Round(t.Minute*100) / 100)
	}
	return model.Clock(math.Round(t.Minute)).String()
}
