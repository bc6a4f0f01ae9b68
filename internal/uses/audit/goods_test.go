package audit_test

import (
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/audit"
)

func TestVerifyCoversTheGoods(t *testing.T) {
	w := fixture.New(t)
	w.SetRates("2026-01-01", "1")
	w.Import("date,type,location,x,y,revenue,cost_of_goods\n" +
		"2026-12-14,depot,DC,0,0,,\n2026-12-14,stop,S1,1,0,100,70\n2026-12-14,stop,S2,2,0,50,\n")
	w.Run("2026-W51")

	const stops, totals = "the route or its stops were changed", "the totals of customers"
	const restore = `UPDATE stops SET goods = CASE location WHEN 'S1' THEN 70 END;
		UPDATE customer_totals SET goods = 70.00, goods_stops = 1 WHERE customer = 'S1'`
	for sql, want := range map[string]string{
		`UPDATE stops SET goods = 69 WHERE location = 'S1'`:                stops,
		`UPDATE stops SET goods = NULL`:                                    stops,
		`UPDATE stops SET goods = 0 WHERE location = 'S2'`:                 stops,
		`UPDATE stops SET goods = CASE location WHEN 'S2' THEN 70 END`:     stops,
		`UPDATE customer_totals SET goods = 1.00 WHERE customer = 'S1'`:    totals,
		`UPDATE customer_totals SET goods_stops = 0 WHERE customer = 'S1'`: totals,
	} {
		w.Tamper(sql)
		if v := verify(t, w, audit.VerifyRequest{}); v.Intact || !strings.Contains(fmt.Sprint(v), want) {
			t.Errorf("%s: got %+v", sql, v)
		}
		w.Tamper(restore)
		if v := verify(t, w, audit.VerifyRequest{}); !v.Intact {
			t.Fatalf("the restored record doesn't verify: %+v", v)
		}
	}
}
