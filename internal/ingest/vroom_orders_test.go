package ingest

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"fairmile/internal/model"
)

func TestVROOMExamplesAsOrders(t *testing.T) {
	const depot = "depot-48.71764,2.35044"
	// The hours begin at 08:00 UTC, which is 10:00 in Paris.
	first := mustReadList(t, Input{Routes: *reference(t, "vroom/example_1.json")}, Options{Zone: time.FixedZone("Paris", 2*3600)})
	equal(t, demandsOf(first), "1 1 5 660..720 by [1]|2 1 5 by [1]|5 1 5|6 1 5|4 1 5 never|3 1 5 never")
	equal(t, groupsOf(first), replaced("x1 [1] D>D holds 4 600..840\nx1 [2] D>D holds 4 600..835", "D", depot))
	equal(t, first.Orders[0].Date.String(), "2020-09-18")
	for _, notice := range []string{"hours end 5 minutes sooner", "pickup 4 and delivery 3 are left unserved", "what it collects"} {
		wantNotice(t, first.Notices, notice)
	}

	second := mustReadList(t, Input{Routes: *reference(t, "vroom/example_2.json")}, Options{})
	equal(t, demandsOf(second)+" "+groupsOf(second), "1414 - 0|1515 - 0 x1 [0] depot-0>depot-3")
	leg, _ := second.Matrix.Leg("1515", "depot-3")
	equal(t, fmt.Sprintf("%v %.0f %v %v", leg.Km, 60*leg.Minutes, second.Unitless, second.Distances), "1102 1102 true matrix")

	third := mustReadList(t, Input{Routes: *reference(t, "vroom/example_3.json")}, Options{})
	equal(t, groupsOf(third), replaced("x2 [1 2] D>D holds 4 480..660", "D", depot))
	equal(t, demandsOf(third), "1 2 5|2 2 5|3 1 5 480..600|4 1 5 480..600|5 3 5|6 1 5 480..600")
	wantNotice(t, third.Notices, "planned afresh")

	solved := mustReadList(t, Input{Routes: *reference(t, "vroom/example_3_sol.json")}, Options{})
	equal(t, len(solved.Orders), 6)
}

// vroomOrders is an input whose vehicles and jobs are each given as the rest of their JSON. Ids count from 1.
func vroomOrders(vehicles, jobs []string, more string) Input {
	list := func(items []string, place func(int) string) string {
		var objects []string
		for i, item := range items {
			objects = append(objects, strings.TrimSuffix(fmt.Sprintf(`{"id":%d,%s,%s`, i+1, place(i+1), item), ",")+"}")
		}
		return strings.Join(objects, ",")
	}
	start := func(int) string { return `"start":[5,52]` }
	location := func(id int) string { return fmt.Sprintf(`"location":[5.%d,52]`, id) }
	return stopList(`{"vehicles":[` + list(vehicles, start) + `],"jobs":[` + list(jobs, location) + `]` + more + `}`)
}

func TestVROOMVehiclesAndJobs(t *testing.T) {
	type items = []string
	const shipment = `,"shipments":[{"amount":[3],"pickup":{"id":8,"location":[5,52]},"delivery":{"id":9,"location":[5.9,52],"service":60}}]`
	for name, c := range map[string]struct {
		vehicles, jobs             items
		more, groups, want, notice string
	}{
		"dimensions": {
			vehicles: items{`"capacity":[9,20]`}, jobs: items{`"delivery":[1,2],"setup":30,"service":60`, `"amount":[3,4]`},
			groups: "x1 [1] D> holds 9 amount2=20", want: "1 1 1.5 amount2=2|2 3 0 amount2=4",
		},
		"no room": {
			vehicles: items{`"capacity":[0]`, `"capacity":[5]`}, jobs: items{`"delivery":[1]`, `"delivery":[0]`},
			groups: "x1 [1] D>\nx1 [2] D> holds 5", want: "1 1 0 by [2]|2 0 0",
		},
		"skills keep the class": {
			vehicles: items{`"type":"van","skills":[1,7]`, `"type":"van"`, `"type":"van","skills":[1]`},
			jobs:     items{`"skills":[1]`, ``, `"skills":[1,2]`},
			groups:   "van x2 [1 3] D>\nvan x1 [2] D>", want: "1 - 0 by [1]|2 - 0|3 - 0 never",
		},
		"relative times": {
			vehicles: items{`"time_window":[21600,4294967295]`}, jobs: items{`"time_windows":[[28800,43230]]`},
			groups: "x1 [1] D> 360..", want: "1 - 0 480..720.5",
		},
		"only the jobs have dates": {
			vehicles: items{``}, jobs: items{`"time_windows":[[1797235200,1797300000]]`, `"time_windows":[[0,1797235200]]`},
			groups: "x1 [1] D>", want: "1 - 0 480..1560|2 - 0 0..480", notice: "the first on 2026-12-14",
		},
		"several windows": {
			vehicles: items{`"time_window":[28800,61200]`}, jobs: items{`"time_windows":[[0,30000],[36000,43200],[50400,54000]]`},
			groups: "x1 [1] D> 480..1020", want: "1 - 0 600..720", notice: "takes the widest, 10:00-12:00",
		},
		"max_tasks": {
			vehicles: items{`"max_tasks":2`, `"max_tasks":0`}, jobs: items{``},
			groups: "x1 [1] D> tasks=2\nx1 [2] D> tasks=0", want: "1 - 0 tasks=1 by [1]",
		},
		"max_travel_time": {
			vehicles: items{`"max_travel_time":5400`}, jobs: items{``}, groups: "x1 [1] D> shift 90", want: "1 - 0", notice: "whole time",
		},
		"costs": {
			vehicles: items{`"costs":{"fixed":50,"per_km":2,"per_hour":0}`, ``}, jobs: items{`"service":60`},
			groups: "x1 [1] D> costs 50+2/km+0/h\nx1 [2] D> costs 0+0/km+3600/h", want: "1 - 1", notice: "differs from VROOM's",
		},
		"times by type": {
			vehicles: items{`"type":"a"`, `"type":"b"`}, jobs: items{`"service":60,"service_per_type":{"b":120,"c":600}`},
			groups: "a x1 [1] D>\nb x1 [2] D>", want: "1 - 2", notice: "takes the longest",
		},
		"no start": {
			vehicles: items{`"start":null,"end":[5,52]`}, jobs: items{``}, groups: "x1 [1] D>D", want: "1 - 0", notice: "begins at its end",
		},
		"priority": {vehicles: items{``}, jobs: items{`"priority":9`}, groups: "x1 [1] D>", want: "1 - 0", notice: "priorities are left out"},
		"shipment from a depot": {
			vehicles: items{``, `"start":[6,52]`}, more: shipment, groups: "x1 [1] D>\nx1 [2] depot-52,6>", want: "9 3 1 by [1]",
		},
		"jobs at one place keep their ids": {
			vehicles: items{``}, jobs: items{``, `"location":[5.1,52]`}, groups: "x1 [1] D>", want: "1 - 0|2 - 0",
		},
	} {
		t.Run(name, func(t *testing.T) {
			list := mustReadList(t, vroomOrders(c.vehicles, c.jobs, c.more), Options{})
			equal(t, groupsOf(list), replaced(c.groups, "D", "depot-52,5"))
			equal(t, demandsOf(list), c.want)
			wantNotice(t, list.Notices, c.notice)
		})
	}
}

func TestVROOMOrdersToBeStoredHaveLastingIDs(t *testing.T) {
	in := vroomOrders([]string{``}, []string{`"description":"Acme, order 7"`, `"description":"Acme, order 8","location":[5.1,52]`}, "")
	list := mustReadList(t, in, Options{LastingIDs: true, Week: week("2026-W51")})
	equal(t, demandsOf(list), "Acme 52,5.1 - 0|Acme 52,5.1 - 0")
	equal(t, list.Orders[1].Customer+" "+list.Orders[1].Date.String(), "Acme 2026-12-14")
}

func TestVROOMMatricesForPlanning(t *testing.T) {
	const durations = `"durations":[[0,90],[120,0]]`
	for matrices, c := range map[string]struct{ legs, rates, notice string }{
		durations + `,"distances":[[0,1500],[2500,0]]`: {"1>D:2.5/2 D>1:1.5/1.5", "7+0/km+3600/h", ""},
		durations:                            {"1>D:120/2 D>1:90/1.5", "7+0/km+3600/h", "durations in seconds stand in"},
		durations + `,"costs":[[0,4],[5,0]]`: {"1>D:5/2 D>1:4/1.5", "7+1/km+0/h", "costs stand in"},
	} {
		vehicle := `"profile":"truck","start_index":0,"costs":{"fixed":7}`
		in := vroomOrders([]string{vehicle}, []string{`"location_index":1,"location":[5.01,52]`}, `,"matrices":{"truck":{`+matrices+`}}`)
		list := mustReadList(t, in, Options{})
		equal(t, legs(list.Matrix), replaced(c.legs, "D", "depot-52,5"))
		equal(t, groupsOf(list), "truck x1 [1] depot-52,5> costs "+c.rates)
		equal(t, list.Unitless, c.notice != "")
		wantNotice(t, list.Notices, c.notice)
	}
}

func TestVROOMInputsThatCannotBePlanned(t *testing.T) {
	const matrix = `,"matrix":[[0,1],[1,0]]`
	for _, c := range []struct{ vehicle, job, more, want string }{
		{`"max_distance":9000`, ``, ``, `"vehicle 1": the planner can't keep to max_distance`},
		{`"start":null`, ``, ``, "neither a start nor an end"},
		{`"time_window":[9,1]`, ``, ``, "time_window is [9 1]"},
		{`"time_window":[1797235200000,1797300000000]`, ``, ``, "is it in milliseconds?"},
		{`"capacity":[-1]`, ``, ``, "-1 is not an amount"},
		{`"speed_factor":9`, ``, ``, "speed factor 9"},
		{`"start_index":0,"costs":{"per_km":1}`, `"location_index":1`, matrix, "the matrix has no distances"},
		{`"start_index":0`, `"location_index":2`, matrix, `"1" has no index among the 2 of the matrix; give it one`},
		{``, `"time_windows":[28800,43200]`, ``, `"job 1": time_windows can't be read`},
		{``, `"time_windows":[[9,1]]`, ``, "time_windows can't be read"},
		{``, `"delivery":[1,-2]`, ``, "-2 is not an amount"},
		{``, `"location":null`, ``, "has no coordinates"},
		{``, `"id":null`, ``, "a job has no id"},
		{``, `"skills":"cold"`, ``, `column "jobs.skills"`},
		{``, ``, `,"jobs":[{"id":4},{"id":4}]`, "another job with this id"},
		{``, ``, `,"jobs":[]`, "nothing to plan"},
	} {
		_, err := ReadOrders(t.Context(), vroomOrders([]string{c.vehicle}, []string{c.job}, c.more), Options{})
		wantProblem(t, err, c.want)
	}
}

func TestSolvedVROOMRoutesKeepWindowsAndSizes(t *testing.T) {
	firstStop := func(job, step string) model.Stop {
		in := vroomOrders([]string{``}, []string{job}, "")
		in.Solution = file("out.json", `{"routes":[{"vehicle":1,"steps":[{"type":"start","location":[5,52]},{"type":"job","id":1`+step+`}]}]}`)
		return mustRead(t, in, Options{}).Routes[0].Stops[0]
	}
	const twoWindows = `"delivery":[1,2],"time_windows":[[600,1200],[3000,3600]]`
	equal(t, demandOf(firstStop(twoWindows, `,"arrival":2000,"waiting_time":1000`)), "1 1 0 amount2=2 50..60")
	equal(t, demandOf(firstStop(twoWindows, ``)), "1 1 0 amount2=2 10..20")
	// What a plan would be refused for doesn't stop a route from being costed.
	equal(t, demandOf(firstStop(`"delivery":[1,-2],"time_windows":"mornings"`, ``)), "1 1 0")

	in := Input{Routes: *reference(t, "vroom/example_1.json"), Solution: reference(t, "vroom/example_1_sol.json")}
	equal(t, mustRead(t, in, Options{}).Routes[0].Stops[0].Window.String(), "09:00-10:00")
}
