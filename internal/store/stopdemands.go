package store

import (
	"context"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// stopDemands are a stop's window and sizes as their columns hold them. Each is null where the stop has none.
type stopDemands struct {
	opens, closes *float64
	sizes         []storedSize
}

// RoutesWithDemands reports which of some routes have a stop with a window or a size.
func (s *Reader) RoutesWithDemands(ctx context.Context, keys []RouteKey) (map[RouteKey]bool, error) {
	found := map[RouteKey]bool{}
	var key RouteKey
	err := each(ctx, s, []any{&key}, func() { found[key] = true }, `
		SELECT DISTINCT route_id FROM stops WHERE route_id = ANY($1) AND num_nonnulls(opens, closes, sizes) > 0`, planEachTime, keys)
	return found, err
}

type storedSize struct {
	Dimension string          `json:"dimension"`
	Amount    decimal.Decimal `json:"amount"`
}

func demandsOf(stop model.Stop) stopDemands {
	var d stopDemands
	if stop.Window.Opens != 0 {
		d.opens = new(float64(stop.Window.Opens))
	}
	if stop.Window.Closing {
		d.closes = new(float64(stop.Window.Closes))
	}
	for _, size := range stop.Sizes {
		d.sizes = append(d.sizes, storedSize(size))
	}
	return d
}

func (d stopDemands) window() model.Window {
	var window model.Window
	if d.opens != nil {
		window.Opens = model.Clock(*d.opens)
	}
	if d.closes != nil {
		window.Closes = model.Clock(*d.closes)
		window.Closing = true
	}
	return window
}

func (d stopDemands) stopSizes() (sizes []model.Size) {
	for _, size := range d.sizes {
		sizes = append(sizes, model.Size(size))
	}
	return sizes
}
