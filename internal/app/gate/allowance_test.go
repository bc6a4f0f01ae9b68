package gate

import (
	"testing"
	"time"
)

func TestAllowancesRefillAndForget(t *testing.T) {
	a := newAllowances[string](10)
	start := time.Now()
	allowed := func(key string, after time.Duration) (n int) {
		for range 100 {
			if a.allow(key, start.Add(after)) {
				n++
			}
		}
		return n
	}
	for _, step := range []struct {
		key   string
		after time.Duration
		want  int
	}{{"a", 0, 10}, {"b", 0, 10}, {"a", 350 * time.Millisecond, 3}, {"a", time.Hour, 10}} {
		if got := allowed(step.key, step.after); got != step.want {
			t.Errorf("%+v: got %d", step, got)
		}
	}
	if _, kept := a.buckets["b"]; kept {
		t.Error("an idle key is kept")
	}
}
