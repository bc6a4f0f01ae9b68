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
	page, err := s.Store.RateCards(r.Context(), true, store.Paging{})
	if err != nil {
		return response{}, err
	}
	type c = store.RateCard
	slices.Reverse(page.Items)
	slices.SortStableFunc(page.Items, func(a, b c) int { return b.From.Compare(a.From) })
	rate := func(label string, of func(c) *decimal.Decimal) column[c] {
		return column[c]{label, func(c c) cell {
			if d := of(c); d != nil {
				return number(money(model.Amount(d.StringFixed(max(c.Decimals, -d.Exponent())))))
			}
			return cell{}
		}}
	}
	t := newTable(r, "rates", "Rate cards", page.Items,
		column[c]{"Card", func(c c) cell { return text(fmt.Sprint(c.ID)) }},
		column[c]{"From", func(c c) cell { return text(longDate(c.From)) }},
		column[c]{"Vehicle", func(c c) cell { return text(cmp.Or(c.Vehicle, "any")) }},
		column[c]{"Currency", func(c c) cell { return text(c.Currency) }},
		rate("Per km", func(c c) *decimal.Decimal { return &c.PerKm }),
		rate("Per hour", func(c c) *decimal.Decimal { return &c.PerHour }),
		rate("Per route", func(c c) *decimal.Decimal { return &c.PerRoute }),
		rate("Per stop", func(c c) *decimal.Decimal { return &c.PerStop }),
		rate("kg CO2e per km", func(c c) *decimal.Decimal { return c.CO2ePerKm }),
		column[c]{"Status", func(c c) cell {
			if c.RetiredAt != nil {
				return text("retired " + s.clock(*c.RetiredAt))
			}
			return text("in force")
		}})
	return s.page(r, "rates", "Rates", struct {
		Cards   table
		InForce []c
	}{t, slices.DeleteFunc(slices.Clone(page.Items), func(c c) bool { return c.RetiredAt != nil })})
}

func (s *site) setRates(r *request) (response, error) {
	rate := func(name string) decimal.Decimal { return model.Nullable(r.number(name)).Decimal }
	rates := store.Rates{
		Vehicle: r.text("vehicle"), Currency: r.text("currency"), CO2ePerKm: r.number("co2e_per_km"),
		PerKm: rate("per_km"), PerHour: rate("per_hour"), PerRoute: rate("per_route"), PerStop: rate("per_stop"),
	}
	r.parse("from", &rates.From)
	if r.text("from") == "" {
		r.invalidf("From", "give the first date that these rates apply to")
	}
	card, err := rates.Card()
	if err = errors.Join(r.bad, err); err != nil {
		return response{}, err
	}
	if _, err := s.Store.SetRateCard(r.Context(), card, r.token.Actor()); err != nil {
		return response{}, err
	}
	return redirect("/rates?saved=1")
}

func (s *site) withdrawRates(r *request) (response, error) {
	if _, err := s.Store.RetireRateCard(r.Context(), r.integer("card"), r.token.Actor()); err != nil {
		return response{}, err
	}
	return redirect("/rates")
}
