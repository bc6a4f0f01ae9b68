package web

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

type ratesView struct {
	Cards   table
	InForce []store.RateCard
	// Doubts are why the rates in the form await a confirmation, and Confirm is what that must send.
	Doubts  []string
	Confirm string
}

func (s *site) ratesPage(r *request) (response, error) {
	if err := s.startRateForm(r); err != nil {
		return response{}, err
	}
	return s.renderRates(r, ratesView{})
}

func (s *site) renderRates(r *request, v ratesView) (response, error) {
	page, err := r.uses.Store.RateCards(r.Context(), true, store.Paging{})
	if err != nil {
		return response{}, err
	}
	cards := page.Items
	slices.Reverse(cards)
	slices.SortStableFunc(cards, func(a, b store.RateCard) int { return b.From.Compare(a.From) })
	v.Cards = s.rateCardTable(r, cards)
	v.InForce = slices.DeleteFunc(slices.Clone(cards), func(card store.RateCard) bool { return card.RetiredAt != nil })

	outdated, err := r.uses.Store.OutdatedRuns(r.Context())
	if err != nil {
		return response{}, err
	}
	for _, run := range outdated {
		r.noteOutdatedWeek(run.Week, run.Freshness)
	}
	return s.render(r, "rates", "Rates", v)
}

func (s *site) rateCardTable(r *request, cards []store.RateCard) table {
	return newTable(r, "rates", "Rate cards", cards, func(card store.RateCard) row {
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
			{"Status", text(s.cardStatus(card, cards))},
			{"Change", changeCardCell(r, card)},
		}
	})
}

// cardStatus says until when a card is in force, or when it was retired. The cards are in order of date, the latest first.
func (s *site) cardStatus(card store.RateCard, cards []store.RateCard) string {
	if card.RetiredAt != nil {
		return "retired " + s.localTime(*card.RetiredAt)
	}
	for _, next := range slices.Backward(cards) {
		if next.RetiredAt == nil && next.Vehicle == card.Vehicle && next.From.Compare(card.From) > 0 {
			return "until " + longDate(next.From.AddDays(-1))
		}
	}
	return "in force"
}

func rateCell(card store.RateCard, rate decimal.Decimal) cell {
	return amount(card.Card().Currency.FormatRate(rate))
}

// changeCardCell links to the form, filled in with a card and its date, so that saving it replaces that date's card.
func changeCardCell(r *request, card store.RateCard) cell {
	if r.who.May(model.SetRates) != nil {
		return cell{}
	}
	url := withQuery("/rates", "like", fmt.Sprint(card.ID))
	if card.RetiredAt != nil {
		return linked("Bring back", url)
	}
	return linked("Correct", url)
}

func withdrawRates(r *request) (response, error) {
	if _, err := r.uses.Rates.Withdraw(r.Context(), r.integer("card")); err != nil {
		return response{}, err
	}
	return redirect("/rates")
}
