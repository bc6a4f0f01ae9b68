package web

import (
	"bytes"
	"embed"
	"fmt"
	"html/template"
	"io/fs"
	"maps"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"

	"fairmile/internal/model"
)

//go:embed templates
var templateFiles embed.FS

// view is what every template sees.
type view struct {
	Title, Section string
	// Who is signed in, and CSRF goes in each of their forms.
	Who       model.Principal
	CSRF      string
	Synthetic bool
	Problems  []string
	// Outdated says which of the page's figures are outdated, if any are.
	Outdated model.OutdatedWeeks
	// Planned says which of them rest on planned routes.
	Planned model.PlannedWeeks
	// Form has the fields as they were sent, and CurrentURL is this view's own URL.
	Form       url.Values
	CurrentURL string
	Data       any
}

// May reports whether to offer an action. It fails on an unknown one, so that a typo in a template can't hide a button.
func (v view) May(action model.Action) (bool, error) {
	if action.LeastRole() == "" {
		return false, fmt.Errorf("%q is not an action", action)
	}
	return v.Who.May(action) == nil, nil
}

// render answers with a template's page, or with the table of it that ?csv= names.
// With ?fragment=1 it leaves out the layout around the page.
func (s *site) render(r *request, name, title string, data any) (response, error) {
	if r.writeCSV != nil {
		return r.csvFile()
	}
	section, _, _ := strings.Cut(r.URL.Path[1:], "/")
	v := view{
		Title:      title,
		Section:    section,
		Who:        r.who,
		CSRF:       csrfToken(r.session),
		Synthetic:  s.app.Demo,
		Outdated:   r.outdated,
		Planned:    r.planned,
		Form:       r.Form,
		CurrentURL: r.currentURL(),
		Data:       data,
	}
	res := response{header: http.Header{"Content-Type": {"text/html; charset=utf-8"}}}
	if r.pageErr != nil {
		refusal := s.app.Gate.Refuse(r.Context(), r.pageErr)
		res.status = refusal.Status
		maps.Copy(res.header, refusal.Header)
		v.Problems = strings.Split(withoutFlags(refusal.PageMessage), "\n")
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

var templateFuncs = template.FuncMap{
	"money":        money,
	"signed":       signed,
	"count":        count,
	"withoutFlags": withoutFlags,
	"counted":      model.Counted,
	"percent":      percent,
	"date":         longDate,
	"distances":    describeDistances,
	"customerURL":  customerURL,
	"customerPath": customerPath,
	"label":        model.Label,
	"runURL":       runURL,
	"weekURL":      weekURL,
	"taskStanding": taskStanding,
	"field":        newField,
	"choice":       newChoice,
	"has":          slices.Contains[[]string],
	"split":        strings.Fields,
}

// parseTemplates joins each page to the layout and the parts that pages share, and returns them by name.
func parseTemplates() (map[string]*template.Template, error) {
	shared, err := template.New("").Funcs(templateFuncs).ParseFS(templateFiles, "templates/shared/*.html")
	if err != nil {
		return nil, err
	}
	files, err := fs.Glob(templateFiles, "templates/*.html")
	if err != nil {
		return nil, err
	}
	templates := map[string]*template.Template{}
	for _, file := range files {
		page, err := template.Must(shared.Clone()).ParseFS(templateFiles, file)
		if err != nil {
			return nil, err
		}
		name := strings.TrimSuffix(path.Base(file), ".html")
		templates[name] = page
	}
	return templates, nil
}
