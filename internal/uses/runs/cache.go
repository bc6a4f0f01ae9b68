package runs

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/model"
	"fairmile/internal/parallel"
	"fairmile/internal/store"
)

const (
	// minCachedStops is the size below which solving a game is quicker than asking the database.
	minCachedStops = 8
	// checkpointEvery bounds the work that a killed worker loses on a long route.
	checkpointEvery = 30 * time.Second
	saveTimeout     = 5 * time.Second
)

// versionsDigest keeps one version of the mathematics from finding what another has cached.
var versionsDigest = sync.OnceValue(func() model.Digest { return model.CurrentVersions().Digest() })

// gameCache is the part of the stored cache that one game can use. Its keys
// cover all that an entry depends on, so a changed distance can't find a stale one.
type gameCache struct {
	store    *store.Store
	log      *slog.Logger
	off      bool
	game     *model.Game
	settings model.Settings
	methods  []alloc.Method
}

func (c gameCache) resultsKey() model.Digest {
	h := model.NewHasher("results").Digest(versionsDigest()).Digest(c.game.Key()).Digest(c.settings.Digest())
	for _, m := range c.methods {
		h.Text(string(m))
	}
	return h.Sum()
}

// results returns what is stored for this very game. A damaged entry counts as none.
func (c gameCache) results(ctx context.Context) (results, error) {
	if c.off {
		return results{}, nil
	}
	data, err := c.store.Cached(ctx, c.resultsKey())
	if err != nil || len(data) < sha256.Size {
		return results{}, err
	}
	var known results
	sum := model.Digest(data)
	body := data[sha256.Size:]
	if sha256.Sum256(body) != sum || gob.NewDecoder(bytes.NewReader(body)).Decode(&known) != nil {
		known = results{}
	}
	return known, nil
}

// saveResults leaves out the rules that weigh quantities. Those change every
// week on a route that is otherwise the same, so the game's key leaves them out.
func (c gameCache) saveResults(ctx context.Context, all results) error {
	if c.off {
		return nil
	}
	lasting := maps.Clone(all)
	maps.DeleteFunc(lasting, func(m alloc.Method, _ alloc.Result) bool { return m.UsesQuantities() })
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(lasting); err != nil {
		return err
	}
	sum := sha256.Sum256(body.Bytes())
	return c.store.PutCached(ctx, c.resultsKey(), nil, append(sum[:], body.Bytes()...))
}

// coalitions returns the stored coalition costs that may serve the methods. It
// stores the game's own now and then until release is called, and once more then.
func (c gameCache) coalitions(ctx context.Context, methods []alloc.Method) (costs *alloc.Cache, release func(), err error) {
	costs = alloc.NewCache(c.game.Game)
	if c.off || !slices.ContainsFunc(methods, func(m alloc.Method) bool { return c.game.UsesCache(m, c.settings.Options(m)) }) {
		return costs, func() {}, nil
	}
	key := model.NewHasher("coalitions").Digest(versionsDigest()).Digest(c.game.Key()).Sum()
	locations := c.game.Locations()
	blocks, err := c.store.CachedBlocks(ctx, key, locations)
	if err != nil {
		return nil, nil, err
	}
	for _, block := range blocks {
		if err := costs.Load(block); err != nil {
			c.log.WarnContext(ctx, "passed over a cached block of coalition costs", "error", err)
		}
	}

	save := func() {
		block := costs.Block()
		if block == nil {
			return
		}
		// A job that is being stopped has the most to gain from saving.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), saveTimeout)
		defer cancel()
		if err := c.store.PutCached(ctx, key, locations, block); err != nil {
			c.log.WarnContext(ctx, "couldn't cache coalition costs", "error", err)
		}
	}
	done := make(chan struct{})
	var saver parallel.Pool
	saver.Go(func() {
		defer save()
		for {
			select {
			case <-time.After(checkpointEvery):
				save()
			case <-done:
				return
			}
		}
	})
	return costs, func() { close(done); saver.Wait() }, nil
}
