package customers

import (
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// forest maps each customer that is merged away to the one that it went into.
type forest map[string]string

// chain lists a customer, the one that it is merged into, and so on to the one that they are all read as.
func (f forest) chain(id string) []string {
	chain := []string{id}
	// The bound ends a loop, which only tampering with the database could make.
	for next := f[id]; next != "" && len(chain) <= len(f); next = f[next] {
		chain = append(chain, next)
	}
	return chain
}

// whole is the customer that id is read as.
func (f forest) whole(id string) string {
	chain := f.chain(id)
	return chain[len(chain)-1]
}

// add makes some merges in order, and returns those that changed something.
func (f forest) add(pairs []store.MergePair) ([]store.MergePair, error) {
	var added []store.MergePair
	for _, pair := range pairs {
		from, into := pair.From, pair.Into
		switch {
		case from == into:
			return nil, model.Errorf(model.ErrInvalid, "%q can't be merged into itself; choose two different customers", from)
		case slices.Contains(f.chain(into), from):
			return nil, model.Errorf(model.ErrConflict,
				"%q is part of %q already; to merge them the other way round, unmerge %[1]q first", into, from)
		case f[from] == "":
			f[from] = into
			added = append(added, pair)
		case f.whole(from) != f.whole(into):
			return nil, model.Errorf(model.ErrConflict,
				"%q is merged into %q already; unmerge it first, or merge %q into %q to make one customer of all three",
				from, f[from], f.whole(from), into)
		}
	}
	return added, nil
}
