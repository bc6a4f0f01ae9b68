package web

import (
	"cmp"
	"encoding"
	"errors"
	"io"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"fairmile/internal/app"
	"fairmile/internal/app/urlpath"
	"fairmile/internal/model"
)

// request is one request, with what has been learnt about it so far.
type request struct {
	*http.Request
	// who, session and uses are those of the signed-in browser. They are empty on a public page.
	who     model.Principal
	session string
	uses    app.Uses

	// bad collects what is wrong with the fields read so far, for one check at the end.
	bad error
	// refused is why a form is being shown again.
	refused error
	// csv writes the table that ?csv= asks for, once the page has made it.
	csv func(io.Writer) error
}

// text returns a field of the form or the query, trimmed.
func (r *request) text(name string) string { return strings.TrimSpace(r.Form.Get(name)) }

func (r *request) invalidf(label, format string, args ...any) {
	r.bad = errors.Join(r.bad, model.Errorf(model.ErrInvalid, label+": "+format, args...))
}

// parse reads a field, or the part of the path with that name, into value. An empty one leaves it as it is.
func (r *request) parse(name string, value encoding.TextUnmarshaler) {
	if text := cmp.Or(r.PathValue(name), r.text(name)); text != "" {
		if err := value.UnmarshalText([]byte(text)); err != nil {
			r.invalidf(labelOf(name), "%v", err)
		}
	}
}

func labelOf(name string) string {
	return strings.ToUpper(name[:1]) + strings.ReplaceAll(name[1:], "_", " ")
}

func (r *request) week(name string) (week model.Week) {
	r.parse(name, &week)
	return week
}

func (r *request) date(name string) (date model.Date) {
	r.parse(name, &date)
	return date
}

// number returns a decimal field, or nil if it is empty.
func (r *request) number(name string) *decimal.Decimal {
	if r.text(name) == "" {
		return nil
	}
	value, err := decimal.NewFromString(r.text(name))
	if err != nil || math.IsInf(value.InexactFloat64(), 0) {
		r.invalidf(labelOf(name), "%q is not a number; write it as 1.20", r.text(name))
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

// here returns this view's URL with some of its query changed. pairs are names and values.
func (r *request) here(pairs ...string) string {
	query := r.URL.Query()
	query.Del("fragment")
	return link(urlpath.Of(r.URL), query, pairs...)
}

// link adds pairs of names and values to a query, and leaves out those that are empty.
func link(path string, query url.Values, pairs ...string) string {
	if query == nil {
		query = url.Values{}
	}
	for i := 0; i < len(pairs); i += 2 {
		query.Del(pairs[i])
		if pairs[i+1] != "" {
			query.Set(pairs[i], pairs[i+1])
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}

func customerURL(id string, week model.Week) string {
	return link("/customers/"+urlpath.Escape(id), nil, "week", week.String())
}

func routeURL(run int64, date model.Date, route string) string {
	return link(runURL(run)+"/route", nil, "date", date.String(), "route", route)
}

func runURL(id int64) string { return "/runs/" + strconv.FormatInt(id, 10) }

func weekURL(week model.Week) string { return "/weeks/" + week.String() }
