package study

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/adhoc"
	"fairmile/internal/uses/runs"
)

// GamesOfFile returns the game of each route in a file, with the notices from reading it.
func GamesOfFile(ctx context.Context, req adhoc.Request) ([]Game, []model.Problem, error) {
	loaded, notices, err := adhoc.Load(ctx, req)
	if err != nil {
		return nil, nil, err
	}
	games := make([]Game, len(loaded))
	for i, route := range loaded {
		games[i] = Game{Name: route.Route.ID, Game: route.Game.Game}
	}
	return games, notices, nil
}

// GamesOfWeek returns the game of each route in a week's current run.
func GamesOfWeek(ctx context.Context, s *store.Reader, distances runs.Distances, week model.Week) ([]Game, error) {
	run, err := s.FinishedRun(ctx, store.RunQuery{Week: week})
	if err != nil {
		return nil, err
	}
	tasks, err := s.RouteTasks(ctx, run.ID, nil)
	if err != nil {
		return nil, err
	}
	games := make([]Game, len(tasks))
	for i, task := range tasks {
		game, err := distances.RouteGame(ctx, task, run.Settings)
		if err != nil {
			return nil, err
		}
		games[i] = Game{Name: task.Route.ID, Game: game.Game}
	}
	return games, nil
}
