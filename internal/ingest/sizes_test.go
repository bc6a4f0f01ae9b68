package ingest

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
)

func TestSizes(t *testing.T) {
	for _, c := range []struct {
		header, row string
		columns     map[string]string
		// onRoute and asOrder are the quantity and the sizes.
		onRoute, asOrder string
	}{
		{header: "quantity;Weight (kg);Volume m³;Paletten", row: "7;120 kg;1,5;2", onRoute: "7 [{pallets 2} {volume 1.5} {weight 120}]"},
		{header: "weight;pallets", row: "120;2", onRoute: "2 [{pallets 2} {weight 120}]"},
		{header: "pallets", row: "2", onRoute: "2 []", asOrder: "2 [{pallets 2}]"},
		{header: "Total weight", row: "120", onRoute: "- [{weight 120}]", asOrder: "120 [{weight 120}]"},
		{header: "qty;size_Chilled;weight", row: "7;3;", onRoute: "7 [{chilled 3}]"},
		{header: "qty;Weight per case;Pallet type;Volume", row: "7;12;1;high", onRoute: "7 []"},
		{
			header: "qty;Tiefkühl;weight;Spaces", row: "7;3;120;2", onRoute: "7 [{frozen 3} {pallets 2}]",
			columns: map[string]string{"size_frozen": "tiefkuhl", "weight": "", "pallets": "Spaces"},
		},
		{header: "load;volume", row: "7;3", columns: map[string]string{"quantity": "load", "weight": "load"}, onRoute: "7 [{volume 3} {weight 7}]"},
	} {
		t.Run(c.header, func(t *testing.T) {
			written := func(s model.Stop) string { return fmt.Sprint(orBlank(s.Quantity), " ", s.Sizes) }
			in := windowList(c.header, c.row)
			opts := Options{Columns: c.columns}
			equal(t, written(mustRead(t, in, opts).Routes[0].Stops[0]), c.onRoute)
			equal(t, written(mustReadOrders(t, in, opts).Orders[0].Stop), cmp.Or(c.asOrder, c.onRoute))
		})
	}
	equal(t, mustReadOrders(t, windowList("weight;pallets", "120;2"), Options{}).QuantityDimension, "pallets")

	_, err := ReadOrders(t.Context(), windowList("qty", "1"), Options{Columns: map[string]string{"size_frozen": "TK"}})
	wantProblem(t, err, "--column size_frozen=TK names no column")
}

func TestABadSizeRefusesNoStopList(t *testing.T) {
	for rows, notice := range map[string]string{"1;5|2;heavy": "the column is left out", "1;-5": `the weight of "S0" comes to -5`} {
		batch := mustRead(t, windowList("quantity;weight", rows), Options{})
		equal(t, len(batch.Routes[0].Stops[0].Sizes), 0)
		wantNotice(t, batch.Notices, notice)
	}
}

func TestASizeIsReadUnderTheHeaderThatIsWritten(t *testing.T) {
	for _, dimension := range []string{"weight", "ldm", "2", "roll cages", "kg", "x", "kühl"} {
		orders := mustReadOrders(t, windowList("quantity;"+SizeHeader(dimension), "1;5"), Options{})
		equal(t, orders.Orders[0].Size(dimension).String(), "5")
	}
}

func TestOnlyOurOwnColumnMarksARoutePlanned(t *testing.T) {
	for header, want := range map[string]bool{"planned;begins": true, "PLANNED;BEGINS": true, "planned;arrival": false} {
		route := mustRead(t, windowList(header, "TRUE;08:00"), Options{}).Routes[0]
		equal(t, route.Planned, want)
	}
	equal(t, mustRead(t, windowList("planned;begins", "false;"), Options{}).Routes[0].Planned, false)
	equal(t, mustRead(t, windowList("planned;begins", "08:00;"), Options{}).Routes[0].Planned, false)
	named := Options{Columns: map[string]string{"planned": "planned"}}
	equal(t, mustRead(t, windowList("planned", "yes"), named).Routes[0].Planned, true)
}

func TestAPlannedStopList(t *testing.T) {
	in := stopList(strings.Join([]string{
		"route,sequence,type,location,x,y,opens,closes,arrival,begins,planned,speed_factor,weight",
		"1,2,stop,'=B,2,0,01:00,26:00,25:10,25:10,yes,1.5,7",
		"1,0,depot,DC,0,0,,,23:00,23:00,yes,1.5,",
		"1,1,stop,A,1,0,23:30,24:30,23:20:30,23:30,yes,1.5,8",
	}, "\n"))
	batch := mustRead(t, in, Options{Rounding: "dimacs"})
	route := batch.Routes[0]
	equal(t, outline(batch.Routes), "1: DC > A =B > DC")
	equal(t, fmt.Sprint(route.Stops[0].Quantity.Valid, route.Stops[0].Sizes), "false [{weight 8}]")
	equal(t, fmt.Sprint(route.Planned, route.SpeedFactor, route.Stops[0].Window, route.Stops[1].Window), "true 1.5 23:30-00:30 01:00-26:00")
	equal(t, route.Distances.Kind, model.TSPLIBDimacs)
	wantNotice(t, batch.Notices, "")

	// Neither applies to a stop list that was driven.
	driven := mustRead(t, windowList("speed_factor", "1.5"), Options{Rounding: "dimacs"}).Routes[0]
	equal(t, driven.SpeedFactor, 0)
	equal(t, driven.Distances.Kind, "")
}
