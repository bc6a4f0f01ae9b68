package api_test

import (
	"net/http"
	"testing"
)

func TestWhatIfsGiveProfitsAndSayWhatTheyAssume(t *testing.T) {
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload("/imports", "file", `date,route,type,location,customer,x,y,revenue,service_minutes
2026-12-14,R1,depot,DC,,0,0,,
2026-12-14,R1,stop,S1,Acme,100,0,480,12
2026-12-14,R1,stop,S2,Birch,105,0,200,12
`).want(http.StatusCreated)
	c.compute("2026-W51", "")

	c.json("PUT /scenarios/lose", `{"remove": ["Birch"]}`).want(http.StatusOK)
	const lose = `{"week": "2026-W51", "scenario": "lose"`
	c.json("POST /what-ifs", lose+`}`).want(http.StatusOK, `"profit_change":"-190.00","margin_kind":"before_goods","outdated":false`)
	c.json("POST /what-ifs", lose+`, "gross_margin": 25}`).want(http.StatusOK, `"profit_change":"-40.00","margin_kind":"stated_goods"`)
	c.get("/weeks/2026-W51/scenarios?name=lose&gross_margin=25").want(http.StatusOK, `"profit_change":"-40.00"`)

	c.get("/weeks/2026-W51/grid?size=1").want(http.StatusOK, `"service_minutes":12`, "usual time")
	c.get("/weeks/2026-W51/grid?size=1&service_minutes=0").want(http.StatusOK, `"service_minutes":0`)

	ranking := c.upload("/weeks/2026-W51/rankings?gross_margin=25", "file", "location,x,y,revenue\nP,50,0,80\n")
	c.waitForTask(ranking).want(http.StatusOK, `"marginal_margin":"20.00"`, `"service_minutes":"12","service_minutes_assumed":true`, `"outdated":false`)

	c.SetRates("2026-06-01", "2")
	const outdated = `"outdated":true,"outdated_by":["rates"]`
	c.json("POST /what-ifs", lose+`}`).want(http.StatusOK, outdated)
	for _, path := range []string{"/rankings/1", "/weeks/2026-W51/grid?size=1", "/weeks/2026-W51/scenarios?name=lose"} {
		c.get(path).want(http.StatusOK, outdated)
	}
}

func TestAReplanIsATask(t *testing.T) {
	c := newClient(t)
	c.json("POST /rate-cards", rates).want(http.StatusCreated)
	c.upload("/imports", "file", `date,route,type,location,x,y,quantity,service_minutes,window
2026-12-14,R1,depot,DC,0,0,,,
2026-12-14,R1,stop,A,30,0,5,30,08:00-08:10
2026-12-14,R2,depot,DC,0,0,,,
2026-12-14,R2,stop,B,31,0,5,30,08:00-08:10
`).want(http.StatusCreated)
	c.compute("2026-W51", "")

	c.json("PUT /scenarios/wider", `{"windows": [{"id": "B", "window": "8am-4pm"}]}`).want(http.StatusOK, `"window":"08:00-16:00"`)
	const wider = `{"week": "2026-W51", "scenario": "wider"`
	c.json("POST /what-ifs", wider+`}`).want(http.StatusOK, `"change":"0.00"`)
	c.json("POST /what-ifs", wider+`, "effort": 2}`).want(http.StatusUnprocessableEntity, "are for a replan")
	c.json("POST /what-ifs", `{"week": "2026-W51", "windows": [{"id": "B", "window": "soon"}]}`).want(http.StatusUnprocessableEntity, "not a window")
	c.json("POST /replans", wider+`}`).want(http.StatusUnprocessableEntity, "capacity")
	c.json("POST /replans", wider+`, "capacity": ["10"], "effort": 11}`).want(http.StatusUnprocessableEntity, "at most 10")

	replan := c.json("POST /replans", wider+`, "capacity": ["10"], "effort": 0.01}`)
	c.waitForTask(replan).want(http.StatusOK, `"change":"-60.00"`, `"planner_gain":"0.00"`, `"planned":true`, `"outdated":false`)
	c.SetRates("2026-06-01", "2")
	c.get("/replans/1").want(http.StatusOK, `"outdated":true`)
}
