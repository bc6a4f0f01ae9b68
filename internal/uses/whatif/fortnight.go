package whatif

import (
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// forFortnight turns one of a location's visits of a week into one that has to last two weeks.
// No time is taken to be saved at the door, since nothing says how much of it goes on unloading.
func forFortnight(visit model.Stop, served []servedStop, visits int) model.Stop {
	twoWeeks := decimal.NewFromInt(2)
	var weeklyMinutes decimal.Decimal
	for _, stop := range served {
		weeklyMinutes = weeklyMinutes.Add(stop.ServiceMinutes)
	}
	visit = spreadLoad(visit, served, 2, visits)
	visit.ServiceMinutes = weeklyMinutes.Mul(twoWeeks).Div(decimal.NewFromInt(int64(visits)))
	return visit
}
