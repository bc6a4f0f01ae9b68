package store_test

import (
	"reflect"
	"testing"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
)

func TestWindowsSizesAndThePlanMarkAreStoredAndSealed(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.Import(fixture.Paper)
	load := func(key store.RouteKey) model.Route {
		return *fixture.Must(w.Store.Routes(ctx, []store.RouteKey{key}))(t)[key]
	}
	size := func(dimension, amount string) model.Size {
		return model.Size{Dimension: dimension, Amount: decimal.RequireFromString(amount)}
	}

	seen := map[model.Digest]string{load(1).Digest(): "the plain route"}
	for name, change := range map[string]func(*model.Route){
		"planned":            func(r *model.Route) { r.Planned = true },
		"a window":           func(r *model.Route) { r.Stops[0].Window = model.Between(480, 720.5) },
		"another's window":   func(r *model.Route) { r.Stops[1].Window = model.Between(480, 720.5) },
		"across midnight":    func(r *model.Route) { r.Stops[0].Window = model.Between(1320, 1560) },
		"only opens":         func(r *model.Route) { r.Stops[0].Window = model.Window{Opens: 480} },
		"only closes":        func(r *model.Route) { r.Stops[0].Window = model.Between(0, 480) },
		"closes at midnight": func(r *model.Route) { r.Stops[0].Window = model.Between(0, 0) },
		"a size":             func(r *model.Route) { r.Stops[0].Sizes = []model.Size{size("pallets", "2")} },
		"another dimension":  func(r *model.Route) { r.Stops[0].Sizes = []model.Size{size("weight", "2")} },
		"two sizes":          func(r *model.Route) { r.Stops[0].Sizes = []model.Size{size("pallets", "2"), size("weight", "0.1")} },
	} {
		route := load(1)
		change(&route)
		digest := route.Digest()
		if other, clash := seen[digest]; clash {
			t.Errorf("%s has the digest of %s", name, other)
		}
		seen[digest] = name

		var heads []store.RouteHead
		fixture.Must(0, w.Store.InTx(ctx, func(tx store.Tx) (err error) {
			heads, err = tx.SaveRoutes(ctx, []model.Route{route}, []model.Digest{digest})
			return err
		}))(t)
		if loaded := load(heads[0].Key); !reflect.DeepEqual(loaded, route) || loaded.Digest() != digest {
			t.Errorf("%s: stored %+v, and loaded %+v", name, route, loaded)
		}
	}
	if n := w.Count("stops WHERE route_id = 1 AND num_nonnulls(opens, closes, sizes) > 0"); n != 0 {
		t.Errorf("%d plain stops have a window or sizes", n)
	}
}
