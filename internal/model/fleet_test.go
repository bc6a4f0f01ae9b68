package model_test

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
	"time"

	"fairmile/internal/model"
)

func timeOfDay(t *testing.T, text string) (parsed model.TimeOfDay) {
	t.Helper()
	if err := parsed.UnmarshalText([]byte(text)); err != nil {
		t.Fatal(err)
	}
	return parsed
}

func TestAFleetWithoutLimitsForPlansKeepsItsDigest(t *testing.T) {
	fleet := model.Fleet{Limits: model.Limits{Capacity: 10}, Vehicles: map[string]model.Limits{"van": {LongestShift: time.Hour}}}
	released := model.NewHasher("fleet").Float(10).Int(0).Text("van").Float(0).Int(int64(time.Hour)).Sum()
	if fleet.Digest() != released {
		t.Error("the digest has changed")
	}
}

func TestEveryLimitIsDigestedComparedAndStored(t *testing.T) {
	seen := map[model.Digest]bool{model.Fleet{}.Digest(): true}
	for _, limits := range []model.Limits{
		{Count: 2},
		{Capacities: map[string]float64{"weight": 0}},
		{Capacities: map[string]float64{"weight": math.Inf(1)}},
		{EarliestStart: timeOfDay(t, "00:00")},
		{LatestEnd: timeOfDay(t, "00:00")},
		{LatestEnd: timeOfDay(t, "24:00")},
		{Depots: []string{"DC"}},
	} {
		for _, fleet := range []model.Fleet{{Limits: limits}, {Vehicles: map[string]model.Limits{"van": limits}}} {
			fleet = fleet.Finite()
			if seen[fleet.Digest()] || fleet.Equal(model.Fleet{}) {
				t.Errorf("%+v is taken for another fleet", fleet)
			}
			seen[fleet.Digest()] = true

			var stored model.Fleet
			text, err := json.Marshal(fleet)
			if err != nil || json.Unmarshal(text, &stored) != nil || stored.Digest() != fleet.Digest() {
				t.Errorf("%+v comes back as %+v, %v", fleet, stored, err)
			}
		}
	}
}

func TestAFleetsCountIsNeverMultipliedByItsClasses(t *testing.T) {
	fleet := model.Fleet{Limits: model.Limits{Count: 5}, Vehicles: map[string]model.Limits{"van": {}}}
	if fleet.Validate() != nil || fleet.For("van").Count != 5 || fleet.For("truck").Count != 0 {
		t.Errorf("got %+v and %+v", fleet.For("van"), fleet.For("truck"))
	}
	fleet.Vehicles["truck"] = model.Limits{}
	if err := fleet.Validate(); err == nil || !strings.Contains(err.Error(), "give each class its own count") {
		t.Errorf("got %v", err)
	}
}

func TestWorkingHoursMayEndOnTheNextDay(t *testing.T) {
	night := model.Limits{EarliestStart: timeOfDay(t, "22:00"), LatestEnd: timeOfDay(t, "6:00")}
	if got := night.Hours(); got != model.Between(22*model.Hour, 30*model.Hour) {
		t.Errorf("got %v", got)
	}
}
