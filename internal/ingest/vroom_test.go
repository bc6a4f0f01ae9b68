package ingest

import (
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/model"
)

func TestVROOMExamplesWithCoordinates(t *testing.T) {
	want := replaced("2020-09-18 1: D > 1 2 5 > D\n2020-09-18 2: D > 6 4 3 > D", "D", "depot-48.71764,2.35044")
	for name, firstStop := range map[string]string{"vroom/example_1": "1 - 5 0", "vroom/example_3": "2 - 5 0"} {
		input := reference(t, name+".json")
		solution := reference(t, name+"_sol.json")
		both := mustRead(t, Input{Routes: *input, Solution: solution}, Options{})
		equal(t, outline(both.Routes), want)
		equal(t, both.Routes[0].Stops[0].Position, model.LatLon(48.701, 1.98935))
		equal(t, amounts(both.Routes[0].Stops[0]), firstStop)
		others := []Input{{Routes: *solution}, {Routes: *solution, Solution: input}}
		if name == "vroom/example_3" {
			others = append(others, Input{Routes: *input})
		} else {
			wantNotice(t, both.Notices, "a shipment's pickup and delivery")
		}
		for _, in := range others {
			equal(t, contents(mustRead(t, in, Options{}).Routes), contents(both.Routes))
		}
	}
	dated := mustRead(t, Input{Routes: *reference(t, "vroom/example_1_sol.json")}, Options{Week: week("2026-W51")})
	equal(t, dated.Routes[0].Date.String(), "2026-12-14")
	wantNotice(t, dated.Notices, "outside --week")
}

func TestVROOMExampleWithAMatrix(t *testing.T) {
	input := reference(t, "vroom/example_2.json")
	solution := reference(t, "vroom/example_2_sol.json")
	batch := mustRead(t, Input{Routes: *input, Solution: solution}, Options{})
	equal(t, outline(batch.Routes), "0: depot-0 > 1414 1515 > depot-3")
	equal(t, batch.Routes[0].Distances.Kind, model.FromMatrix)
	places := batch.Routes[0].Places()
	cost := 0.0
	for i, to := range places[1:] {
		leg, _ := batch.Matrix.Leg(places[i].ID, to.ID)
		cost += leg.Km
	}
	equal(t, cost, 5461) // the solution's own
	wantNotice(t, batch.Notices, "durations in seconds stand in for distances")
	equal(t, batch.Routes[0].InKm(), false)

	_, err := ReadRoutes(t.Context(), Input{Routes: *solution}, Options{})
	wantProblem(t, err, "give VROOM's input")
	_, err = ReadRoutes(t.Context(), Input{Routes: *input}, Options{})
	wantProblem(t, err, "give its solution with --solution")
}

const (
	vroomInput = `{"vehicles":[{"id":7,"profile":"truck","start_index":0}],
"jobs":[{"id":1,"location_index":1,"description":"Acme","delivery":[3],"pickup":[1]}],
"shipments":[{"amount":[2],"pickup":{"id":1,"location_index":1},"delivery":{"id":2,"location_index":0}}],
"matrices":{"truck":{"distances":[[9,1500],[2500,9]],"durations":[[9,90],[120,9]]}}}`
	vroomSolution = `{"code":0,"unassigned":[{"id":2}],"routes":[{"vehicle":7,"steps":[
{"type":"start"},{"type":"job","id":1,"setup":30,"service":60},{"type":"pickup","id":1}]}]}`
)

func TestVROOMOpenRouteWithDistances(t *testing.T) {
	batch := mustRead(t, Input{Routes: *file("in.json", vroomInput), Solution: file("out.json", vroomSolution)}, Options{})
	route := batch.Routes[0]
	equal(t, outline(batch.Routes), "7: depot-0 > 1 pickup-1")
	equal(t, route.Vehicle+" "+route.Stops[0].Name+" "+amounts(route.Stops[0]), "truck Acme 4 - 1.5 0")
	equal(t, legs(batch.Matrix), "1>depot-0:2.5/2 1>pickup-1:0/0 depot-0>1:1.5/1.5 depot-0>pickup-1:1.5/1.5 pickup-1>1:0/0 pickup-1>depot-0:2.5/2")
	wantNotice(t, batch.Notices, "unassigned (1)")
}

func TestVROOMProblems(t *testing.T) {
	for _, c := range []struct{ input, solution, want string }{
		{vroomInput, `{"code":2,"error":"Invalid profile"}`, `VROOM reported error 2 ("Invalid profile")`},
		{vroomInput, vroomInput, "one of each"},
		{vroomInput, "Route #1: 1", "the file is not JSON"},
		{vroomInput, `{"routes":[]}`, "no route has a stop"},
		{vroomInput, replaced(vroomSolution, `"vehicle":7`, `"vehicle":"7"`), `out.json row 1, column "routes.vehicle"`},
		{vroomInput, replaced(vroomSolution, `"vehicle":7`, `"vehicle":8`), "vehicle 8 is not in in.json"},
		{vroomInput, replaced(vroomSolution, `"job","id":1`, `"job","id":5`), `"vehicle 7, step 2": job 5 is not in in.json`},
		{vroomInput, replaced(vroomSolution, `{"type":"start"},`, ""), "vehicle 7 has no start"},
		{vroomInput, replaced(vroomSolution, `"setup":30`, `"location":[10,100]`), "100 is not a latitude"},
		{vroomInput, replaced(vroomSolution, `"setup":30`, `"location":[null,10]`), "only half there"},
		{"// plan\n" + vroomInput, vroomSolution, "in.json row 1: the JSON is broken"},
		{replaced(vroomInput, `"start_index":0`, `"start_index":2`), vroomSolution, `"depot-2" has no index among the 2`},
		{replaced(vroomInput, "Acme", `\u0000`), vroomSolution, "control character"},
	} {
		_, err := ReadRoutes(t.Context(), Input{Routes: *file("in.json", c.input), Solution: file("out.json", c.solution)}, Options{})
		wantProblem(t, err, c.want)
	}
}

// vroomDay is a solution whose one vehicle does some jobs, each given as the rest of its JSON.
func vroomDay(jobs ...string) Input {
	text := `{"routes":[{"vehicle":1,"steps":[{"type":"start","location":[5,52]}`
	for i, job := range jobs {
		text += fmt.Sprintf(`,{"type":"job","id":%d,"service":300,%s}`, len(jobs)-i, job)
	}
	return stopList(text + `]}]}`)
}

func TestVROOMTasksAtOnePlace(t *testing.T) {
	const here, there = `"location":[5.1,52]`, `"location":[5.2,52]`
	named := func(where, description string) string { return where + `,"description":"` + description + `"` }
	lasting := Options{LastingIDs: true}
	for name, c := range map[string]struct {
		in      Input
		options Options
		want    string
	}{
		"nameless":        {vroomDay(here, here, there), Options{}, "2 10|1 5"},
		"orders":          {vroomDay(named(here, "Acme (order #17)"), named(here, "Order SO-18: Acme")), lasting, "Acme 52,5.1 10"},
		"neighbours":      {vroomDay(named(here, "Shop 1"), named(here, "Shop 2")), Options{}, "2 5|1 5"},
		"branches":        {vroomDay(named(here, "Acme"), named(there, "Acme")), lasting, "Acme 52,5.1 5|Acme 52,5.2 5"},
		"coming back":     {vroomDay(here, there, here), lasting, "52,5.1 10|52,5.2 5"},
		"the ids do last": {vroomDay(here, here), Options{LastingIDs: true, Columns: columns("location", "id")}, "2 5|1 5"},
	} {
		t.Run(name, func(t *testing.T) {
			var stops []string
			for _, stop := range mustRead(t, c.in, c.options).Routes[0].Stops {
				stops = append(stops, stop.ID+" "+stop.ServiceMinutes.String())
			}
			equal(t, strings.Join(stops, "|"), c.want)
		})
	}
}

func TestVROOMTimesDependOnTheVehicle(t *testing.T) {
	route := mustRead(t, stopList(`{"vehicles":[{"id":1,"type":"big","speed_factor":0.8,"start":[5,52],"steps":[{"type":"job","id":1},{"type":"job","id":2}]}],"jobs":[
		{"id":1,"location":[5.1,52],"setup":60,"setup_per_type":{"big":600},"service":120,"service_per_type":{"small":1},"amount":[9],"delivery":[4]},
		{"id":2,"location":[5.1,52],"setup":6000,"service_per_type":{"big":180},"amount":[3]}]}`), Options{}).Routes[0]
	equal(t, route.SpeedFactor, 0.8)
	equal(t, amounts(route.Stops[0]), "7 - 15 0")
}

func TestVROOMStepsOwnDistances(t *testing.T) {
	in := vroomDay(`"location":[5.1,52],"distance":8000,"duration":600`, `"location":[5.2,52],"distance":17000,"duration":1320`)
	batch := mustRead(t, in, Options{})
	equal(t, ownLegs(batch.Routes), "none")
	wantNotice(t, batch.Notices, "--column odometer=distance")
	equal(t, ownLegs(mustRead(t, in, Options{Columns: columns("odometer", "distance")}).Routes), "depot-52,5 8/10 2 9/12 1")
}
