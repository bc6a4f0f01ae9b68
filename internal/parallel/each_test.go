package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"fairmile/internal/parallel"
)

func untilCancelled(ctx context.Context) error {
	<-ctx.Done()
	return ctx.Err()
}

func TestAPanicCancelsTheOtherStepsAndReachesTheCaller(t *testing.T) {
	defer func() {
		report := fmt.Sprint(recover())
		if !strings.Contains(report, "a bug") || !strings.Contains(report, "each_test.go") {
			t.Errorf("recovered %q, want the panic and its stack", report)
		}
	}()
	err := parallel.All(t.Context(), untilCancelled, func(context.Context) error { panic("a bug") })
	t.Errorf("All returned %v, want a panic", err)
}

func TestTheFirstErrorCancelsTheOtherSteps(t *testing.T) {
	failure := errors.New("no road")
	err := parallel.All(t.Context(), untilCancelled, func(context.Context) error { return failure })
	if !errors.Is(err, failure) {
		t.Errorf("All returned %v, want %v", err, failure)
	}
}

func TestEveryStepRunsOnceAndIsCountedInOrder(t *testing.T) {
	var counts []int
	progress := parallel.NewProgress(5, func(done, _ int) { counts = append(counts, done) })
	calls := make([]int, 5)
	err := parallel.Each(t.Context(), 3, len(calls), func(_ context.Context, i int) error {
		calls[i]++
		progress.Add(1)
		return nil
	})
	if err != nil || !slices.Equal(calls, []int{1, 1, 1, 1, 1}) || !slices.Equal(counts, []int{1, 2, 3, 4, 5}) {
		t.Errorf("got error %v, calls %v and counts %v", err, calls, counts)
	}
}
