package importing

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// replacement is the stored versions of a route before and after a change.
type replacement struct {
	change   *RouteChange
	was, now store.RouteHead
}

// findFreeChanges fills in Only on those of a revision's changes that move no cost.
func findFreeChanges(ctx context.Context, s *store.Reader, changes []RouteChange, before, after []store.RouteHead) error {
	replacements := replacementsAmong(changes, before, after)
	if len(replacements) == 0 {
		return nil
	}
	// Loading routes is slow, and most replacements have no window, size or plan on either side.
	hasDemands, err := s.RoutesWithDemands(ctx, bothVersions(replacements))
	if err != nil {
		return err
	}
	replacements = slices.DeleteFunc(replacements, func(r replacement) bool {
		return r.was.Planned == r.now.Planned && !hasDemands[r.was.Key] && !hasDemands[r.now.Key]
	})
	routes, err := s.Routes(ctx, bothVersions(replacements))
	if err != nil {
		return err
	}
	for _, r := range replacements {
		r.change.Only = model.FreeChange(*routes[r.was.Key], *routes[r.now.Key])
	}
	return nil
}

// replacementsAmong pairs the versions of the replaced routes that kept their number of stops.
func replacementsAmong(changes []RouteChange, before, after []store.RouteHead) []replacement {
	was, now := byIdentity(before), byIdentity(after)
	var replacements []replacement
	for i, change := range changes {
		route := routeIdentity{change.Date, change.Route}
		if change.Change == "replaced" && was[route].Stops == now[route].Stops {
			replacements = append(replacements, replacement{change: &changes[i], was: was[route], now: now[route]})
		}
	}
	return replacements
}

func byIdentity(heads []store.RouteHead) map[routeIdentity]store.RouteHead {
	routes := make(map[routeIdentity]store.RouteHead, len(heads))
	for _, head := range heads {
		routes[routeIdentity{head.Date, head.Route}] = head
	}
	return routes
}

func bothVersions(replacements []replacement) []store.RouteKey {
	keys := make([]store.RouteKey, 0, 2*len(replacements))
	for _, r := range replacements {
		keys = append(keys, r.was.Key, r.now.Key)
	}
	return keys
}

// DescribeFreeChanges has a sentence for each kind of change among some that moves no cost.
func DescribeFreeChanges(changes []RouteChange) []string {
	routes := map[string]int{}
	for _, change := range changes {
		if change.Only != "" {
			routes[change.Only]++
		}
	}
	var sentences []string
	for _, what := range slices.Sorted(maps.Keys(routes)) {
		sentences = append(sentences, fmt.Sprintf("On %s only the %s changed, which moves no cost.", model.Counted(routes[what], "route"), what))
	}
	return sentences
}

// noteFreeChanges says which routes of some saved revisions were replaced by versions that cost the same.
func (revisions pendingRevisions) noteFreeChanges(ctx context.Context, tx store.Tx, notices *model.Problems) error {
	for _, pending := range revisions {
		if err := findFreeChanges(ctx, tx.Reader, pending.Changes, pending.replaced, pending.saved); err != nil {
			return err
		}
		for _, sentence := range DescribeFreeChanges(pending.Changes) {
			notices.Add(model.Problem{Message: fmt.Sprintf("%s: %s", pending.Week, sentence)})
		}
	}
	return nil
}
