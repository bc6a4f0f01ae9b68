package report

import (
	"context"
	"errors"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

const mergedSince = "Customers have been merged or unmerged since this report was prepared, so prepare it again."

// Recheck holds a stored report against what has happened since it was prepared. It changes no figure, but
// says which are outdated now. So a report that is downloaded after a correction can't pass as current.
func (r *Report) Recheck(ctx context.Context, s *store.Reader) error {
	if r.Total.Revenue != "" && r.Total.MarginKind == "" {
		r.markAsBeforeGoods()
	}
	return errors.Join(r.recheckRuns(ctx, s), r.recheckMerges(ctx, s))
}

func (r *Report) recheckRuns(ctx context.Context, s *store.Reader) error {
	runs := make([]int64, len(r.Weeks))
	for i, week := range r.Weeks {
		runs[i] = week.Run
	}
	freshness, err := s.FreshnessAndUse(ctx, runs...)
	if err != nil {
		return err
	}
	r.Caveats = without(r.Caveats, r.OutdatedWeeks().Sentence())
	for i, week := range r.Weeks {
		r.Weeks[i].Freshness = freshness[week.Run]
	}
	outdated := r.OutdatedWeeks()
	r.Freshness = outdated.Freshness()
	r.Caveats = without(slices.Insert(r.Caveats, 0, outdated.Sentence()), "")
	return nil
}

func (r *Report) recheckMerges(ctx context.Context, s *store.Reader) error {
	now, err := s.WithMergesAt(r.KnownAt).WholeCustomer(ctx, r.Customer)
	if err != nil {
		return err
	}
	if now.ID != r.Customer || !slices.Equal(now.Merged, r.Merged) {
		r.Gaps = append(r.Gaps, mergedSince)
		r.Caveats = append(r.Caveats, mergedSince)
	}
	return nil
}

// markAsBeforeGoods labels a report from a version that knew nothing of the cost of goods.
func (r *Report) markAsBeforeGoods() {
	r.Total.MarginKind = model.BeforeGoods
	if r.Pricing != nil {
		r.Pricing.BeforeGoods = true
	}
	r.MarginCaveat = model.Earnings{}.Caveat()
	r.Caveats = append(r.Caveats, r.MarginCaveat)
}

// EndsInWithdrawnWeek reports whether the last week was taken back after the report was prepared.
// The whole period then rests on a mistake, such as a wrong year, since it was counted back from that week.
func (r Report) EndsInWithdrawnWeek() bool {
	for _, week := range r.Weeks {
		if week.Week == r.To {
			return week.WeekWithdrawn && week.Superseded
		}
	}
	return false
}
