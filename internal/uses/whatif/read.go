package whatif

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
)

// Read makes a scenario of a list of prospects and a matrix of their legs. Either may be nil.
func Read(ctx context.Context, prospects, distances *ingest.File, opts ingest.Options) (s Scenario, notices []model.Problem, err error) {
	if prospects != nil {
		var read []ingest.Prospect
		if read, notices, err = ingest.ReadProspects(ctx, *prospects, opts); err != nil {
			return Scenario{}, nil, err
		}
		for _, p := range read {
			s.Add = append(s.Add, prospectOf(p))
		}
	}
	if distances == nil {
		return s, notices, nil
	}
	matrix, more, err := ingest.ReadMatrix(ctx, *distances, nil, opts)
	if err != nil {
		return Scenario{}, nil, err
	}
	for _, from := range matrix.Locations() {
		for to, leg := range matrix.From(from) {
			given := Leg{From: from, To: to, Km: leg.Km}
			if leg.Timed() {
				given.Minutes = &leg.Minutes
			}
			s.Distances = append(s.Distances, given)
		}
	}
	return s, append(notices, more...), nil
}

func prospectOf(p ingest.Prospect) Prospect {
	prospect := Prospect{
		Location: p.ID, Customer: p.Customer, Coordinates: p.Position.Coordinates(), VisitsPerWeek: p.VisitsPerWeek, Route: p.Route,
		Quantity: model.Optional(p.Quantity), Revenue: model.Optional(p.Revenue), ServiceMinutes: &p.ServiceMinutes,
	}
	for _, day := range p.Weekdays {
		prospect.Weekdays = append(prospect.Weekdays, Weekday{day})
	}
	return prospect
}
