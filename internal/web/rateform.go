package web

import (
	"errors"
	"time"

	"fairmile/internal/model"
	"fairmile/internal/uses/rates"
)

// startRateForm fills in the form, unless it is being shown again with what was typed.
// It starts from the card that ?like= names, or else from the one in force.
func (s *site) startRateForm(r *request) error {
	if r.Form.Has("per_km") {
		return nil
	}
	like := r.integer("like")
	from := r.date("from")
	if r.fieldErr != nil {
		return r.fieldErr
	}
	if like != 0 {
		stored, err := r.uses.Store.RateCard(r.Context(), like)
		r.Form.Set("from", stored.From.String())
		r.Form.Set("vehicle", stored.Vehicle)
		fillRateForm(r, stored.Card())
		return err
	}
	if from.IsZero() {
		from = model.DateOf(time.Now().In(s.app.Zone()))
	}
	card, err := r.uses.Rates.Before(r.Context(), from, "")
	if card.ID != 0 {
		fillRateForm(r, card)
	}
	return err
}

func fillRateForm(r *request, card model.RateCard) {
	currency := card.Currency
	r.Form.Set("currency", currency.Code)
	r.Form.Set("per_km", string(currency.FormatRate(card.PerKm)))
	r.Form.Set("per_hour", string(currency.FormatRate(card.PerHour)))
	r.Form.Set("per_route", string(currency.FormatRate(card.PerRoute)))
	r.Form.Set("per_stop", string(currency.FormatRate(card.PerStop)))
	if card.CO2ePerKm.Valid {
		r.Form.Set("co2e_per_km", card.CO2ePerKm.Decimal.String())
	}
}

// setRates sets the form's card. One that looks like a slip is shown again, until just that card is confirmed.
func (s *site) setRates(r *request) (response, error) {
	card, err := readRateForm(r)
	if err != nil {
		return response{}, err
	}
	doubts, err := r.uses.Rates.Doubts(r.Context(), card)
	if err != nil {
		return response{}, err
	}
	digest := card.Digest().String()
	if len(doubts) > 0 && r.text("confirm") != digest {
		fillRateForm(r, card)
		return s.renderRates(r, ratesView{Doubts: doubts, Confirm: digest})
	}
	if _, err := r.uses.Rates.SetCard(r.Context(), card); err != nil {
		return response{}, err
	}
	return redirect("/rates?saved=1")
}

// readRateForm reports all of the form's problems at once.
func readRateForm(r *request) (model.RateCard, error) {
	draft := rates.Draft{
		From:      r.date("from"),
		Vehicle:   r.text("vehicle"),
		Currency:  r.text("currency"),
		PerKm:     r.number("per_km"),
		PerHour:   r.number("per_hour"),
		PerRoute:  r.number("per_route"),
		PerStop:   r.number("per_stop"),
		CO2ePerKm: r.number("co2e_per_km"),
	}
	if r.text("from") == "" {
		r.invalidf("From", "give the first date that these rates apply to")
	}
	whole, err := r.uses.Rates.Complete(r.Context(), draft)
	if err != nil {
		return model.RateCard{}, err
	}
	card, err := whole.Card()
	return card, errors.Join(r.fieldErr, err)
}
