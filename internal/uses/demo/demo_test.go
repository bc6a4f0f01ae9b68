package demo

import (
	"maps"
	"reflect"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// generate returns a distributor and its last week. The weeks cross the end of a year that has 53.
func generate(t *testing.T) (Distributor, model.Week) {
	t.Helper()
	last, err := model.ParseWeek("2027-W03")
	if err != nil {
		t.Fatal(err)
	}
	return Generate(last), last
}

// visits counts each location's deliveries in a week.
func visits(d Distributor, week model.Week) map[string]int {
	counts := map[string]int{}
	for _, route := range d.Routes {
		if route.Date.Week() == week {
			for _, stop := range route.Stops {
				counts[stop.ID]++
			}
		}
	}
	return counts
}

func TestGenerateRepeatsItself(t *testing.T) {
	d, last := generate(t)
	if !reflect.DeepEqual(d, Generate(last)) {
		t.Error("two calls differ")
	}
}

func TestRoutesAreFitToImport(t *testing.T) {
	d, last := generate(t)
	routes := map[string]bool{}
	locations := map[string]model.Location{}
	weeks := map[model.Week]bool{}
	for _, route := range d.Routes {
		key := route.Date.String() + " " + route.ID
		if routes[key] {
			t.Errorf("%s is there twice", key)
		}
		routes[key] = true
		weeks[route.Date.Week()] = true
		if _, problems := roads.Check(route, nil); problems != nil {
			t.Errorf("%s: %v", key, problems)
		}
		if card, err := model.RateCards(d.Rates).For(route.Date, route.Vehicle); err != nil || card.Validate() != nil {
			t.Errorf("%s has no valid rate card: %v", key, err)
		}
		onRoute := map[string]bool{}
		for _, stop := range route.Stops {
			earlier, seen := locations[stop.ID]
			if onRoute[stop.ID] || (seen && earlier != stop.Location) {
				t.Errorf("%s repeats or changes %s", key, stop.ID)
			}
			onRoute[stop.ID] = true
			locations[stop.ID] = stop.Location
		}
	}
	if len(weeks) != Weeks || !weeks[last] || !weeks[last.AddWeeks(1-Weeks)] {
		t.Errorf("the weeks are %v", weeks)
	}
	if n := len(locations); n < 200 || n > 500 {
		t.Errorf("%d shops are not a few hundred", n)
	}
}

func TestMostRoutesAreMidSizedAndAFewNeedSampling(t *testing.T) {
	d, _ := generate(t)
	var usual, long int
	for _, route := range d.Routes {
		switch n := len(route.Stops); {
		case n > 20:
			long++
		case 10 <= n && n <= 18:
			usual++
		}
	}
	if 10*usual < 8*len(d.Routes) || long == 0 || long > Weeks {
		t.Errorf("of %d routes, %d have 10 to 18 stops and %d more than 20", len(d.Routes), usual, long)
	}
}

func TestCustomersComeGoAndChangeButMostStay(t *testing.T) {
	d, last := generate(t)
	// Taking the most visits in three weeks keeps a skipped order from counting as a change.
	habits := func(from model.Week) map[string]int {
		most := map[string]int{}
		for i := range 3 {
			for id, n := range visits(d, from.AddWeeks(i)) {
				most[id] = max(most[id], n)
			}
		}
		return most
	}
	early := habits(last.AddWeeks(1 - Weeks))
	late := habits(last.AddWeeks(-2))
	all := maps.Clone(early)
	maps.Copy(all, late)
	var joined, left, changed, same int
	for id := range all {
		switch {
		case early[id] == 0:
			joined++
		case late[id] == 0:
			left++
		case early[id] != late[id]:
			changed++
		default:
			same++
		}
	}
	if min(joined, left, changed) < 5 || 4*same < 3*len(all) {
		t.Errorf("%d joined, %d left, %d changed frequency and %d stayed the same", joined, left, changed, same)
	}
}
