package source

import (
	"encoding/json"
	"errors"
	"regexp"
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
	err := json.Unmarshal([]byte(d.Text), into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		d.Problem(Spot{Row: lineAt(d.Text, int(syntax.Offset))}, "the JSON is broken: %s; is the file whole?", value.Printable(syntax.Error()))
	} else if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		d.Problem(Spot{Row: lineAt(d.Text, int(mistyped.Offset)), Column: strings.ToLower(mistyped.Field)},
			"%s has no %s here; give the file as it was written", format, value.Clip(mistyped.Value))
	} else if err != nil {
		d.Problem(Spot{}, "the file is not %s: %s; correct it", format, value.Printable(err.Error()))
	}
	return err == nil
}
