package matrix

import (
	"errors"
	"math"
	"strconv"

	"fairmile/internal/ingest/value"
)

// JSON is the rows of a matrix in JSON.
type JSON [][]jsonMeasure

// jsonMeasure is a distance or a duration. null, for unreachable, is NaN.
type jsonMeasure float64

// UnmarshalJSON reads a number from 0 to maxMagnitude, or null.
func (m *jsonMeasure) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*m = jsonMeasure(math.NaN())
		return nil
	}
	number, err := strconv.ParseFloat(string(data), 64)
	if err != nil || number < 0 || number > value.MaxMagnitude {
		return errors.New("a distance or duration is " + value.Clip(string(data)) + ", and must be from 0 to 1e12, or null")
	}
	*m = jsonMeasure(number)
	return nil
}

// At is NaN outside the matrix.
func (m JSON) At(i, j int) float64 {
	if i < 0 || i >= len(m) || j < 0 || j >= len(m[i]) {
		return math.NaN()
	}
	return float64(m[i][j])
}

// HasShape reports whether the matrix is absent, or has so many rows and columns.
func (m JSON) HasShape(rows, columns int) bool {
	for _, r := range m {
		if len(r) != columns {
			return false
		}
	}
	return len(m) == 0 || len(m) == rows
}
