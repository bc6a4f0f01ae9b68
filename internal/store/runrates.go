package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// sumRates works out the run_rates of the run $1. The same SQL fills the table and later verifies it.
const sumRates = `
	SELECT run_id, r.vehicle, rate_card_id, array_agg(DISTINCT date ORDER BY date) AS dates
	FROM run_routes, LATERAL (SELECT date, vehicle FROM routes WHERE id = route_id OFFSET 0) r
	WHERE run_id = $1 GROUP BY 1, 2, 3`

func (tx Tx) addRunRates(ctx context.Context, runID int64) error {
	return tx.to(model.Compute).exec(ctx, `INSERT INTO run_rates `+sumRates, planEachTime, runID)
}

// RunRatesHold reports whether the summary of a run's rate cards is still that of its routes.
func (s *Reader) RunRatesHold(ctx context.Context, runID int64) (bool, error) {
	return one(ctx, s, pgx.RowTo[bool], `
		SELECT NOT EXISTS (
			SELECT FROM (`+sumRates+`) summed FULL JOIN (SELECT * FROM run_rates WHERE run_id = $1) stored USING (vehicle, rate_card_id)
			WHERE summed.dates IS DISTINCT FROM stored.dates)`, planEachTime, runID)
}

// usedCard is a row of run_rates: a card, and the class and dates of the routes that it priced.
type usedCard struct {
	id      int64
	vehicle string
	dates   []time.Time
}

// cardBook has every rate card that was ever set.
type cardBook struct {
	inForce model.RateCards
	byID    map[int64]model.RateCard
}

func (s *Reader) loadCardBook(ctx context.Context) (cardBook, error) {
	page, err := s.RateCards(ctx, true, Paging{})
	book := cardBook{byID: make(map[int64]model.RateCard, len(page.Items))}
	for _, card := range page.Items {
		book.byID[card.ID] = card.Card()
		if card.RetiredAt == nil {
			book.inForce = append(book.inForce, card.Card())
		}
	}
	return book, err
}

// stillPrice reports whether the cards in force give some routes the rates that they had. Another card may do so too.
func (b cardBook) stillPrice(used usedCard) bool {
	for _, date := range used.dates {
		card, err := b.inForce.For(model.DateOf(date), used.vehicle)
		if err != nil || card.ID != used.id && card.Digest() != b.byID[used.id].Digest() {
			return false
		}
	}
	return true
}
