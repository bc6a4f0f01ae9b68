// Package customers puts a customer back together whose history is split between ids.
// It finds likely twins, and merges and unmerges them. A merge changes no stop: the store applies it when reading.
package customers

import (
	"context"
	"slices"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Merger merges and unmerges customers.
type Merger struct{ Store *store.Store }

// Merged is a merge that was asked for, and is now in force.
type Merged struct {
	store.Merge
	Customer     string `json:"customer" doc:"The customer that both are now read as: into, unless that is merged too."`
	CustomerName string `json:"customer_name"`
	Changed      bool   `json:"changed" doc:"False if the two were one customer already."`
}

// Merge has each pair's first customer read as its second. Either may be given by a name that no other has.
// It makes all of the merges or none. A pair that is one customer already changes nothing.
func (m Merger) Merge(ctx context.Context, pairs ...store.MergePair) ([]Merged, error) {
	if len(pairs) == 0 {
		return nil, model.Errorf(model.ErrInvalid, "choose at least one pair of customers to merge")
	}
	var merged []Merged
	err := m.Store.InTx(ctx, func(tx store.Tx) error {
		if err := tx.LockMerges(ctx); err != nil {
			return err
		}
		pairs, err := identifyPairs(ctx, tx, pairs)
		if err != nil {
			return err
		}
		targets, err := tx.MergeTargets(ctx)
		if err != nil {
			return err
		}
		added, err := forest(targets).add(pairs)
		if err != nil {
			return err
		}
		if len(added) > 0 {
			if err := tx.AddMerges(ctx, added); err != nil {
				return err
			}
		}
		merged, err = describe(ctx, tx, pairs, added)
		return err
	})
	return merged, err
}

// Unmerge has each of some customers read as itself again, with whatever is merged into it.
// It undoes all of the merges or none, and returns them.
func (m Merger) Unmerge(ctx context.Context, customers ...string) ([]store.Merge, error) {
	if len(customers) == 0 {
		return nil, model.Errorf(model.ErrInvalid, "choose at least one merge to undo")
	}
	var undone []store.Merge
	err := m.Store.InTx(ctx, func(tx store.Tx) error {
		if err := tx.LockMerges(ctx); err != nil {
			return err
		}
		ids, err := identify(ctx, tx, customers)
		if err != nil {
			return err
		}
		targets, err := tx.MergeTargets(ctx)
		if err != nil {
			return err
		}
		for _, id := range ids {
			if targets[id] == "" {
				return notMerged(id, targets)
			}
		}
		if undone, err = tx.MergesOf(ctx, ids); err != nil {
			return err
		}
		return tx.UndoMerges(ctx, ids)
	})
	return undone, err
}

// UnmergeMadeAt undoes the merges that were made together at a moment, and are still in force.
func (m Merger) UnmergeMadeAt(ctx context.Context, moment time.Time) ([]store.Merge, error) {
	inForce, err := m.Store.Merges(ctx, store.Paging{})
	if err != nil {
		return nil, err
	}
	var customers []string
	for _, merge := range inForce.Items {
		if merge.CreatedAt.Equal(moment) {
			customers = append(customers, merge.From)
		}
	}
	if len(customers) == 0 {
		return nil, model.Errorf(model.ErrConflict, "those merges are undone already")
	}
	return m.Unmerge(ctx, customers...)
}

// notMerged is the error for unmerging a customer that isn't merged away. The user may have named the other side.
func notMerged(id string, targets forest) error {
	var members []string
	for from, into := range targets {
		if into == id {
			members = append(members, from)
		}
	}
	if len(members) == 0 {
		return model.Errorf(model.ErrConflict, "%q isn't merged into another customer", id)
	}
	return model.Errorf(model.ErrConflict,
		"%q isn't merged into another customer, but %q is merged into it; unmerge that instead", id, slices.Min(members))
}

// identify turns what people typed into customers' ids. It follows no merge.
func identify(ctx context.Context, tx store.Tx, typed []string) ([]string, error) {
	unknown, err := tx.UnknownCustomers(ctx, typed)
	if err != nil {
		return nil, err
	}
	idOf := map[string]string{}
	for _, name := range unknown {
		ids, err := tx.CustomersCalled(ctx, name)
		if err != nil {
			return nil, err
		}
		if len(ids) > 1 {
			return nil, model.AmbiguousCustomer(name, ids)
		}
		idOf[name] = ids[0]
	}
	ids := slices.Clone(typed)
	for i, text := range typed {
		if id, isName := idOf[text]; isName {
			ids[i] = id
		}
	}
	return ids, nil
}

func identifyPairs(ctx context.Context, tx store.Tx, typed []store.MergePair) ([]store.MergePair, error) {
	var both []string
	for _, pair := range typed {
		both = append(both, pair.From, pair.Into)
	}
	ids, err := identify(ctx, tx, both)
	if err != nil {
		return nil, err
	}
	var pairs []store.MergePair
	for pair := range slices.Chunk(ids, 2) {
		pairs = append(pairs, store.MergePair{From: pair[0], Into: pair[1]})
	}
	return pairs, nil
}

// describe reads back the merges that were asked for, of which added are the new ones.
func describe(ctx context.Context, tx store.Tx, asked, added []store.MergePair) ([]Merged, error) {
	var ids []string
	for _, pair := range asked {
		ids = append(ids, pair.From)
	}
	isNew := map[string]bool{}
	for _, pair := range added {
		isNew[pair.From] = true
	}
	merges, err := tx.MergesOf(ctx, ids)
	if err != nil {
		return nil, err
	}
	index, err := tx.CustomerIndexOf(ctx, ids)
	if err != nil {
		return nil, err
	}
	merged := make([]Merged, len(merges))
	for i, merge := range merges {
		merged[i] = Merged{Merge: merge, Customer: index.ID(merge.From), CustomerName: index.GivenName(merge.From), Changed: isNew[merge.From]}
	}
	return merged, nil
}
