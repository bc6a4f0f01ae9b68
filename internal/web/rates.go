package web

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

func (s *site) ratesPage(r *request) (response, error) {
	page, err := r.uses.Store.RateCards(r.Context(), true, store.Paging{})
	if err != nil {
		return response{}, err
	}
	cards := page.Items
	slices.Reverse(cards)
	slices.SortStableFunc(cards, func(a, b store.RateCard) int { return b.From.Compare(a.From) })
	inForce := slices.DeleteFunc(slices.Clone(cards), func(card store.RateCard) bool { return card.RetiredAt != nil })
	return s.render(r, "rates", "Rates", struct {
		Cards   table
		InForce []store.RateCard
	}{s.rateCardTable(r, cards), inForce})
}

func (s *site) rateCardTable(r *request, cards []store.RateCard) table {
	return newTable(r, "rates", "Rate cards", cards, func(card store.RateCard) row {
		status := "in force"
		if card.RetiredAt != nil {
			status = "retired " + s.localTime(*card.RetiredAt)
		}
		var emissions cell
		if card.CO2ePerKm != nil {
			emissions = rateCell(card, *card.CO2ePerKm)
		}
		return row{
			{"Card", text(fmt.Sprint(card.ID))},
			{"From", text(longDate(card.From))},
			{"Vehicle", text(cmp.Or(card.Vehicle, "any"))},
			{"Currency", text(card.Currency)},
			{"Per km", rateCell(card, card.PerKm)},
			{"Per hour", rateCell(card, card.PerHour)},
			{"Per route", rateCell(card, card.PerRoute)},
			{"Per stop", rateCell(card, card.PerStop)},
			{"kg CO2e per km", emissions},
			{"Status", text(status)},
		}
	})
}

// rateCell shows all of a rate's decimals, and at least as many as the card's currency has.
func rateCell(card store.RateCard, rate decimal.Decimal) cell {
	decimals := max(card.Decimals, -rate.Exponent())
	return amount(model.Amount(rate.StringFixed(decimals)))
}

func setRates(r *request) (response, error) {
	rate := func(name string) decimal.Decimal { return model.Nullable(r.number(name)).Decimal }
	rates := store.Rates{
		Vehicle:   r.text("vehicle"),
		Currency:  r.text("currency"),
		CO2ePerKm: r.number("co2e_per_km"),
		PerKm:     rate("per_km"),
		PerHour:   rate("per_hour"),
		PerRoute:  rate("per_route"),
		PerStop:   rate("per_stop"),
		From:      r.date("from"),
	}
	if r.text("from") == "" {
		r.invalidf("From", "give the first date that these rates apply to")
	}
	if r.fieldErr != nil {
		_, alsoWrong := rates.Card() // The form then lists all of its problems at once.
		return response{}, errors.Join(r.fieldErr, alsoWrong)
	}
	if _, err := r.uses.Rates.Set(r.Context(), rates); err != nil {
		return response{}, err
	}
	return redirect("/rates?saved=1")
}

func withdrawRates(r *request) (response, error) {
	if _, err := r.uses.Rates.Withdraw(r.Context(), r.integer("card")); err != nil {
		return response{}, err
	}
	return redirect("/rates")
}
