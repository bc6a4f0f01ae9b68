package ingest

import (
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// jsonOpening allows comments, so that a file with them is refused as broken JSON.
var jsonOpening = regexp.MustCompile(`^\s*(//.*\s+)*(\{\s*["}]|\[\s*[\[{])`)

func isJSON(text string) bool { return jsonOpening.MatchString(opening(text)) }

// unmarshal decodes a document of the named format, and reports whether it could.
func (d *document) unmarshal(format string, into any) bool {
	if strings.Count(d.text, "{") > maxRows || strings.Count(d.text, ",") > maxCells {
		d.tooLarge("the file has more than the limit of %d objects or %d values; split it", maxRows, maxCells)
		return false
	}
	err := json.Unmarshal([]byte(d.text), into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		d.problem(spot{row: lineAt(d.text, int(syntax.Offset))}, "the JSON is broken: %s; is the file whole?", printable(syntax.Error()))
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		d.problem(spot{row: lineAt(d.text, int(mistyped.Offset)), column: strings.ToLower(mistyped.Field)},
			"%s has no %s here; give the file as it was written", format, clip(mistyped.Value))
	} else if err != nil {
		d.problem(spot{}, "the file is not %s: %s; correct it", format, printable(err.Error()))
	}
	return err == nil
}

// jsonMatrix is the rows of a matrix in JSON.
type jsonMatrix [][]jsonMeasure

// jsonMeasure is a distance or a duration. null, for unreachable, is NaN.
type jsonMeasure float64

// UnmarshalJSON reads a number from 0 to maxMagnitude, or null.
func (m *jsonMeasure) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		*m = jsonMeasure(math.NaN())
		return nil
	}
	value, err := strconv.ParseFloat(string(data), 64)
	if err != nil || value < 0 || value > maxMagnitude {
		return errors.New("a distance or duration is " + clip(string(data)) + ", and must be from 0 to 1e12, or null")
	}
	*m = jsonMeasure(value)
	return nil
}

// at is NaN outside the matrix.
func (m jsonMatrix) at(i, j int) float64 {
	if i < 0 || i >= len(m) || j < 0 || j >= len(m[i]) {
		return math.NaN()
	}
	return float64(m[i][j])
}

// hasShape reports whether the matrix is absent, or has so many rows and columns.
func (m jsonMatrix) hasShape(rows, columns int) bool {
	for _, r := range m {
		if len(r) != columns {
			return false
		}
	}
	return len(m) == 0 || len(m) == rows
}
