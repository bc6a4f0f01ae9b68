package report

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// addMerges notes, for each of the portfolio's customers, those that are merged into it.
func (p *Portfolio) addMerges(ctx context.Context, s *store.Reader) error {
	targets, err := s.MergeTargets(ctx)
	if err != nil {
		return err
	}
	mergedAway := slices.Sorted(maps.Keys(targets))
	index, err := s.CustomerIndexOf(ctx, mergedAway)
	merged := map[string][]string{}
	for _, id := range mergedAway {
		merged[index.ID(id)] = append(merged[index.ID(id)], id)
	}
	for i, candidate := range p.Customers {
		p.Customers[i].Merged = merged[candidate.Customer]
	}
	return err
}

func (p Portfolio) mergeCaveats() []string {
	var names []string
	for _, candidate := range p.Customers {
		if len(candidate.Merged) > 0 {
			names = append(names, candidate.Name)
		}
	}
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Other customers are merged into %s, whose figures include theirs.", model.Few(names))}
}

// findOtherOwners says where the customer's locations were also served under another customer.
// That is the mark of a misspelt name or a new number, which would leave drops out of the report unseen.
func (b *builder) findOtherOwners(ctx context.Context) (gaps []string, err error) {
	var locations []string
	for _, s := range groupByLocation(b.weeks...) {
		locations = append(locations, s.ID)
	}
	split, err := b.store.SplitLocations(ctx, runIDs(b.runs), locations...)
	if err != nil || len(split) == 0 {
		return nil, err
	}
	whose := fmt.Sprintf("Deliveries to %s of these locations were also recorded under", number(len(split)))
	if b.ForCustomer {
		return []string{whose + " another name, and are left out."}, nil
	}

	owners := map[string]bool{}
	for _, location := range split {
		for _, id := range without(location.Customers, b.Customer) {
			owners[id] = true
		}
	}
	others, err := labels(ctx, b.store, slices.Sorted(maps.Keys(owners)))
	gap := fmt.Sprintf("%s %s, and are left out. If that is the same customer, merge them and prepare the report again.",
		whose, others)
	return []string{gap}, err
}

// findSplitCustomers is findOtherOwners for a portfolio.
func findSplitCustomers(ctx context.Context, s *store.Reader, runs []store.Standing) (gaps []string, err error) {
	split, err := s.SplitLocations(ctx, runIDs(runs))
	if err != nil || len(split) == 0 {
		return nil, err
	}
	example, err := labels(ctx, s, split[0].Customers)
	gap := fmt.Sprintf("Deliveries to %s were recorded under more than one customer, such as %s. "+
		"Where that is the same customer, each row has only part of its figures until they are merged.",
		model.Counted(len(split), "location"), example)
	return []string{gap}, err
}

// labels names some customers, in quotes.
func labels(ctx context.Context, s *store.Reader, ids []string) (string, error) {
	index, err := s.CustomerIndexOf(ctx, ids)
	named := make([]string, len(ids))
	for i, id := range ids {
		named[i] = index.Label(id)
	}
	return model.QuotedFew(named), err
}
