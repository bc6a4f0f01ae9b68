package tsptw

// tolerance keeps the rounding of floating-point sums from missing a limit that is met exactly.
const tolerance = 1e-7

// Span sums up the times of some consecutive stops, so that two stretches of a tour can be joined in constant time.
// A vehicle that reaches the first stop at t, no later than Latest, has served the last at max(t + Busy, Ready).
type Span struct {
	// Busy is the driving and the service, without the waits.
	Busy float64
	// Ready is the earliest end, and Latest is the latest arrival that misses no window.
	Ready, Latest float64
}

// Span returns the span of the stop by itself.
func (s Stop) Span() Span { return Span{Busy: s.Service, Ready: s.Opens + s.Service, Latest: s.Closes} }

// Then joins two spans by a drive. It reports false if the second can't be reached in time.
func (s Span) Then(drive float64, next Span) (Span, bool) {
	joined := Span{
		Busy:   s.Busy + drive + next.Busy,
		Ready:  max(s.Ready+drive+next.Busy, next.Ready),
		Latest: min(s.Latest, next.Latest-drive-s.Busy),
	}
	return joined, s.Ready+drive <= next.Latest+tolerance
}

// Duration is the time from start to end, waits included, of a vehicle that starts as late as it can.
func (s Span) Duration() float64 { return max(s.Busy, s.Ready-s.Latest) }

// Within reports whether the span's duration is within a limit, where 0 is no limit.
func (s Span) Within(limit float64) bool { return limit == 0 || s.Duration() <= limit+tolerance }
