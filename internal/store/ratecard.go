package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

// Rates is a rate card as people and JSON see it.
type Rates struct {
	From      model.Date       `json:"from" doc:"The first date that the card prices."`
	Vehicle   string           `json:"vehicle" required:"false" maxLength:"200" doc:"The vehicle class, or empty for any."`
	Currency  string           `json:"currency" example:"EUR"`
	PerKm     decimal.Decimal  `json:"per_km" required:"false"`
	PerHour   decimal.Decimal  `json:"per_hour" required:"false"`
	PerRoute  decimal.Decimal  `json:"per_route" required:"false"`
	PerStop   decimal.Decimal  `json:"per_stop" required:"false"`
	CO2ePerKm *decimal.Decimal `json:"co2e_per_km,omitempty" db:"co2e_per_km" doc:"In kg."`
}

// Card checks the rates and makes a card of them.
func (r Rates) Card() (model.RateCard, error) {
	currency, err := model.ParseCurrency(r.Currency)
	if err != nil {
		return model.RateCard{}, err
	}
	card := r.card(currency)
	return card, card.Validate()
}

func (r Rates) card(currency model.Currency) model.RateCard {
	return model.RateCard{
		From: r.From, Vehicle: r.Vehicle, Currency: currency,
		PerKm: r.PerKm, PerHour: r.PerHour, PerRoute: r.PerRoute, PerStop: r.PerStop, CO2ePerKm: model.Nullable(r.CO2ePerKm),
	}
}

// RateCard is a stored rate card.
type RateCard struct {
	ID int64 `json:"id"`
	Rates
	Decimals  int32      `json:"decimals" table:"-" doc:"The currency's decimal places."`
	CreatedBy string     `json:"created_by"`
	CreatedAt time.Time  `json:"created_at"`
	RetiredAt *time.Time `json:"retired_at,omitempty" doc:"When it was replaced or withdrawn."`
}

// Card is the stored card as routes are priced with it.
func (c RateCard) Card() model.RateCard {
	card := c.card(model.Currency{Code: c.Currency, Decimals: c.Decimals})
	card.ID = c.ID
	return card
}

const rateCardColumns = `
	id, effective_from AS "from", vehicle, currency, decimals, per_km, per_hour, per_route, per_stop, co2e_per_km,
	created_by, created_at, retired_at`

// RateCards lists the cards in force, or the retired ones too, in the order they were set.
func (s *Reader) RateCards(ctx context.Context, retired bool, p Paging) (Page[RateCard], error) {
	return paginate(p, func(c RateCard) int64 { return c.ID }, func(after int64, limit *int) ([]RateCard, error) {
		return all(ctx, s, pgx.RowToStructByName[RateCard], `
			SELECT `+rateCardColumns+` FROM rate_cards
			WHERE id > $1 AND ($2 OR retired_at IS NULL) ORDER BY id LIMIT $3`, after, retired, limit)
	})
}

// RateCard returns one card, retired or not.
func (s *Reader) RateCard(ctx context.Context, id int64) (RateCard, error) {
	card, err := one(ctx, s, pgx.RowToStructByName[RateCard], `SELECT `+rateCardColumns+` FROM rate_cards WHERE id = $1`, id)
	return card, ifNotFound(err, "there is no rate card %d", id)
}

// CardsInForce returns the cards that price a run started now.
func (s *Reader) CardsInForce(ctx context.Context) (model.RateCards, error) {
	page, err := s.RateCards(ctx, false, Paging{})
	return mapSlice(page.Items, RateCard.Card), err
}

// SetRateCard puts a card in force, in place of any with the same date and
// vehicle class. Setting the same rates again changes nothing.
func (s *Store) SetRateCard(ctx context.Context, card model.RateCard) (saved RateCard, err error) {
	err = s.InTx(ctx, func(tx Tx) error {
		if err := tx.lock(ctx, model.SetRates, "rate cards"); err != nil {
			return err
		}
		previous, err := all(ctx, tx.to(model.SetRates), pgx.RowToStructByName[RateCard], `
			SELECT `+rateCardColumns+` FROM rate_cards
			WHERE effective_from = $1 AND vehicle = $2 AND retired_at IS NULL`, card.From, card.Vehicle)
		if err != nil {
			return err
		}
		for _, old := range previous { // of which there is at most one
			if old.Card().Digest() == card.Digest() {
				saved = old
				return nil
			}
			if _, err := tx.RetireRateCard(ctx, old.ID); err != nil {
				return err
			}
		}
		saved, err = one(ctx, tx.to(model.SetRates), pgx.RowToStructByName[RateCard], `
			INSERT INTO rate_cards (effective_from, vehicle, currency, decimals, per_km, per_hour, per_route, per_stop, co2e_per_km, created_by)
			VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10)
			RETURNING `+rateCardColumns,
			card.From, card.Vehicle, card.Currency.Code, card.Currency.Decimals,
			card.PerKm, card.PerHour, card.PerRoute, card.PerStop, card.CO2ePerKm, s.who.Actor)
		if err != nil {
			return err
		}
		return tx.record(ctx, ratesSet, saved.ID)
	})
	return saved, err
}

// RetireRateCard takes a card out of force. Runs that used it keep it.
func (s *Store) RetireRateCard(ctx context.Context, id int64) (RateCard, error) {
	retired, err := s.changeAndRecord(ctx, ratesRetired, id,
		`UPDATE rate_cards SET retired_at = now(), retired_by = $2 WHERE id = $1 AND retired_at IS NULL`, s.who.Actor)
	switch {
	case err != nil:
		return RateCard{}, err
	case !retired:
		return RateCard{}, model.Errorf(model.ErrNotFound, "no rate card %d is in force", id)
	}
	return s.RateCard(ctx, id)
}
