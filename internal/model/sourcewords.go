package model

import (
	"fmt"
	"strings"
)

// InWords names the source for a reader who knows none of its codes. It fits after "distances came from".
func (s Source) InWords() string {
	switch s.Kind {
	case FromMatrix:
		if s.Matrix == 0 { // It came with a file, and has yet to be stored.
			return "the distance table that was given"
		}
		return fmt.Sprintf("distance table %d", s.Matrix)
	case FromRouter:
		return "the road server " + s.Router
	case FromOwnLegs:
		return "the file's driven legs and estimates of the others"
	case GreatCircle:
		return "estimates by straight lines"
	case Euclidean:
		return "straight lines"
	}
	return fmt.Sprintf("the positions, by the file's rule %s", strings.ToUpper(strings.TrimPrefix(string(s.Kind), "tsplib-")))
}
