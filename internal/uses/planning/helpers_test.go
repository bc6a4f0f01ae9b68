package planning_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/planning"
)

var (
	dec  = decimal.RequireFromString
	euro = model.Currency{Code: "EUR", Decimals: 2}
	// fullCard has rates that make every component round.
	fullCard = model.RateCard{Currency: euro, PerKm: dec("0.875"), PerHour: dec("31.1"), PerRoute: dec("50"), PerStop: dec("2.005")}
)

// newPlanner drives at 60 km/h, so that a km takes a minute.
func newPlanner() planning.Planner {
	settings := model.DefaultSettings()
	settings.SpeedKmh = 60
	return planning.Planner{Settings: settings, Threads: 1}
}

func request(in ingest.Input, options planning.Options) planning.FileRequest {
	options.Effort = new(0.002)
	return planning.FileRequest{Input: in, Options: options}
}

func mustPlan(t *testing.T, p planning.Planner, orders string, options planning.Options) planning.Plan {
	t.Helper()
	return fixture.Must(p.PlanFile(t.Context(), request(fixture.Stops(orders), options)))(t)
}

func capacity(amounts ...string) planning.Options { return planning.Options{Capacity: amounts} }

func written(t *testing.T, plan planning.Plan, format planning.Format) string {
	t.Helper()
	var file bytes.Buffer
	fixture.Must(0, plan.Write(&file, format))(t)
	return file.String()
}

// served lists each route as its class, its depot and its sorted stops, such as "van DC: A B".
func served(plan planning.Plan) []string {
	var routes []string
	for _, route := range plan.Routes {
		var stops []string
		for _, stop := range route.Stops {
			stops = append(stops, stop.Location)
		}
		slices.Sort(stops)
		routes = append(routes, strings.TrimSpace(fmt.Sprintf("%s %s: %s", route.Vehicle, route.Start.ID, strings.Join(stops, " "))))
	}
	slices.Sort(routes)
	return routes
}

func wantServed(t *testing.T, plan planning.Plan, want ...string) {
	t.Helper()
	if got := served(plan); !slices.Equal(got, want) {
		t.Errorf("got the routes %q, want %q; unserved: %+v", got, want, plan.Unserved)
	}
}

func notices(plan planning.Plan) string { return fmt.Sprint(plan.Notices) }

const randomHeader = "date,type,location,name,customer,lat,lon,quantity,weight,revenue,cost_of_goods,service_minutes,stop_cost,opens,closes"

// randomOrders makes the rows of two days' orders around Brussels. Some locations order twice, for two windows.
func randomOrders(seed uint64, perDay int) []string {
	rng := rand.New(rand.NewPCG(seed, 1))
	var rows []string
	for _, date := range []string{"2026-12-14", "2026-12-15"} {
		rows = append(rows, date+",depot,DC,,,50.85,4.35,,,,,,,06:00,22:00")
		for i := range perDay {
			place := fmt.Sprintf("%s,stop,%s-%d,Shop %d,C%d,%.5f,%.5f", date, date[8:], i, i, i%4, 50.6+rng.Float64()/2, 4.1+rng.Float64()/2)
			windows := [][]string{{","}, {"08:00,12:00"}, {"13:00,16:30"}, {"07:00,10:00", "14:00,18:00"}}[rng.IntN(4)]
			for _, window := range windows {
				rows = append(rows, fmt.Sprintf("%s,%d,%d.5,%d.25,40,%d,1.1,%s", place, 1+rng.IntN(9), rng.IntN(300), 50+rng.IntN(99), 1+rng.IntN(20), window))
			}
		}
	}
	return rows
}

func table(header string, rows ...string) string {
	return header + "\n" + strings.Join(rows, "\n") + "\n"
}
