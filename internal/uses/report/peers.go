package report

import (
	"cmp"
	"context"
	"math"
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

const (
	peerCount = 6
	// peerWeeks keeps the comparison recent, and quick however many customers there are.
	peerWeeks = 4
)

// PeerGroup sets the customer beside those most like it in drop size and in distance from the depot.
type PeerGroup struct {
	From    model.Week `json:"from"`
	To      model.Week `json:"to"`
	Own     Peer       `json:"own"`
	Similar []Peer     `json:"similar" nullable:"false" doc:"The costliest drop first."`
	// PerDrop weighs the similar customers by their drops.
	PerDrop model.Amount `json:"per_drop" doc:"Of the similar customers together."`
	Percent *float64     `json:"percent,omitempty" doc:"How much more the customer's own drop costs."`
}

// Peer is one customer in a comparison.
type Peer struct {
	Customer string   `json:"customer"`
	Name     string   `json:"name"`
	DepotKm  *float64 `json:"depot_km,omitempty" doc:"The mean straight line from the depot."`
	Figures
}

func (b *builder) findPeers(ctx context.Context, r *Report) error {
	var runs []store.Standing
	weeks := b.completeWeeks()
	for _, week := range weeks[max(0, len(weeks)-peerWeeks):] {
		runs = append(runs, week.run)
	}
	accounts, err := b.store.Accounts(ctx, runIDs(runs), b.currency.Decimals)
	if err != nil || len(accounts) < 2 {
		return err
	}
	i := slices.IndexFunc(accounts, func(a store.Account) bool { return a.ID == b.Customer })
	own := accounts[i]
	similar := mostSimilar(own, slices.Delete(accounts, i, i+1))

	group := &PeerGroup{From: runs[0].Week, To: runs[len(runs)-1].Week, Own: peerOf(own, b.currency)}
	var together store.Tally
	for _, account := range similar {
		group.Similar = append(group.Similar, peerOf(account, b.currency))
		together.Add(account.Tally)
	}
	slices.SortStableFunc(group.Similar, func(a, b Peer) int { return decimalOf(b.PerDrop).Cmp(decimalOf(a.PerDrop)) })
	group.PerDrop = perDrop(together.Total(), together.Drops, b.currency)
	group.Percent = percentChange(group.PerDrop, group.Own.PerDrop)
	r.Peers = group
	return nil
}

func peerOf(a store.Account, c model.Currency) Peer {
	peer := Peer{Customer: a.ID, Name: a.Name, Figures: figuresOf(a.Tally, c)}
	if a.DepotKm != nil {
		peer.DepotKm = new(math.Round(*a.DepotKm*10) / 10)
	}
	return peer
}

// mostSimilar picks the accounts whose traits differ least from own's, each difference relative to the two values' sum.
// With neither quantities nor positions, the number of drops is all there is to go by.
func mostSimilar(own store.Account, others []store.Account) []store.Account {
	relativeGap := func(a, b float64) float64 { return math.Abs(a-b) / cmp.Or(a+b, 1) }
	dissimilarity := make(map[string]float64, len(others))
	for _, other := range others {
		const tieBreak = 1000 // The number of drops counts for little beside the other two.
		bySize := relativeGap(meanDrop(own), meanDrop(other))
		byDistance := relativeGap(depotKm(own), depotKm(other))
		byDrops := relativeGap(float64(own.Drops), float64(other.Drops))
		dissimilarity[other.ID] = bySize + byDistance + byDrops/tieBreak
	}
	slices.SortStableFunc(others, func(a, b store.Account) int { return cmp.Compare(dissimilarity[a.ID], dissimilarity[b.ID]) })
	return others[:min(len(others), peerCount)]
}

func meanDrop(a store.Account) float64 {
	return a.Quantity.InexactFloat64() / float64(max(1, a.QuantityDrops))
}

func depotKm(a store.Account) float64 { return *cmp.Or(a.DepotKm, new(0.0)) }
