package model

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
)

func TestCurrenciesKeepTheirOwnDecimals(t *testing.T) {
	for code, want := range map[string]Amount{"EUR": "1234.57", "jpy": "1235", "KWD": "1234.568"} {
		currency, err := ParseCurrency(code)
		if err != nil {
			t.Fatal(err)
		}
		money, err := currency.Round(decimal.RequireFromString("1234.5675"))
		if got := currency.Format(money); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", code, got, err, want)
		}
	}
	if _, err := ParseCurrency("EURO"); !errors.Is(err, ErrInvalid) {
		t.Errorf("EURO: got %v", err)
	}
	if _, err := (Currency{"EUR", 2}).Round(decimal.New(1, 17)); !errors.Is(err, ErrInvalid) {
		t.Errorf("an amount beyond int64: got %v", err)
	}
}

func TestApportion(t *testing.T) {
	for name, c := range map[string]struct {
		total   Money
		weights []int64
		want    []Money
	}{
		"ties go to the first":         {100, []int64{1, 1, 1}, []Money{34, 33, 33}},
		"the largest remainder wins":   {10, []int64{14, 17, 69}, []Money{1, 2, 7}},
		"a refund mirrors a charge":    {-100, []int64{1, 1, 1}, []Money{-34, -33, -33}},
		"a negative weight is kept":    {100, []int64{-1, 2, 2}, []Money{-33, 67, 66}},
		"weights of nothing are equal": {5, []int64{0, 0}, []Money{3, 2}},
	} {
		if got, err := apportion(c.total, c.weights); err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestApportionAddsUpAndStaysWithinAUnit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		total := Money(random.Int64N(2e13) - 1e13)
		weights := make([]int64, 1+random.IntN(12))
		var whole int64
		for i := range weights {
			weights[i] = random.Int64N(1e11) - 1e10
			whole += weights[i]
		}
		if whole < 1e10 {
			continue
		}
		parts, err := apportion(total, weights)
		if err != nil {
			t.Fatal(err)
		}
		var sum Money
		for i, part := range parts {
			sum += part
			exact := new(big.Rat).Mul(big.NewRat(weights[i], whole), big.NewRat(int64(total), 1))
			off := new(big.Rat).Sub(exact, big.NewRat(int64(part), 1))
			off.Abs(off)
			if off.Cmp(big.NewRat(1, 1)) >= 0 {
				t.Fatalf("part %d of %d by %v is %d, off by %s", i, total, weights, part, off)
			}
		}
		if sum != total {
			t.Fatalf("%d by %v adds up to %d", total, weights, sum)
		}
	}
}

func TestRateCardForARoute(t *testing.T) {
	cards := RateCards{
		{ID: 3, From: date(t, "2026-06-01")},
		{ID: 1, From: date(t, "2026-01-01")},
		{ID: 2, From: date(t, "2026-03-01"), Vehicle: "van"},
	}
	for _, c := range []struct {
		day, vehicle string
		want         int64
	}{
		{"2026-05-31", "", 1},
		{"2026-06-01", "", 3},
		{"2026-02-01", "van", 1},
		{"2026-07-01", "van", 2},
		{"2026-07-01", "truck", 3},
	} {
		if card, err := cards.For(date(t, c.day), c.vehicle); err != nil || card.ID != c.want {
			t.Errorf("%s %q: got card %d, %v; want %d", c.day, c.vehicle, card.ID, err, c.want)
		}
	}
	_, err := cards.For(date(t, "2025-12-31"), "")
	if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "rates set --from 2025-12-31") {
		t.Errorf("before every card: got %v", err)
	}
}

func TestRateCardRefusesWhatCannotBeMeant(t *testing.T) {
	for _, rate := range []string{"-0.01", "1e13", "1e9999", "1e-9999"} {
		if err := (RateCard{PerKm: decimal.RequireFromString(rate)}).Validate(); !errors.Is(err, ErrInvalid) {
			t.Errorf("%s: got %v", rate, err)
		}
	}
}

func TestFormatAgreesWithDecimal(t *testing.T) {
	for decimals := range int32(5) {
		for _, m := range []int64{0, 1, -1, 9, -10, 99, 100, -101, 1000, -12345, 1e15, math.MaxInt64, math.MinInt64} {
			got := Currency{Decimals: decimals}.Format(Money(m))
			want := decimal.New(m, -decimals).StringFixed(decimals)
			if string(got) != want {
				t.Errorf("%d with %d decimals: got %s, want %s", m, decimals, got, want)
			}
		}
	}
}
