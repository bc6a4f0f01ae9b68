package runs

import (
	"context"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Comparison is how far one proxy is from the Shapley value, on one route or on average over several.
type Comparison struct {
	Method         alloc.Method `json:"method"`
	Routes         int          `json:"routes" doc:"How many routes the proxy is stored for."`
	RootSquares    float64      `json:"root_squares" doc:"The root of the summed squares of the errors in share."`
	MeanRelative   float64      `json:"mean_relative_error"`
	Tau            float64      `json:"kendall_tau"`
	FindsCostliest float64      `json:"finds_costliest" doc:"The fraction of routes on which it finds the costliest stop."`
	Shifted        model.Amount `json:"shifted" doc:"The money that it would move from some stops to others, in total."`
	Currency       string       `json:"currency"`
	Estimate       bool         `json:"estimate" doc:"The proxy or the Shapley value was sampled."`
	Warnings       []string     `json:"warnings,omitempty" table:"-" doc:"The first few warnings of the routes compared, and a count of the rest."`
	model.Freshness
	model.PlanMark
}

// Compare sets each proxy stored in a finished run against the Shapley value,
// on one route or, if route is empty, on all of them.
func Compare(ctx context.Context, s *store.Reader, run store.Run, date model.Date, route string) ([]Comparison, error) {
	var only store.RunRoute
	mark := run.PlanMark
	if route != "" {
		var err error
		if only, err = s.RunRoute(ctx, run.ID, date, route); err != nil {
			return nil, err
		}
		mark = only.Mark()
	} else if !date.IsZero() {
		return nil, model.Errorf(model.ErrInvalid, "a date only tells routes of the same id apart; give the route too")
	}
	splits, err := s.SharesOf(ctx, run.ID, only.Key)
	if err != nil {
		return nil, err
	}
	warned, err := s.WarnedRoutes(ctx, store.WarningQuery{Runs: []int64{run.ID}, Route: only.Key})
	if err != nil {
		return nil, err
	}
	warnings := warned.Describe()
	comparisons := []Comparison{}
	for _, proxy := range alloc.Proxies() {
		if c := compare(splits, proxy, run.Money()); c.Routes > 0 {
			c.Warnings = warnings
			c.Freshness = run.Freshness
			c.PlanMark = mark
			comparisons = append(comparisons, c)
		}
	}
	return comparisons, nil
}

func compare(splits []store.Shares, proxy alloc.Method, currency model.Currency) Comparison {
	c := Comparison{Method: proxy, Currency: currency.Code}
	var shifted model.Money
	var shapley store.Shares
	for _, split := range splits {
		if split.Basis == model.Shapley {
			shapley = split
		}
		if split.Basis != model.BasisOf(proxy) || split.Key != shapley.Key {
			continue
		}
		d := alloc.Compare(shapley.Shares, split.Shares)
		c.Routes++
		c.RootSquares += d.RootSquares
		c.MeanRelative += d.MeanRelative
		c.Tau += d.Tau
		if d.FindsCostliest {
			c.FindsCostliest++
		}
		c.Estimate = c.Estimate || shapley.Estimate || split.Estimate
		for i, amount := range split.Amounts {
			shifted += max(0, amount-shapley.Amounts[i])
		}
	}
	for _, sum := range []*float64{&c.RootSquares, &c.MeanRelative, &c.Tau, &c.FindsCostliest} {
		*sum /= float64(max(1, c.Routes))
	}
	c.Shifted = currency.Format(shifted)
	return c
}
