package value

import (
	"math"
	"slices"
	"strings"
)

// typeLimits are the largest integers of 16 and 32 bits, and OSRM's, which counts tenths.
var typeLimits = []float64{1<<15 - 1, 1<<16 - 1, 1<<31 - 1, 1 << 31, 1<<32 - 1, 214748364.7, 429496729.5}

// IsLimit recognises 999 and more nines, and the largest number of a type, which programs write for "no road".
func IsLimit(number float64) bool {
	if number < 999 {
		return false
	}
	isAllNines := IsPowerOfTen(math.Floor(number)+1) && strings.Trim(FormatNumber(number), "9.") == ""
	return isAllNines || slices.Contains(typeLimits, number)
}

// IsPowerOfTen recognises 1000, 10000 and so on.
func IsPowerOfTen(number float64) bool {
	for power := 1000.0; power <= min(number, MaxMagnitude); power *= 10 {
		if power == number {
			return true
		}
	}
	return false
}
