package ingest

import (
	"testing"

	"fairmile/internal/plan"
)

func TestVROOMExamplesWithCoordinates(t *testing.T) {
	want := replaced("2020-09-18 1: D > 1 2 5 > D\n2020-09-18 2: D > 6 4 3 > D", "D", "depot-48.71764,2.35044")
	for name, firstStop := range map[string]string{"vroom/example_1": "1 - 5 0", "vroom/example_3": "2 - 5 0"} {
		input, solution := reference(t, name+".json"), reference(t, name+"_sol.json")
		both := mustRead(t, Input{Routes: *input, Solution: solution}, Options{})
		equal(t, outline(both.Routes), want)
		equal(t, both.Routes[0].Stops[0].Position, plan.LatLon(48.701, 1.98935))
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
	input, solution := reference(t, "vroom/example_2.json"), reference(t, "vroom/example_2_sol.json")
	batch := mustRead(t, Input{Routes: *input, Solution: solution}, Options{})
	equal(t, outline(batch.Routes), "0: depot-0 > 1414 1515 > depot-3")
	equal(t, batch.Routes[0].Distances.Kind, plan.FromMatrix)
	places, cost := batch.Routes[0].Places(), 0.0
	for i, to := range places[1:] {
		leg, _ := batch.Matrix.Leg(places[i].ID, to.ID)
		cost += leg.Km
	}
	equal(t, cost, 5461) // the solution's own
	wantNotice(t, batch.Notices, "durations in seconds stand in for distances")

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
