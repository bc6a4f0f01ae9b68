package runs

import (
	"context"
	"time"

	"fairmile/internal/store"
)

// longestOutage is how long Wait puts up with a database that doesn't answer.
const longestOutage = 2 * time.Minute

// Wait reports a run's progress until it ends and, if allMethods is set, until it owes no alternatives.
func Wait(ctx context.Context, s *store.Reader, id int64, allMethods bool, report func(store.Progress)) (store.Run, error) {
	began := time.Now()
	lastAnswer := began
	for {
		var run store.Run
		progress, err := s.Progress(ctx, id)
		owing := allMethods && progress.PendingAlternatives > 0
		ended := progress.Status == store.Cancelled || progress.Status == store.Finished && !owing
		if ended {
			run, err = s.Run(ctx, id)
		}
		switch {
		case store.IsOutage(err) && time.Since(lastAnswer) < longestOutage:
		case err != nil || ended:
			return run, err
		default:
			lastAnswer = time.Now()
			report(progress)
		}

		// Looking less often as time passes adds about a fiftieth to the wait.
		pause := min(max(time.Since(began)/50, 25*time.Millisecond), time.Second)
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return store.Run{}, context.Cause(ctx)
		}
	}
}
