package source

import (
	"cmp"
	"encoding/json"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/ingest/value"
)

// jsonOpening allows comments, so that a file with them is refused as broken JSON.
var jsonOpening = regexp.MustCompile(`^\s*(//.*\s+)*(\{\s*["}]|\[\s*[\[{])`)

// IsJSON recognises an object, or a list of objects or lists.
func IsJSON(text string) bool { return jsonOpening.MatchString(Opening(text)) }

// Unmarshal decodes a document of the named format, and reports whether it could.
func (d *Document) Unmarshal(format string, into any) bool {
	if strings.Count(d.Text, "{") > MaxRows || strings.Count(d.Text, ",") > MaxCells {
		d.TooLarge("the file has more than the limit of %d objects or %d values; split it", MaxRows, MaxCells)
		return false
	}
	err := json.Unmarshal(nullifyNonNumbers(d.Text), into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		at := Spot{Row: lineAt(d.Text, int(syntax.Offset))}
		d.Problem(at, "the JSON is broken: %s; is the file whole?", value.Printable(syntax.Error()))
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		at := Spot{Row: lineAt(d.Text, int(mistyped.Offset)), Column: d.keysOf(mistyped.Field)}
		d.Problem(at, "%s has no %s here; give the file as it was written", format, value.Clip(mistyped.Value))
	} else if err != nil {
		d.Problem(Spot{}, "the file is not %s: %s; correct it", format, value.Printable(err.Error()))
	}
	return err == nil
}

// keysOf keeps, of the decoder's path to a field, the names that are the document's keys and not embedded structs.
func (d *Document) keysOf(path string) string {
	text := strings.ToLower(d.Text)
	isNoKey := func(name string) bool { return !strings.Contains(text, `"`+name+`"`) }
	return strings.Join(slices.DeleteFunc(strings.Split(strings.ToLower(path), "."), isNoKey), ".")
}

// nullifyNonNumbers replaces the bare NaN and Infinity that Python writes, and JSON doesn't have, with null.
func nullifyNonNumbers(text string) []byte {
	if !strings.Contains(text, "NaN") && !strings.Contains(text, "Infinity") {
		return []byte(text)
	}
	fixed := make([]byte, 0, len(text))
	inString := false
	for i := 0; i < len(text); i++ {
		rest := text[i:]
		switch {
		case inString && rest[0] == '\\' && len(rest) > 1:
			fixed = append(fixed, rest[:2]...)
			i++
		case !inString && strings.HasPrefix(rest, "NaN"):
			fixed = append(fixed, "null"...)
			i += len("NaN") - 1
		case !inString && strings.HasPrefix(rest, "Infinity"):
			fixed = append(fixed, "null"...)
			i += len("Infinity") - 1
		default:
			if rest[0] == '"' {
				inString = !inString
			}
			fixed = append(fixed, rest[0])
		}
	}
	return fixed
}

// ProtoDuration is some seconds as Google's APIs write them: "160s", or {"seconds": 160} from their client libraries.
type ProtoDuration float64

// UnmarshalJSON reads either form.
func (d *ProtoDuration) UnmarshalJSON(data []byte) error {
	var parts struct{ Seconds json.Number }
	text := strings.TrimSuffix(strings.Trim(string(data), `"`), "s")
	if json.Unmarshal(data, &parts) == nil {
		text = cmp.Or(parts.Seconds.String(), "0")
	}
	seconds, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(seconds) <= value.MaxMagnitude) {
		return errors.New("a duration is " + value.Clip(string(data)) + `, and must be like "160s"`)
	}
	*d = ProtoDuration(seconds)
	return nil
}
