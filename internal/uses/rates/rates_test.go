package rates_test

import (
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/rates"
)

var (
	june = fixture.Week("2026-W23").Monday()
	dec  = decimal.RequireFromString
)

func TestACardThatLooksLikeASlipIsDoubted(t *testing.T) {
	w := fixture.New(t)
	w.SetCard(fixture.FullRates(june)) // 0.875 a km, 31 an hour, 50 a route and 2.01 a stop
	cases := map[string]struct {
		edit func(*store.Rates)
		want []string
	}{
		"an ordinary rise": {func(r *store.Rates) { r.PerKm = dec("0.95") }, nil},
		"a rise by half":   {func(r *store.Rates) { r.PerRoute = dec("75") }, nil},
		"a little more":    {func(r *store.Rates) { r.PerRoute = dec("75.01") }, []string{"The rate per route rises from 50.00 to 75.01 EUR."}},
		"a rate left out":  {func(r *store.Rates) { r.PerHour = decimal.Zero }, []string{"The rate per hour falls from 31.00 to 0.00 EUR."}},
		"another currency": {func(r *store.Rates) { r.Currency = "GBP" }, []string{"The currency changes from EUR to GBP."}},
		"cents for euros": {func(r *store.Rates) { r.PerKm = dec("87.5") }, []string{
			"A km costs more than an hour: 87.50 against 31.00 EUR. Is a decimal point missing, or are they swapped?",
			"The rate per km rises from 0.875 to 87.50 EUR.",
		}},
	}
	for name, c := range cases {
		// It makes no difference whether the card replaces the other, follows it or comes before it.
		for _, from := range []model.Date{june, june.AddDays(7), june.AddDays(-7)} {
			edited := fixture.FullRates(from)
			c.edit(&edited)
			got := fixture.Must(w.Uses().Rates.Doubts(t.Context(), fixture.Must(edited.Card())(t)))(t)
			if !slices.Equal(got, c.want) {
				t.Errorf("%s from %s: got %q, want %q", name, from, got, c.want)
			}
		}
	}
}

func TestADraftTakesWhatItLacksFromItsOwnClassAndCurrency(t *testing.T) {
	w := fixture.New(t)
	w.SetCard(fixture.FullRates(june))
	w.SetCard(store.Rates{From: june, Vehicle: "van", Currency: "EUR", PerHour: dec("22")})
	cases := map[string]struct {
		draft   rates.Draft
		perHour string
	}{
		"blank":            {rates.Draft{}, "31"},
		"zero":             {rates.Draft{PerHour: new(decimal.Zero)}, "0"},
		"its own class":    {rates.Draft{Vehicle: "van"}, "22"},
		"a new class":      {rates.Draft{Vehicle: "bike"}, "31"},
		"the same money":   {rates.Draft{Currency: "eur"}, "31"},
		"another currency": {rates.Draft{Currency: "JPY"}, "0"},
	}
	for name, c := range cases {
		c.draft.From = june.AddDays(7)
		got := fixture.Must(w.Uses().Rates.Complete(t.Context(), c.draft))(t)
		if got.PerHour.String() != c.perHour || got.Currency == "" {
			t.Errorf("%s: got %+v, want %s an hour", name, got, c.perHour)
		}
	}
}
