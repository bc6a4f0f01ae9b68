package web

import (
	"cmp"
	"encoding"
	"errors"
	"io"
	"math"
	"net/http"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/app"
	"fairmile/internal/ingest"
	"fairmile/internal/model"
)

// request is one request, with what has been learnt about it so far.
type request struct {
	*http.Request
	// who, session and uses are those of the signed-in browser. They are empty on a public page.
	who     model.Principal
	session string
	uses    app.Uses

	// fieldErr collects what is wrong with the fields read so far, for one check at the end.
	fieldErr error
	// pageErr is shown at the top of the page, and sets its status. It is usually why a form was refused.
	pageErr error
	// outdated are the weeks whose outdated figures the page shows. A banner at its top names them.
	outdated model.OutdatedWeeks
	// planned are the weeks whose figures on the page rest on planned routes. Another banner names those.
	planned model.PlannedWeeks
	// writeCSV writes the table that ?csv= asks for. It is nil until the page has made that table.
	writeCSV func(io.Writer) error
}

// text returns a field of the form or the query, trimmed.
func (r *request) text(name string) string { return strings.TrimSpace(r.Form.Get(name)) }

// invalidf records what is wrong with the field that has a label.
func (r *request) invalidf(label, format string, args ...any) {
	err := model.Errorf(model.ErrInvalid, label+": "+format, args...)
	r.fieldErr = errors.Join(r.fieldErr, err)
}

// parse reads a field, or the part of the path with that name, into value. An empty field leaves value as it is.
func (r *request) parse(name string, value encoding.TextUnmarshaler) {
	text := cmp.Or(r.PathValue(name), r.text(name))
	if text == "" {
		return
	}
	if err := value.UnmarshalText([]byte(text)); err != nil {
		r.invalidf(labelOf(name), "%v", err)
	}
}

// labelOf turns "per_km" into "Per km".
func labelOf(name string) string {
	return strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "_", " ")
}

func (r *request) week(name string) model.Week {
	var week model.Week
	r.parse(name, &week)
	return week
}

func (r *request) date(name string) model.Date {
	var date model.Date
	r.parse(name, &date)
	return date
}

// number returns a decimal field, or nil if it is empty.
func (r *request) number(name string) *decimal.Decimal {
	text := r.text(name)
	if text == "" {
		return nil
	}
	value, err := decimal.NewFromString(text)
	if err != nil || math.IsInf(value.InexactFloat64(), 0) {
		r.invalidf(labelOf(name), "%q is not a number; write it as 1.20", text)
		return nil
	}
	return &value
}

func (r *request) float(name string) *float64 {
	if value := r.number(name); value != nil {
		return new(value.InexactFloat64())
	}
	return nil
}

// integer returns a whole-number field or part of the path, or 0 if it is empty.
func (r *request) integer(name string) int64 {
	text := cmp.Or(r.PathValue(name), r.text(name), "0")
	value, err := strconv.ParseUint(text, 10, 40)
	if err != nil {
		r.invalidf(labelOf(name), "%q is not a whole number", text)
	}
	return int64(value)
}

// uploadedFile reads a file of the form, or returns nil if none was chosen.
func (r *request) uploadedFile(field string) (*ingest.File, error) {
	part, header, err := r.FormFile(field)
	if errors.Is(err, http.ErrMissingFile) {
		return nil, nil
	}
	if err != nil {
		return nil, errNoRoutesFile // The request is no upload at all.
	}
	data, err := io.ReadAll(io.LimitReader(part, ingest.MaxBytes+1))
	return &ingest.File{Name: header.Filename, Data: data}, errors.Join(err, part.Close())
}
