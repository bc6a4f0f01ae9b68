package gate

import (
	"maps"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// allowances lets each key make so many requests a second, and as many at once.
type allowances[Key comparable] struct {
	perSecond int

	mu      sync.Mutex
	buckets map[Key]*rate.Limiter
	swept   time.Time
}

func newAllowances[Key comparable](perSecond int) *allowances[Key] {
	return &allowances[Key]{perSecond: perSecond, buckets: map[Key]*rate.Limiter{}}
}

func (a *allowances[Key]) allow(key Key, now time.Time) bool {
	if a.perSecond == 0 {
		return true
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	// A full bucket is as good as none, so memory follows the recent keys only.
	if now.Sub(a.swept) > 10*time.Second {
		maps.DeleteFunc(a.buckets, func(_ Key, b *rate.Limiter) bool { return b.TokensAt(now) >= float64(a.perSecond) })
		a.swept = now
	}
	if a.buckets[key] == nil {
		a.buckets[key] = rate.NewLimiter(rate.Limit(a.perSecond), a.perSecond)
	}
	return a.buckets[key].AllowN(now, 1)
}
