package store_test

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"testing"

	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/access"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/runs"
)

// callWithZeros calls a method with the test's context and a zero value for each other argument, and returns its error.
// A list of values gets one zero item, since many methods have nothing to do for an empty one.
func callWithZeros(t *testing.T, method reflect.Value) error {
	t.Helper()
	args := []reflect.Value{reflect.ValueOf(t.Context())}
	for i := 1; i < method.Type().NumIn(); i++ {
		arg := reflect.Zero(method.Type().In(i))
		if arg.Kind() == reflect.Slice && arg.Type().Elem().Kind() != reflect.Pointer {
			arg = reflect.MakeSlice(arg.Type(), 1, 1)
		}
		args = append(args, arg)
	}
	call := method.Call
	if method.Type().IsVariadic() {
		call = method.CallSlice
	}
	results := call(args)
	err, _ := results[len(results)-1].Interface().(error)
	return err
}

func takesContext(method reflect.Value) bool {
	return method.Type().NumIn() > 0 && method.Type().In(0) == reflect.TypeFor[context.Context]()
}

// A method that is added later is held to this too.
func TestNobodyReachesTheDatabaseWithoutARole(t *testing.T) {
	w := fixture.New(t)
	nobody := reflect.ValueOf(w.DB.As(model.Principal{Name: "nobody"}))
	connectionsUsed := w.DB.Pool().Stat().AcquireCount()
	tried, refused := 0, 0
	for method, bound := range nobody.Methods() {
		if !takesContext(bound) {
			continue // No statement can be sent without one.
		}
		tried++
		if errors.Is(callWithZeros(t, bound), model.ErrForbidden) {
			refused++
		} else {
			t.Log(method.Name, "wasn't refused")
		}
		if now := w.DB.Pool().Stat().AcquireCount(); now != connectionsUsed {
			t.Errorf("%s reached the database", method.Name)
			connectionsUsed = now
		}
	}
	// A few methods refuse zero arguments, or have nothing to do with them, before they come to a statement.
	if refused < tried-5 {
		t.Errorf("only %d of %d methods were refused", refused, tried)
	}
}

func TestAViewerCanChangeNothing(t *testing.T) {
	w := fixture.New(t)
	viewer := reflect.ValueOf(w.DB.As(model.Principal{Name: "viewer", Role: model.Viewer}))
	// A viewer's report may store a road server's answers, and a transaction is checked statement by statement.
	allowed := []string{"AddRoads", "AddLateRoads", "InTx"}
	for method, bound := range viewer.Methods() {
		_, onlyReads := reflect.TypeFor[*store.Reader]().MethodByName(method.Name)
		if onlyReads || slices.Contains(allowed, method.Name) {
			continue
		}
		if err := callWithZeros(t, bound); !errors.Is(err, model.ErrForbidden) {
			t.Errorf("%s: got %v", method.Name, err)
		}
	}
}

// These pass no front, so only the store can refuse them.
func TestAUseIsRefusedToARoleBelowItsAction(t *testing.T) {
	w := fixture.New(t)
	ctx := t.Context()
	w.SetRates("2026-01-01", "1")
	w.Import(fixture.Paper)
	run := w.Run("2026-W51")
	viewer := w.For(model.Principal{Name: "v", Role: model.Viewer})
	analyst := w.For(model.Principal{Name: "a", Role: model.Analyst})
	events := w.Count("events")

	errs := map[string]error{}
	_, errs["a viewer imports"] = viewer.Importer.Routes(ctx, fixture.Stops(fixture.Paper), importing.RouteOptions{})
	_, _, errs["a viewer runs"] = viewer.Runner.Start(ctx, runs.Request{Week: run.Week, Policy: runs.Always})
	_, errs["a viewer lists scenarios"] = viewer.Store.Scenarios(ctx, store.Paging{})
	_, errs["a viewer starts a verification"] = jobs.Verification.Start(ctx, viewer.Tasks, audit.VerifyRequest{})
	_, errs["an analyst sets rates"] = analyst.Rates.Set(ctx, fixture.FullRates(run.Week.Monday()))
	_, errs["an analyst closes"] = analyst.Auditor.Close(ctx, audit.CloseRequest{Week: run.Week})
	_, errs["an analyst lists tokens"] = analyst.Store.Tokens(ctx)
	_, errs["an analyst makes a token"] = analyst.Tokens.Create(ctx, access.Grant{Name: "mine", Role: model.Admin})
	for what, err := range errs {
		if !errors.Is(err, model.ErrForbidden) {
			t.Errorf("%s: got %v", what, err)
		}
	}
	if w.Count("events") != events || w.Count("runs") != 1 || w.Count("tasks") != 0 {
		t.Error("something was stored")
	}
}
