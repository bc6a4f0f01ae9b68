package web

import (
	"cmp"
	"errors"
	"maps"
	"net/http"

	"fairmile/internal/model"
)

// handler answers a request, or says why it can't.
type handler func(*request) (response, error)

// serve checks each request against its route's rule, calls the handler, and turns an error into a page.
func (s *site) serve(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, httpRequest *http.Request) {
		httpRequest, end := s.app.Gate.Begin(httpRequest, httpRequest.Pattern, route.Rule)
		defer end()
		r := &request{Request: httpRequest}
		answer := s.answerSignedIn
		if route.public {
			answer = answerAnyone
		}
		res, err := answer(w, r, route)
		if err != nil {
			res = s.errorPage(r, err)
		}
		maps.Copy(w.Header(), res.header)
		w.WriteHeader(cmp.Or(res.status, http.StatusOK))
		_, _ = w.Write(res.body) // This fails only if the client has gone.
	})
}

func (s *site) errorPage(r *request, err error) response {
	if r.Form == nil {
		r.Form = r.URL.Query() // The request was refused before its form was read.
	}
	r.pageErr = err
	r.writeCSV = nil
	res, err := s.render(r, "error", errorTitle(err), nil)
	if err != nil {
		return response{status: http.StatusInternalServerError}
	}
	return res
}

func errorTitle(err error) string {
	switch {
	case errors.Is(err, model.ErrNotFound):
		return "That isn't here"
	case errors.Is(err, model.ErrForbidden):
		return "That isn't allowed"
	case errors.Is(err, model.ErrTooMany):
		return "That has to wait"
	}
	return "That didn't work"
}

func notFound(*request) (response, error) {
	return response{}, model.Errorf(model.ErrNotFound, "there is no page at this address")
}

// withForm joins a form's handler to the page that has the form. If what was typed is wrong,
// that page is shown again, with the reason and with the fields as they were sent.
func withForm(submit, page handler) handler {
	return func(r *request) (response, error) {
		res, err := submit(r)
		if !model.IsUsersToMend(err) {
			return res, err
		}
		r.pageErr = err
		r.fieldErr = nil // The page reads its own fields afresh.
		return page(r)
	}
}
