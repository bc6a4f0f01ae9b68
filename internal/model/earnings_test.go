package model

import (
	"errors"
	"math/rand/v2"
	"testing"
)

func TestRevenueForIsTheLeastThatReachesAMargin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		e := Earnings{Goods: Money(random.IntN(1e6)), Cost: Money(1 + random.IntN(1e5))}
		percent := Money(1 + random.IntN(99))
		reaches := func(revenue Money) bool { return 100*(revenue-e.Goods-e.Cost) >= percent*revenue }
		if revenue := e.RevenueFor(float64(percent)); !reaches(revenue) || reaches(revenue-1) {
			t.Fatalf("%+v needs %d for %d%%", e, revenue, percent)
		}
	}
}

func TestASumOfEarningsIsAsDoubtfulAsItsParts(t *testing.T) {
	filed := Earnings{Drops: 1, FiledDrops: 1}
	stated := Earnings{Drops: 1, StatedDrops: 1, Stated: 25}
	unknown := Earnings{Drops: 1}
	for _, c := range []struct {
		sum  Earnings
		want MarginKind
	}{
		{filed.Plus(filed), AfterGoods},
		{filed.Plus(stated), StatedGoods},
		{filed.Plus(unknown), BeforeSomeGoods},
		{stated.Plus(unknown), BeforeSomeGoods},
		{unknown.Plus(unknown), BeforeGoods},
	} {
		if got := c.sum.Kind(); got != c.want || (c.sum.Caveat() == "") != (got == AfterGoods) {
			t.Errorf("%+v is %s, with the caveat %q; want %s", c.sum, got, c.sum.Caveat(), c.want)
		}
	}
}

func TestParseGrossMargin(t *testing.T) {
	for text, want := range map[string]GrossMargin{"": 0, "25": 25, "25 %": 25, "22,5": 22.5, "100": 100} {
		if got, err := ParseGrossMargin(text); got != want || err != nil {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"0", "0.25", "-5", "101", "NaN", "inf", "a quarter"} {
		if _, err := ParseGrossMargin(text); !errors.Is(err, ErrInvalid) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
