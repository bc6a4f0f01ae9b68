package vrp

// P holds the search's parameters.
var P = struct {
	open, longest, removed, tails, class, kept, near, mendMost, feasible, part, chains, rounds int
	adapt, hot, cold                                                                           float64
}{50, 10, 10, 10, 10, 10, 12, 15, 30, 400, 1, 16, 0.02, 0.3, 0.01}
