package ingest

import (
	"cmp"
	"slices"
	"testing"

	"fairmile/internal/model"
)

func checkWindow(t *testing.T, w model.Window) {
	t.Helper()
	require(t, w.Opens >= 0 && w.Contains(w.Opens) && isBounded(float64(w.Closes)/1e6), "a bad window", w)
}

func checkSizes(t *testing.T, sizes []model.Size) {
	t.Helper()
	for i, size := range sizes {
		isInOrder := i == 0 || cmp.Less(sizes[i-1].Dimension, size.Dimension)
		require(t, isInOrder && size.Dimension != "" && isStorable(size.Dimension) && !size.Amount.IsNegative(), "bad sizes", sizes)
	}
}

func FuzzOrderList(f *testing.F) {
	f.Add(string(template(f, "orders.csv").Data))
	f.Add("type;id;depot;x;y;window;vehicle;pallets;size_cold\ndepot;N;;0;0;22-6;;;\n;A;N;1;2;1-3am, 4.30 to 5;van|bike;2;1\n;A;;;;after 2;;-1;")
	f.Add("id,lat,lon,depot lat,depot lon,TW start,TW end\nA,1.5,2.5,1.4,2.4,2026-12-14 22:00,46371.25\nB,1.6,2.5,1.3,2.4,0830,8 h 45")
	f.Add("route,seq,id,qty,opens,closes,begins,planned\n1,0,D,,,,,yes\n1,1,'=A,2,480,26:00,8:00,yes\n,,B,1,0.5,,,")
	f.Fuzz(func(t *testing.T, text string) {
		batch, _ := ReadRoutes(t.Context(), stopList(text), Options{})
		for _, route := range batch.Routes {
			for _, stop := range route.Stops {
				checkWindow(t, stop.Window)
				checkSizes(t, stop.Sizes)
			}
		}

		orders, err := ReadOrders(t.Context(), stopList(text), Options{})
		if !accepted(t, orders.Notices, err) {
			return
		}
		require(t, len(orders.Orders) > 0 && len(orders.Depots) > 0, "nothing to plan", orders)
		for _, depot := range orders.Depots {
			checkLocation(t, depot.Location)
			checkWindow(t, depot.Hours)
		}
		for _, order := range orders.Orders {
			checkLocation(t, order.Location)
			checkWindow(t, order.Window)
			checkSizes(t, order.Sizes)
			hasDepot := order.Depot == "" || slices.ContainsFunc(orders.Depots, func(d model.Depot) bool { return d.ID == order.Depot })
			require(t, hasDepot && !order.Quantity.Decimal.IsNegative(), "a bad order", order)
		}
	})
}
