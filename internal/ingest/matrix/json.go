package matrix

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// JSON is the rows of a matrix in JSON.
type JSON [][]jsonMeasure

// jsonMeasure is a distance or a duration. null, for unreachable, is NaN.
type jsonMeasure float64

var noMeasure = jsonMeasure(math.NaN())

// UnmarshalJSON reads a number, null, or the "NaN" and "Infinity" that Java writes.
func (m *jsonMeasure) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*m = noMeasure
		return nil
	}
	number, err := strconv.ParseFloat(strings.Trim(string(data), `"`), 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		return errors.New("a distance or duration is " + value.Clip(string(data)) + ", and must be a number or null")
	}
	*m = jsonMeasure(number)
	return nil
}

// orNone is NaN for a measure that is null or absent.
func orNone(m *jsonMeasure) jsonMeasure {
	if m == nil {
		return noMeasure
	}
	return *m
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

// CheckSigns takes what is less than slack below zero for 0, and refuses what is lower.
func (m JSON) CheckSigns(r source.Reporter, slack float64) bool {
	for i, row := range m {
		r.Checkpoint()
		for j, number := range row {
			switch {
			case i == j || !(number < 0):
			case float64(number) > -slack:
				row[j] = 0
			default:
				r.Problem(Cell(i, j),
					"a distance or duration is %v, and none is negative; correct it, or write null for no road", number)
				return false
			}
		}
	}
	return true
}

// Cell places a message in a matrix in JSON, which is often all on one line.
func Cell(i, j int) source.Spot { return source.Spot{Column: fmt.Sprintf("[%d][%d]", i, j)} }
