package web

import (
	"net/url"
	"strconv"
	"strings"

	"fairmile/internal/app/urlpath"
	"fairmile/internal/model"
)

// currentURL returns this view's URL with some of its query changed, as withQuery would set it.
func (r *request) currentURL(pairs ...string) string {
	query := r.URL.Query()
	query.Del("fragment")
	return buildURL(urlpath.Of(r.URL), query, pairs)
}

// withQuery adds a query to a path. pairs are names and values, and a name with an empty value is left out.
func withQuery(path string, pairs ...string) string {
	return buildURL(path, url.Values{}, pairs)
}

func buildURL(path string, query url.Values, pairs []string) string {
	for i := 0; i < len(pairs); i += 2 {
		name := pairs[i]
		value := pairs[i+1]
		if value == "" {
			query.Del(name)
		} else {
			query.Set(name, value)
		}
	}
	return strings.TrimSuffix(path+"?"+query.Encode(), "?")
}

func customerURL(id string, week model.Week) string {
	return withQuery(customerPath(id), "week", week.String())
}

func customerPath(id string) string { return "/customers/" + urlpath.Escape(id) }

func routeURL(run int64, date model.Date, route string) string {
	return withQuery(runURL(run)+"/route", "date", date.String(), "route", route)
}

func runURL(id int64) string { return "/runs/" + strconv.FormatInt(id, 10) }

func weekURL(week model.Week) string { return "/weeks/" + week.String() }
