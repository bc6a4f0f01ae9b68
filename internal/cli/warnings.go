package cli

import (
	"context"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/uses/intake"
)

// maxWarnings keeps a long history or list from burying its own figures.
const maxWarnings = 12

// warn tells the person what looks wrong about the routes behind some figures.
func (a *console) warn(warnings []string) {
	shown := min(len(warnings), maxWarnings)
	for _, warning := range warnings[:shown] {
		a.sayf("warning: %s", warning)
	}
	if rest := len(warnings) - shown; rest > 0 {
		a.sayf("warning: And %d more; --format json has them.", rest)
	}
}

// tellReview says what was understood of a file, then its notices, and last what looks wrong.
func (a *console) tellReview(review intake.Review, notices []model.Problem) {
	if review.Understood != nil {
		for _, sentence := range review.Understood.Sentences {
			a.sayf("%s", sentence)
		}
	}
	a.notify(notices)
	a.warn(review.BesideNotices)
}

func warnOfRun(ctx context.Context, a *console, u app.Uses, id int64) error {
	run, err := u.Store.Run(ctx, id)
	a.warn(run.Warnings)
	return err
}
