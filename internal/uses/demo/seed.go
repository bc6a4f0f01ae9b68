package demo

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/rates"
)

// Seed stores an invented distributor's rates and routes, up to the week before today's. It computes nothing.
func Seed(ctx context.Context, cards rates.Cards, importer importing.Importer, today model.Date) error {
	distributor := Generate(today.Week().AddWeeks(-1))
	for _, card := range distributor.Rates {
		if _, err := cards.SetCard(ctx, card); err != nil {
			return err
		}
	}
	source := ingest.File{Name: "synthetic demo"}
	batch := ingest.Batch{Routes: distributor.Routes}
	_, err := importer.Batch(ctx, source, batch, importing.RouteOptions{})
	return err
}
