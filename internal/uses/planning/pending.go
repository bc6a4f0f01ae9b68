package planning

import (
	"context"
	"errors"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/solve/vrp"
)

func clockText(minute float64) string { return fmt.Sprintf("%02d:%02d", int(minute)/60, int(minute)%60) }

func setCalls(route *model.Route, calls []model.Stop) { route.Stops = calls }

func solveVRP(context.Context, vrp.Problem, vrp.Options) (vrp.Plan, error) {
	return vrp.Plan{}, errors.New("the solver is not built in")
}
