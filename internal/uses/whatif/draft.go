package whatif

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/runs"
)

// draft is a week as a scenario changes it. Only one goroutine uses it.
type draft struct {
	*baseline
	atlas  *atlas
	solver *runs.Solver
	fleet  model.Fleet

	// lines starts as the baseline's, at the same indexes. New routes follow.
	lines []*line
	// repriced is what each stored route comes to at the scenario's rates, where those differ.
	repriced map[*store.Record]model.Split
	solved   map[*line]*solvedLine
	notes    []string
	// warned has the changed routes that look wrong.
	warned model.WarnedRoutes
}

// solvedLine is a line with its game and its cheapest trip.
type solvedLine struct {
	game *model.Game
	model.Cheapest
	// estimated is set where a leg that its matrix lacks was estimated.
	estimated bool
}

func (a Analyst) newDraft(b *baseline, legs *atlas) *draft {
	fleet, notes := b.fleet(a.Fleet)
	return &draft{
		baseline: b,
		atlas:    legs,
		solver:   a.Solver,
		fleet:    fleet,
		notes:    notes,
		lines:    slices.Clone(b.lines),
		repriced: map[*store.Record]model.Split{},
		solved:   map[*line]*solvedLine{},
	}
}

func (d *draft) note(note string) {
	if !slices.Contains(d.notes, note) {
		d.notes = append(d.notes, note)
	}
}

func (d *draft) game(ctx context.Context, l *line) (game *model.Game, estimated bool, err error) {
	legs, estimated, err := d.atlas.legs(ctx, l)
	if err != nil {
		return nil, false, err
	}
	game, err = model.NewGame(l.route, legs, l.card, d.run.Settings.SpeedKmh)
	return game, estimated, err
}

// solve finds a line's cheapest trip. A line without stops isn't driven, and costs nothing.
func (d *draft) solve(ctx context.Context, l *line) (*solvedLine, error) {
	if len(l.route.Stops) == 0 {
		return &solvedLine{}, nil
	}
	if s, ok := d.solved[l]; ok {
		return s, nil
	}
	s := &solvedLine{}
	var err error
	if s.game, s.estimated, err = d.game(ctx, l); err != nil {
		return nil, err
	}
	if s.Cheapest, err = s.game.Cheapest(ctx); err != nil {
		return nil, err
	}
	d.solved[l] = s
	return s, nil
}

// before is a stored route's split at the scenario's rates, with nobody added or removed.
func (d *draft) before(l *line) model.Split {
	if split, ok := d.repriced[l.record]; ok {
		return split
	}
	return l.record.Split
}

// held is the detour and adjustment that a line keeps, whoever joins or leaves it.
func (d *draft) held(l *line) model.Components {
	if l.record == nil || len(l.route.Stops) == 0 {
		return model.Components{}
	}
	return model.Components{Detour: d.before(l).Cost.Detour, Adjustment: d.before(l).Cost.Adjustment}
}

// cost is a line's whole cost.
func (d *draft) cost(ctx context.Context, l *line) (model.Money, error) {
	if l.asStored {
		return d.before(l).Cost.Total(), nil
	}
	s, err := d.solve(ctx, l)
	if err != nil {
		return 0, err
	}
	return s.Cost + d.held(l).Total(), nil
}

// extra is what one line costs over another.
func (d *draft) extra(ctx context.Context, l, over *line) (model.Money, error) {
	with, err := d.cost(ctx, l)
	if err != nil {
		return 0, err
	}
	without, err := d.cost(ctx, over)
	return with - without, err
}

// split splits a line by the run's own method and seed, so with the same random draws.
// Where its game is still the stored one, so are its shares.
func (d *draft) split(ctx context.Context, l *line, held model.Held) (model.Split, error) {
	s, ok := d.solved[l]
	if !ok {
		s = &solvedLine{}
		var err error
		if s.game, s.estimated, err = d.game(ctx, l); err != nil {
			return model.Split{}, err
		}
	}
	if s.estimated {
		d.note("Distances that the week's matrix or list of legs lacks are estimates: straight lines, stretched as that route's own legs are.")
	}
	settings := d.run.Settings
	if l.record != nil && len(l.route.Stops) == len(l.record.Route.Stops) {
		was, _, err := d.game(ctx, d.lineOf(l.record))
		if err != nil {
			return model.Split{}, err
		}
		if was.KeyFor(settings) == s.game.KeyFor(settings) {
			return s.game.SplitHolding(model.ResultOf(l.record.Route, l.record.Split), held)
		}
	}
	result, err := d.solver.Result(ctx, s.game, settings)
	if err != nil {
		return model.Split{}, fmt.Errorf("route %q of %s, as changed: %w", l.route.ID, l.route.Date, err)
	}
	split, err := s.game.SplitHolding(result, held)
	if err != nil {
		return model.Split{}, err
	}
	d.checkChanged(l, s.game, split)
	return split, nil
}

// reprice puts every route on other rates. Its detour is priced anew, and its adjustment stays.
func (d *draft) reprice(ctx context.Context, rates RateChange) error {
	for i, l := range d.lines {
		repriced := *l
		repriced.card = rates.apply(l.card)
		if repriced.card.Digest() == l.card.Digest() {
			continue
		}
		split, err := d.split(ctx, &repriced, model.Held{Adjustment: &l.record.Split.Cost.Adjustment})
		if err = cmp.Or(err, context.Cause(ctx)); err != nil {
			return err
		}
		d.lines[i] = &repriced
		d.repriced[l.record] = split
	}
	return nil
}
