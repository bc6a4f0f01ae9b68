package ingest

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/model"
)

func mustReadOrders(t *testing.T, in Input, opts Options) Orders {
	t.Helper()
	orders, err := ReadOrders(t.Context(), in, opts)
	must(t, err)
	return orders
}

// orderLines writes the depots on one line, and then each order with whatever it has.
func orderLines(orders Orders) string {
	var depots []string
	for _, depot := range orders.Depots {
		depots = append(depots, strings.TrimSuffix(depot.ID+" "+depot.Hours.String(), " any time"))
	}
	lines := []string{strings.Join(depots, ", ")}
	for _, o := range orders.Orders {
		parts := []string{o.Date.String(), o.ID, orBlank(o.Quantity), o.Window.String(), "@" + o.Depot, strings.Join(o.Vehicles, "/")}
		for _, size := range o.Sizes {
			parts = append(parts, size.Dimension+"="+size.Amount.String())
		}
		isBlank := func(part string) bool { return slices.Contains([]string{"", "-", "any time", "@"}, part) }
		lines = append(lines, strings.Join(slices.DeleteFunc(parts, isBlank), " "))
	}
	return strings.Join(lines, "\n")
}

func TestOrderLists(t *testing.T) {
	for name, c := range map[string]struct {
		text, want, notice string
		opts               Options
	}{
		"one depot for several dates": {
			text: "date,type,location,x,y,quantity,opens,closes\n,depot,DC,0,0,,6:00,18:00\n2026-12-14,,A,1,0,2,,\n2026-12-15,,A,1,0,3,,",
			want: "DC 06:00-18:00\n2026-12-14 A 2\n2026-12-15 A 3",
		},
		"a row that is there twice": {
			text: "type,location,x,y,quantity\ndepot,DC,0,0,\n,A,1,0,2\n,B,2,0,2\n,A,1,0,2",
			want: "DC\nA 4\nB 2", notice: "the same as row 3",
		},
		"an unmarked depot without a date": {
			text: "date,location,x,y,quantity\n,HQ,0,0,\n2026-12-14,A,1,0,2",
			want: "HQ\n2026-12-14 A 2", notice: "it is the first row",
		},
		"a depot that is dated like the first order": {
			text: "Scheduled,type,location,x,y\n2026-12-14,depot,DC,0,0\n2026-12-14,stop,A,1,0\n2026-12-15,stop,B,2,0",
			want: "DC\n2026-12-14 A\n2026-12-15 B", notice: "the orders' dates",
		},
		"the date that is asked for, and not that of the order": {
			text: "Order Date,Requested Date,type,location,x,y\n,,depot,DC,0,0\n2026-12-01,2026-12-14,stop,A,1,0\n2026-12-02,2026-12-15,stop,B,2,0",
			want: "DC\n2026-12-14 A\n2026-12-15 B", notice: "the orders' dates",
		},
		"only the date of the order": {
			text: "Order Date,type,location,x,y\n,depot,DC,0,0\n2026-12-01,stop,A,1,0\n2026-12-02,stop,B,2,0",
			want: "DC\nA\nB", notice: "all orders are for one day",
		},
		"several depots, by id or name, or any": {
			text: "type,location,name,depot,x,y\ndepot,N,North,,0,9\ndepot,S,South,,0,0\nstop,A,,S,1,0\nstop,B,,North,2,0\nstop,C,,,3,0",
			want: "N, S\nA @S\nB @N\nC",
		},
		"--depot chooses among them": {
			text: "type,location,depot,x,y\ndepot,N,,0,9\ndepot,S,,0,0\nstop,A,S,1,0\nstop,C,,3,0", opts: Options{Depot: "N"},
			want: "N, S\nA @S\nC @N",
		},
		"a depot for each date": {
			text: "date,type,location,x,y\n2026-12-14,depot,N,0,9\n2026-12-14,stop,A,1,0\n2026-12-15,depot,S,0,0\n2026-12-15,stop,A,1,0",
			want: "N, S\n2026-12-14 A @N\n2026-12-15 A @S", notice: "serves that day",
		},
		"depots in columns": {
			text: "location,x,y,depot,depot_x,depot_y\nA,1,0,N,0,9\nB,2,0,S,0,0\nC,3,0,N,0,9",
			want: "N, S\nA @N\nB @S\nC @N",
		},
		"depots by position alone": {
			text: "location,lat,lon,Depot Lat,Depot Lon\nA,52.5,13.4,52.4,13.3\nB,52.6,13.4,52.7,13.3",
			want: "depot-52.4,13.3, depot-52.7,13.3\nA @depot-52.4,13.3\nB @depot-52.7,13.3",
		},
		"--depot as a position": {
			text: "location,lat,lon,quantity\nA,52.5,13.4,1", opts: Options{Depot: "52.4,13.3"},
			want: "depot-52.4,13.3\nA 1 @depot-52.4,13.3",
		},
		"--depot as a row": {
			text: "location,x,y,window\nA,1,0,\nHQ,0,0,6-18", opts: Options{Depot: "HQ"},
			want: "HQ 06:00-18:00\nA @HQ",
		},
		"the file's depot wins": {
			text: "type,location,x,y\ndepot,DC,0,0\nstop,A,1,0", opts: Options{Depot: "HQ"},
			want: "DC\nA", notice: "wins over --depot",
		},
		"a row that is called a depot": {
			text: "location,x,y,quantity\nA,1,0,2\nDepot,0,0,\nB,2,0,3",
			want: "Depot\nA 2\nB 3", notice: "it is called one",
		},
		"Solomon's columns": {
			text: "CUST NO.,X,Y,DEMAND,READY TIME,DUE DATE,SERVICE TIME\n0,40,50,0,0,1236,0\n1,45,68,10,912,967,90",
			opts: Options{Columns: map[string]string{"location": "CUST NO."}},
			want: "0 until 20:36\n1 10 15:12-16:07", notice: "it is the first row",
		},
		"classes": {
			text: "type,location,x,y,vehicle\ndepot,DC,0,0,\nstop,A,1,0,van\nstop,B,2,0,van; bike\nstop,C,3,0,any\nstop,D,4,0,van",
			want: "DC\nA van\nB bike/van\nC\nD van",
		},
		"lines of one order": {
			text: "type,location,x,y,quantity,weight,window,vehicle\ndepot,DC,0,0,,,,\nstop,A,1,0,2,10,8-12,van;bike\nstop,B,2,0,1,,,\n" +
				"stop,A,1,0,3,5,10-14,van\nstop,A,1,0,-1,,,",
			want: "DC\nA 4 10:00-12:00 van weight=15\nB 1",
		},
		"two visits": {
			text: "type,location,x,y,quantity,window\ndepot,DC,0,0,,\nstop,A,1,0,2,14-16\nstop,A,1,0,3,8-10\nstop,A,1,0,1,",
			want: "DC\nA 2 14:00-16:00\nA 4 08:00-10:00", notice: "2 orders",
		},
		"routes, with what is on none": {
			text: "route,type,location,x,y,vehicle\nR1,depot,N,0,9,van\nR1,stop,A,1,0,van\nR2,depot,S,0,0,\nR2,stop,B,2,0,\n" +
				"Unassigned,stop,C,3,0,\n,stop,D,4,0,",
			want: "N, S\nA @N\nB @S\nC\nD", notice: "routes, which are ignored",
		},
		"routes with no depot marked": {
			text: "route,location,x,y,quantity\nR1,HQ,0,0,\nR1,A,1,0,1\nR1,HQ,0,0,\nR2,HQ,0,0,\nR2,B,2,0,2",
			want: "HQ\nA 1\nB 2", notice: "routes, which are ignored",
		},
		"a log of legs": {
			text: "route,from,to,km\nR1,DC,A,3\nR1,A,B,4\nR1,B,DC,5",
			want: "DC\nA @DC\nB @DC", notice: "routes, which are ignored",
		},
	} {
		t.Run(name, func(t *testing.T) {
			orders := mustReadOrders(t, stopList(c.text), c.opts)
			equal(t, orderLines(orders), c.want)
			wantNotice(t, orders.Notices, c.notice)
		})
	}
}

func TestBadOrderLists(t *testing.T) {
	for text, problem := range map[string]string{
		"location,x,y,quantity\nA,1,0,2\nB,2,0,3":                                        "the file has no depot",
		"type,location,x,y\ndepot,DC,0,0":                                                "the file has no orders",
		"date,type,location,x,y\n2026-12-14,depot,DC,0,0\n,stop,A,1,0":                   `row 3, column "date": the date is missing`,
		"type,location,x,y,quantity\ndepot,DC,0,0,\nstop,A,1,0,-2":                       `the quantity of "A" comes to -2`,
		"type,location,x,y,quantity,weight\ndepot,DC,0,0,,\nstop,A,1,0,1,5\n,B,2,0,1,5x": `row 4, column "weight"`,
		"type,location,x,y,depot\ndepot,DC,0,0,\nstop,A,1,0,dc":                          "spell them alike",
		"type,location,x,y\ndepot,DC,0,0\nstop,A,1,0\nstop,A,2,0":                        `location "A" is at 2,0 here`,
		"type,location,x,y,window\ndepot,DC,0,0,6-9\ndepot,DC,0,0,12-18\nstop,A,1,0,":    "the same hours",
	} {
		_, err := ReadOrders(t.Context(), stopList(text), Options{})
		wantProblem(t, err, problem)
	}
}

func TestAnOrderHasAllThatAStopHas(t *testing.T) {
	in := stopList("type;location;name;customer;lat;lon;Menge;Umsatz;COGS;Service (s);fees\ndepot;DC;;;52,4;13,3;;;;;\n" +
		"stop;007;Café;Acme;52,5;13,4;2;1.200,50 €;900;600;1,5\nstop;007;;;;;3;100;50;300;2")
	order := mustReadOrders(t, in, Options{}).Orders[0]
	equal(t, fmt.Sprint(order.Stop), fmt.Sprint(mustRead(t, in, Options{}).Routes[0].Stops[0]))
	equal(t, amounts(order.Stop)+" "+orBlank(order.Goods), "5 1300.5 10 3.5 950")
}

// The fewest visits for some windows are the fewest times that hit them all, which brute force finds.
func TestRowsMakeTheFewestOrdersInAnyOrder(t *testing.T) {
	const hours = 8
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		var rows []string
		var masks []int
		for i := range 5 {
			opens := random.IntN(hours)
			closes := opens + random.IntN(min(3, hours-opens))
			rows = append(rows, fmt.Sprintf("stop,A,1,0,%d,%d:00-%d:00", 1<<i, 13+opens, 13+closes))
			masks = append(masks, 1<<(closes+1)-1<<opens)
		}
		fewest := hours
		for times := range 1 << hours {
			if !slices.ContainsFunc(masks, func(mask int) bool { return mask&times == 0 }) {
				fewest = min(fewest, bits.OnesCount(uint(times)))
			}
		}
		read := func() []string {
			random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
			in := stopList("type,location,x,y,quantity,window\ndepot,DC,0,0,,\n" + strings.Join(rows, "\n"))
			return slices.Sorted(slices.Values(strings.Split(orderLines(mustReadOrders(t, in, Options{})), "\n")[1:]))
		}
		orders := read()
		equal(t, len(orders), fewest)
		equal(t, fmt.Sprint(read()), fmt.Sprint(orders))
	}
}

func TestOrdersWithAMatrix(t *testing.T) {
	const orders = "type,location\ndepot,DC\nstop,A\nstop,B"
	got := mustReadOrders(t, withMatrix(orders, file("m.csv", "km,DC,A\nDC,0,3\nA,4,0")), Options{})
	equal(t, got.Distances.Kind, model.FromMatrix)
	equal(t, legs(got.Matrix), "A>DC:4 DC>A:3")
	equal(t, len(got.Orders), 2)
	wantNotice(t, got.Notices, `"B" is not in m.csv, so no route can reach it`)

	for matrix, problem := range map[string]string{
		"km,A,B\nA,0,3\nB,4,0":                  `location "DC" is not in m.csv`,
		"km,DC,A,b\nDC,0,3,5\nA,3,0,4\nb,5,4,0": "spell them alike",
	} {
		_, err := ReadOrders(t.Context(), withMatrix(orders, file("m.csv", matrix)), Options{})
		wantProblem(t, err, problem)
	}
}

func TestWarningsWaitForTheRouteThatServesThePlace(t *testing.T) {
	orders := mustReadOrders(t, stopList("type,location,lat,lon\ndepot,DC,52.4,13.3\nstop,A,52.5,13.4\nstop,B,52.6,13.4\nstop,C,13.4,52.5"), Options{})
	warningsOf := func(order model.Order) string {
		route := model.Route{Start: orders.Depots[0].Location, Stops: []model.Stop{order.Stop}}
		orders.Warnings.Attach(&route)
		return strings.Join(route.Warnings, " ")
	}
	equal(t, warningsOf(orders.Orders[0]), "")
	equal(t, strings.Contains(warningsOf(orders.Orders[2]), `km from its depot "DC"`), true)
}

func TestLacksRoutes(t *testing.T) {
	const instance = "DIMENSION: 2\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\nDEMAND_SECTION\n1 0\n2 1\n"
	for text, want := range map[string]bool{
		"location,x,y,quantity\nA,1,0,2\nB,2,0,3":                                    true,
		"route,type,location,x,y\n,depot,DC,0,0\nUnassigned,stop,A,1,0":              true,
		"#,location,x,y\n1,DC,0,0\n2,A,1,0":                                          true,
		"type,location,x,y,vehicle\ndepot,DC,0,0,\n,A,1,0,van\n,B,2,0,van\n,C,3,0,b": true,
		instance: true,
		"route,type,location,x,y\nR1,depot,DC,0,0\nR1,stop,A,1,0":                       false,
		"seq,location,x,y\n0,DC,0,0\n1,A,1,0":                                           false,
		"location,x,y\nDC,0,0\nA,1,0\nDC,0,0":                                           false,
		"location,x,y,arrival\nDC,0,0,8:00\nA,1,0,9:00":                                 false,
		"driver,location,x,y,depot\nAl,A,1,0,DC\nAl,B,2,0,DC\nBo,C,3,0,DC\nBo,D,4,0,DC": false,
		"from,to,km\nDC,A,3\nA,B,4\nB,DC,5":                                             false,
		"{":                                                                             false,
		"":                                                                              false,
	} {
		if got := LacksRoutes(t.Context(), stopList(text), Options{}); got != want {
			t.Errorf("got %v for\n%s", got, text)
		}
	}
}

func TestAnOrderListIsStillARouteForEachDay(t *testing.T) {
	batch := mustRead(t, windowList("window", "8-12|9-13"), Options{})
	equal(t, outline(batch.Routes), "2026-12-14 1: DC > S0 S1 > DC")
	wantNotice(t, batch.Notices, "--plan")
}
