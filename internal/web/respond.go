package web

import (
	"bytes"
	"cmp"
	"embed"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"fairmile/internal/model"
)

//go:embed templates
var templateFiles embed.FS

// handler answers a request, or says why it can't.
type handler func(*request) (response, error)

// response is made whole before any of it is sent, so that an error never leaves half a page.
type response struct {
	status int
	header http.Header
	body   []byte
}

// serve holds a request to its route's rule, and turns its errors into pages.
func (s *site) serve(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, httpRequest *http.Request) {
		httpRequest, end := s.app.Gate.Begin(httpRequest, httpRequest.Pattern, route.Rule)
		defer end()
		r := &request{Request: httpRequest}
		answer := s.answerSignedIn
		if route.public {
			answer = s.answerAnyone
		}
		res, err := answer(w, r, route)
		if err != nil {
			res = s.failure(r, err)
		}
		maps.Copy(w.Header(), res.header)
		w.WriteHeader(cmp.Or(res.status, http.StatusOK))
		_, _ = w.Write(res.body) // nobody is left to tell
	})
}

func (s *site) failure(r *request, err error) response {
	if r.Form == nil {
		r.Form = r.URL.Query() // it was refused unread
	}
	r.refused = err
	r.csv = nil
	res, err := s.page(r, "error", "That didn't work", nil)
	if err != nil {
		return response{status: http.StatusInternalServerError}
	}
	return res
}

func (s *site) notFound(*request) (response, error) {
	return response{}, model.Errorf(model.ErrNotFound, "there is no page at this address")
}

// orAgain handles a form. If what was typed is wrong, the form's page is shown again, with the reason and the fields as they were.
func orAgain(submit, form handler) handler {
	return func(r *request) (response, error) {
		res, err := submit(r)
		if !model.IsUsersToMend(err) {
			return res, err
		}
		r.refused = err
		r.bad = nil
		return form(r)
	}
}

func redirect(to string) (response, error) {
	return response{status: http.StatusSeeOther, header: http.Header{"Location": {to}}}, nil
}

func download(name, contentType string, write func(io.Writer) error) (response, error) {
	var body bytes.Buffer
	err := write(&body)
	return file(name, contentType, body.Bytes()), err
}

func file(name, contentType string, body []byte) response {
	return response{body: body, header: http.Header{
		"Content-Type":        {contentType},
		"Content-Disposition": {mime.FormatMediaType("attachment", map[string]string{"filename": name})},
	}}
}

// view is what every template sees.
type view struct {
	Title, Section string
	// Who is signed in, and CSRF goes in each of their forms.
	Who       model.Principal
	CSRF      string
	Synthetic bool
	Problems  []string
	// Form has the fields as they were sent, and Here is this view's own URL.
	Form url.Values
	Here string
	Data any
}

// May reports whether to offer an action. It fails on an unknown one, so that a slip can't hide a button.
func (v view) May(action model.Action) (bool, error) {
	if action.LeastRole() == "" {
		return false, fmt.Errorf("%q is not an action", action)
	}
	return v.Who.May(action) == nil, nil
}

// page renders a template, or the table of it that ?csv= names. With ?fragment=1 it leaves out the frame.
func (s *site) page(r *request, name, title string, data any) (response, error) {
	if r.csv != nil {
		return r.csvFile()
	}
	section, _, _ := strings.Cut(r.URL.Path[1:], "/")
	v := view{Title: title, Section: section, Who: r.who, CSRF: csrfToken(r.session), Synthetic: s.app.Demo, Form: r.Form, Here: r.here(), Data: data}
	res := response{header: http.Header{"Content-Type": {"text/html; charset=utf-8"}}}
	if r.refused != nil {
		refusal := s.app.Gate.Refuse(r.Context(), r.refused)
		res.status = refusal.Status
		v.Problems = strings.Split(refusal.Message, "\n")
		maps.Copy(res.header, refusal.Header)
	}
	frame := "layout"
	if r.text("fragment") != "" {
		frame = "fragment"
	}
	var body bytes.Buffer
	err := s.templates[name].ExecuteTemplate(&body, frame, v)
	res.body = body.Bytes()
	return res, err
}

func (r *request) csvFile() (response, error) {
	return download(r.text("csv")+".csv", "text/csv; charset=utf-8", func(w io.Writer) error {
		_, _ = io.WriteString(w, "\ufeff") // without it, Excel takes the file for a legacy code page
		return r.csv(w)
	})
}

// refreshing makes a page load itself again each second while something is under way.
func refreshing(res response, underWay bool) response {
	if underWay && res.header != nil {
		res.header.Set("Refresh", "1")
	}
	return res
}

// parseTemplates joins each page to the frame and the parts that pages share.
func parseTemplates() (map[string]*template.Template, error) {
	shared, err := template.New("").Funcs(template.FuncMap{
		"money": money, "signed": signed, "count": count, "percent": percent, "date": longDate,
		"customerURL": customerURL, "runURL": runURL, "weekURL": weekURL,
		"field": newField, "choice": newChoice, "has": slices.Contains[[]string], "split": strings.Fields,
	}).ParseFS(templateFiles, "templates/shared/*.html")
	if err != nil {
		return nil, err
	}
	files, err := fs.Glob(templateFiles, "templates/*.html")
	if err != nil {
		return nil, err
	}
	templates := map[string]*template.Template{}
	for _, name := range files {
		page, err := template.Must(shared.Clone()).ParseFS(templateFiles, name)
		if err != nil {
			return nil, err
		}
		templates[strings.TrimSuffix(path.Base(name), ".html")] = page
	}
	return templates, nil
}
