package whatif

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
)

// Read makes a scenario of a list of prospects and a matrix of their legs. Either may be nil.
func Read(ctx context.Context, prospects, distances *ingest.File, opts ingest.Options) (Scenario, []model.Problem, error) {
	var s Scenario
	var notices []model.Problem
	if prospects != nil {
		list, listNotices, err := ingest.ReadProspects(ctx, *prospects, opts)
		if err != nil {
			return Scenario{}, nil, err
		}
		for _, p := range list {
			s.Add = append(s.Add, prospectOf(p))
		}
		notices = listNotices
	}
	if distances != nil {
		matrix, matrixNotices, err := ingest.ReadMatrix(ctx, *distances, nil, opts)
		if err != nil {
			return Scenario{}, nil, err
		}
		s.Distances = legsOf(matrix)
		notices = append(notices, matrixNotices...)
	}
	return s, notices, nil
}

func legsOf(matrix *model.Matrix) (legs []Leg) {
	for _, from := range matrix.Locations() {
		for to, leg := range matrix.From(from) {
			given := Leg{From: from, To: to, Km: leg.Km}
			if leg.Timed() {
				given.Minutes = &leg.Minutes
			}
			legs = append(legs, given)
		}
	}
	return legs
}

func prospectOf(p ingest.Prospect) Prospect {
	prospect := Prospect{
		Location:       p.ID,
		Customer:       p.Customer,
		Coordinates:    p.Position.Coordinates(),
		VisitsPerWeek:  p.VisitsPerWeek,
		Route:          p.Route,
		Quantity:       model.Optional(p.Quantity),
		Revenue:        model.Optional(p.Revenue),
		ServiceMinutes: model.Optional(p.ServiceMinutes),
		Name:           p.Name,
		CostOfGoods:    model.Optional(p.Goods),
		Window:         Window{p.Window},
		Sizes:          SizesOf(p.Sizes),
	}
	for _, day := range p.Weekdays {
		prospect.Weekdays = append(prospect.Weekdays, Weekday{day})
	}
	return prospect
}
