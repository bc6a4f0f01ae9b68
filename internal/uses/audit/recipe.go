package audit

import (
	"fmt"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// recipe is all that a game's shares depend on besides the game, and nothing else.
// It decides both when an explanation must solve a game again, and what it says of the method.
type recipe struct {
	// settings has the method that is really used, never auto, and only the settings that steer it.
	settings model.Settings
	// engine and version are those of the engine and of that method.
	engine, version int
}

// recipeFor narrows a run's settings and versions to those that bear on one game.
func recipeFor(game *model.Game, s model.Settings, versions model.Versions) recipe {
	method := game.Resolve(s.Method, s.Options(s.Method))
	steering := model.Settings{Method: method}
	switch method {
	case alloc.Exact, alloc.Depot, alloc.Shortcut, alloc.Reroute, alloc.Moat, alloc.FixedOrder,
		alloc.Equal, alloc.Quantity, alloc.QuantityDistance:
	case alloc.Sampled:
		steering.Seed = s.Seed
		steering.Tolerance = s.Tolerance
	case alloc.ApproShapley, alloc.SubsetShapley, alloc.Christofides:
		steering.Seed = s.Seed
		steering.Samples = s.Samples
	case alloc.Blend:
		steering.BlendWeight = s.BlendWeight
	default: // A method that is added later may use any of them.
		steering = s
	}
	return recipe{settings: steering, engine: versions.Engine, version: versions.Of(method)}
}

// sharesKey is equal for games and recipes that give the same shares.
func (r recipe) sharesKey(game *model.Game) model.Digest {
	return model.NewHasher("shares").Int(int64(r.engine), int64(r.version)).Digest(game.KeyFor(r.settings)).Sum()
}

// reproducible reports whether this program follows the recipe as the run did.
func (r recipe) reproducible() bool {
	return r.engine == model.Engine && r.version == r.settings.Method.Version()
}

// describeMethod lists every difference between two runs that can have moved a game's shares.
func describeMethod(game *model.Game, from, to store.RunHead) (details []string) {
	note := func(what string, was, is any) {
		if was != is {
			details = append(details, fmt.Sprintf("%s went from %v to %v", what, was, is))
		}
	}
	was := recipeFor(game, from.Settings, from.Versions())
	is := recipeFor(game, to.Settings, to.Versions())
	switch {
	case was.settings.Method == is.settings.Method:
		note("the seed of the sampling", was.settings.Seed, is.settings.Seed)
		note("the tolerance of the sampling", was.settings.Tolerance, is.settings.Tolerance)
		note("the number of samples", was.settings.Samples, is.settings.Samples)
		note("the weight of moat in the blend", was.settings.BlendWeight, is.settings.BlendWeight)
		note(fmt.Sprint("the version of the method ", is.settings.Method), was.version, is.version)
	case from.Settings.Method == to.Settings.Method: // so it is auto that chose differently
		note("the most stops that are split exactly", from.Settings.ExactLimit, to.Settings.ExactLimit)
	default:
		note("the method", from.Settings.Method, to.Settings.Method)
	}
	note("the version of Fairmile's calculation", was.engine, is.engine)
	return details
}
