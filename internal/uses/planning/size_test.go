package planning_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/planning"
)

func TestAFleetThatWouldFillTheMemoryIsRefused(t *testing.T) {
	var rows, vehicles, jobs []string
	for i := range 1001 {
		rows = append(rows, fmt.Sprintf("S%d,%[1]d,1,D%[1]d,%[1]d,0", i))
		jobs = append(jobs, fmt.Sprintf(`{"id": %d, "location": [4.%04[1]d, 50.1]}`, i))
	}
	for i := range 100 {
		vehicles = append(vehicles, fmt.Sprintf(`{"id": %d, "start": [4, 50], "speed_factor": 1.%02[1]d}`, i))
	}
	vroom := fmt.Sprintf(`{"vehicles": [%s], "jobs": [%s]}`, strings.Join(vehicles, ","), strings.Join(jobs, ","))

	for want, in := range map[string]ingest.Input{
		"has 1,001 depots":     fixture.Stops(table("location,x,y,depot,depot_x,depot_y", rows...)),
		"100 different speeds": {Routes: *fixture.File("input.json", vroom)},
	} {
		_, err := newPlanner().PlanFile(t.Context(), request(in, planning.Options{}))
		if !errors.Is(err, model.ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
