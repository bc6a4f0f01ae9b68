package customers

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Twin is a pair of customers that are likely to be one, with the better id to keep as Into.
type Twin struct {
	From            string `json:"from" doc:"The customer to merge away."`
	FromName        string `json:"from_name"`
	Into            string `json:"into" doc:"The customer to keep. It may be the twin of a third in its turn."`
	IntoName        string `json:"into_name"`
	SharedLocations int    `json:"shared_locations" table:"-" doc:"How many locations both have had."`
	Reason          string `json:"reason" doc:"Why they look like one customer, as a sentence."`
	// OneIsGone is set if one of the two is there only because the query named it as replaced.
	OneIsGone bool `json:"-"`
}

// PairsOf lists the merges that would make each pair of twins one.
func PairsOf(twins []Twin) []store.MergePair {
	pairs := make([]store.MergePair, len(twins))
	for i, twin := range twins {
		pairs[i] = store.MergePair{From: twin.From, Into: twin.Into}
	}
	return pairs
}

// TwinsQuery narrows a list of twins.
type TwinsQuery struct {
	// Of, unless empty, lists only the twins that involve one of these customers.
	Of []string
	// Dismissed lists the pairs that a person has said are different, in place of the others.
	Dismissed bool
	// Replaced has customers to compare with even if no route or figure has them any more.
	Replaced map[string]bool
}

// Twins lists the customers that are likely to be another, by name. It merges nothing.
// Each customer is merged away in at most one pair, so any choice of the pairs can be merged at once.
func Twins(ctx context.Context, s *store.Reader, q TwinsQuery) ([]Twin, error) {
	c, err := takeCensus(ctx, s, q.Replaced)
	if err != nil {
		return nil, err
	}
	wanted := map[string]bool{}
	for _, id := range q.Of {
		wanted[c.index.ID(id)] = true
	}

	likeliest := map[*candidate]suspect{}
	for p, found := range c.suspects() {
		rival, hasRival := likeliest[p.from]
		if c.dismissed[p] == q.Dismissed && (!hasRival || found.isLikelierThan(rival)) {
			likeliest[p.from] = found
		}
	}
	twins := []Twin{}
	for _, found := range likeliest {
		if len(q.Of) == 0 || wanted[found.from.id] || wanted[found.into.id] {
			twins = append(twins, found.twin())
		}
	}
	slices.SortFunc(twins, func(a, b Twin) int {
		return cmp.Or(
			strings.Compare(cmp.Or(a.IntoName, a.Into), cmp.Or(b.IntoName, b.Into)),
			strings.Compare(a.From, b.From))
	})
	return twins, nil
}

func (s suspect) isLikelierThan(rival suspect) bool {
	return cmp.Or(cmp.Compare(s.shared, rival.shared), cmp.Compare(rival.into.rank, s.into.rank)) > 0
}

func (s suspect) twin() Twin {
	return Twin{
		From:            s.from.id,
		FromName:        s.from.givenName,
		Into:            s.into.id,
		IntoName:        s.into.givenName,
		SharedLocations: s.shared,
		Reason:          s.reason,
		OneIsGone:       !s.from.stands || !s.into.stands,
	}
}

// CountWholes counts the customers that some twins would make. One with three spellings has two pairs.
func CountWholes(twins []Twin) int {
	kept := map[string]bool{}
	for _, twin := range twins {
		kept[twin.Into] = true
	}
	for _, twin := range twins {
		delete(kept, twin.From)
	}
	return len(kept)
}

// Fingerprint tells one list of twins from another.
func Fingerprint(twins []Twin) string {
	hasher := model.NewHasher("twins")
	for _, twin := range twins {
		hasher.Text(twin.From, twin.Into)
	}
	return hasher.Sum().String()
}

// MergeTwins merges every pair of twins, provided that they are still the list whose fingerprint the user saw.
func (m Merger) MergeTwins(ctx context.Context, fingerprint string) ([]Merged, error) {
	twins, err := Twins(ctx, m.Store.Reader, TwinsQuery{})
	if err != nil {
		return nil, err
	}
	if Fingerprint(twins) != fingerprint {
		return nil, model.Errorf(model.ErrConflict, "the list of twins has changed since you saw it, so nothing was merged; check it again")
	}
	return m.Merge(ctx, PairsOf(twins)...)
}

// Dismiss notes that each pair is two different customers, so that they aren't pointed out again.
// They can still be merged. It returns the pairs by their ids.
func (m Merger) Dismiss(ctx context.Context, pairs ...store.MergePair) ([]store.MergePair, error) {
	if len(pairs) == 0 {
		return nil, model.Errorf(model.ErrInvalid, "choose at least one pair of customers")
	}
	err := m.Store.InTx(ctx, func(tx store.Tx) (err error) {
		if pairs, err = identifyPairs(ctx, tx, pairs); err != nil {
			return err
		}
		targets, err := tx.MergeTargets(ctx)
		if err != nil {
			return err
		}
		for _, p := range pairs {
			if forest(targets).whole(p.From) == forest(targets).whole(p.Into) {
				return model.Errorf(model.ErrConflict, "%q and %q are one customer; if they were merged by mistake, unmerge them", p.From, p.Into)
			}
		}
		return tx.DismissTwins(ctx, pairs)
	})
	return pairs, err
}
