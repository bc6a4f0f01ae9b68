package whatif

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

// loadsOf asks for some runs of one size in turn, and lists those that had to be loaded.
func loadsOf(t *testing.T, cache *Baselines, stops int, runs ...int64) (loaded []int64) {
	t.Helper()
	for _, run := range runs {
		load := func() (*storedWeek, error) {
			loaded = append(loaded, run)
			return &storedWeek{}, nil
		}
		if _, err := cache.get(t.Context(), run, stops, load); err != nil {
			t.Fatal(err)
		}
	}
	return loaded
}

func TestKeptRunsAreBounded(t *testing.T) {
	var tooMany []int64
	for run := range int64(maxKeptRuns + 1) {
		tooMany = append(tooMany, run)
	}
	for name, c := range map[string]struct {
		stops         int
		asked, loaded []int64
	}{
		"two weeks in turn":        {stops: 20_000, asked: []int64{1, 2, 1, 2, 1, 2}, loaded: []int64{1, 2}},
		"the least recent goes":    {stops: maxKeptStops / 2, asked: []int64{1, 2, 1, 3, 1, 2}, loaded: []int64{1, 2, 3, 2}},
		"a huge run is kept alone": {stops: 2 * maxKeptStops, asked: []int64{1, 1, 2, 1}, loaded: []int64{1, 2, 1}},
		"many tiny runs":           {stops: 1, asked: slices.Concat(tooMany, []int64{1, 0}), loaded: slices.Concat(tooMany, []int64{0})},
	} {
		if got := loadsOf(t, new(Baselines), c.stops, c.asked...); !slices.Equal(got, c.loaded) {
			t.Errorf("%s: loaded %v, want %v", name, got, c.loaded)
		}
	}
}

func TestASlowLoadHoldsUpOnlyItsOwnRun(t *testing.T) {
	var cache Baselines
	var requests sync.WaitGroup
	started := make(chan struct{})
	giveUp := make(chan struct{})
	requests.Go(func() {
		_, err := cache.get(t.Context(), 1, 10, func() (*storedWeek, error) {
			close(started)
			<-giveUp
			return nil, context.Canceled
		})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("the request that gave up got %v", err)
		}
	})
	<-started

	if loaded := loadsOf(t, &cache, 10, 2); len(loaded) != 1 {
		t.Errorf("another run: loaded %v", loaded)
	}
	var loads atomic.Int32
	load := func() (*storedWeek, error) {
		loads.Add(1)
		return &storedWeek{}, t.Context().Err()
	}
	gone, leave := context.WithCancel(t.Context())
	leave()
	if _, err := cache.get(gone, 1, 10, load); !errors.Is(err, context.Canceled) {
		t.Errorf("a request that stopped waiting got %v", err)
	}

	for range 8 {
		requests.Go(func() {
			if week, err := cache.get(t.Context(), 1, 10, load); week == nil || err != nil {
				t.Errorf("a request that waited got %v, %v", week, err)
			}
		})
	}
	close(giveUp)
	requests.Wait()
	if loads.Load() != 1 {
		t.Errorf("those who waited loaded the run %d times", loads.Load())
	}
}
