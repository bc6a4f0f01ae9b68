package web

import (
	"cmp"
	"errors"
	"net/url"
	"slices"
	"strings"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/intake"
)

// proposalOf returns an upload, with the way of importing it that the form gives.
func proposalOf(r *request) (importing.Proposal, error) {
	upload, err := r.uses.Importer.Staged(r.Context(), r.PathValue("id"))
	if err != nil {
		return importing.Proposal{}, err
	}
	read, err := r.uses.Importer.WithMapping(r.Context(), r.text("mapping"), readOptionsOf(r))
	return importing.Proposal{Upload: upload, Read: read, DistancesFrom: roads.Preference(r.text("distances_from")), Others: othersOf(r)}, err
}

func othersOf(r *request) importing.Others {
	others := importing.Others(r.text("others"))
	if others != importing.KeepOthers && others != importing.DropOthers {
		return importing.Undecided
	}
	return others
}

type previewView struct {
	ID string
	// Preview is nil while the file can't be imported, and IsProspects then tells whether it looks like a list of prospects.
	Preview     *importing.Preview
	IsProspects bool
	Notices     []string
	Weeks       table
	Columns     columnsView
	Settings    []settingField
	// Offer is nil unless the file has orders and no routes.
	Offer *planOfferView
}

// previewPage shows what an import would do, or why it can't, beside the settings that mend that.
func (s *site) previewPage(r *request) (response, error) {
	proposal, err := proposalOf(r)
	if err != nil {
		return response{}, err
	}
	file := proposal.Upload.Routes
	v := previewView{
		ID:       proposal.Upload.ID,
		Columns:  columnsOf(r, ingest.PreviewStops(r.Context(), file, proposal.Read)),
		Settings: settingFields(r),
	}
	offer, err := r.uses.Importer.OfferPlan(r.Context(), proposal)
	if err != nil {
		return response{}, err
	}
	preview, err := r.uses.Importer.Preview(r.Context(), proposal)
	if offer != nil {
		v.Offer = newPlanOfferView(r, *offer)
		v.Settings = slices.DeleteFunc(v.Settings, func(setting settingField) bool { return v.Offer.asks(setting.Name) })
	}
	err = cmp.Or(r.fieldErr, err)
	switch {
	case offer != nil && r.fieldErr == nil && errors.Is(err, model.ErrInvalid):
		// Orders needn't make sense as routes, so only what is wrong with them as orders counts.
		r.pageErr = cmp.Or(r.pageErr, offer.Problem)
		v.IsProspects = errors.Is(err, importing.ErrProspects)
	case errors.Is(err, model.ErrInvalid):
		r.pageErr = model.Errorf(model.ErrInvalid, "%s", withoutFlags(model.ForPages(err)))
		v.IsProspects = errors.Is(err, importing.ErrProspects)
	case model.IsUsersToMend(err):
		r.pageErr = err
	case err != nil:
		return response{}, err
	default:
		v.Preview = &preview
		v.Notices = wordNotices(preview.Notices, file.Name)
		v.Weeks = weekChangeTable(r, preview.Weeks)
	}
	return s.render(r, "preview", "Import "+file.Name, v)
}

// wordNotices words notices for the page, whose heading has named the file already.
func wordNotices(notices []model.Problem, file string) []string {
	texts := make([]string, len(notices))
	for i, notice := range notices {
		texts[i] = withoutFlags(notice.String())
		if rest, found := strings.CutPrefix(texts[i], file+" row "); found {
			texts[i] = "Row " + rest
		}
	}
	return texts
}

func weekChangeTable(r *request, changes []importing.WeekChange) table {
	return newTable(r, "weeks", "What would change", changes, func(change importing.WeekChange) row {
		return row{
			{"Week", text(change.Week.String())},
			{"New routes", integer(change.Added)},
			{"Corrected routes", integer(change.Replaced)},
			{"Dropped routes", integer(change.Removed)},
			{"Routes afterwards", integer(change.Routes)},
			{"Deliveries afterwards", integer(change.Stops)},
			{"Distances", prose(describeDistances(strings.Join(change.Distances, ", ")))},
		}
	})
}

// submitPreview takes the preview's form, which has the settings and what was shown for them.
// It previews again, plans routes, or imports.
func (s *site) submitPreview(r *request) (response, error) {
	// From here on the request stands for the preview of its settings, so that the links of a page shown again keep those.
	r.URL.RawQuery = settingsQuery(r.Form).Encode()
	if r.Form.Has("again") {
		return redirect(r.currentURL())
	}
	if r.Form.Has("plan") {
		return startDraft(r)
	}
	proposal, err := proposalOf(r)
	if err = cmp.Or(err, r.fieldErr); err != nil {
		return response{}, err
	}
	return s.confirmImport(r, proposal, r.text("save_mapping"))
}

// confirmImport imports a proposal as the form says that it was shown, and goes to watch the last week's run.
func (s *site) confirmImport(r *request, proposal importing.Proposal, saveMapping string) (response, error) {
	confirmed, err := r.uses.Importer.Confirm(r.Context(), importing.Confirmation{
		Proposal:    proposal,
		Shown:       importing.Shown{Settings: r.text("shown_settings"), Outcome: r.text("shown_outcome")},
		SaveMapping: saveMapping,
	})
	if err != nil {
		return response{}, err
	}

	last := confirmed.Weeks[len(confirmed.Weeks)-1]
	next := runURL(last.Run)
	if last.Run == 0 {
		next = weekURL(last.Week) // The week's page says why it has no run: it is closed, or lacks rates.
	}
	if len(confirmed.Doubts) == 0 {
		return redirect(next)
	}
	return s.render(r, "imported", "Imported "+proposal.Upload.Routes.Name, importedView{Doubts: confirmed.Doubts, Next: next})
}

type importedView struct {
	Doubts []intake.Doubt
	Next   string
}

// settingsQuery keeps those of the form's fields that are filled in, and that may go into an address.
func settingsQuery(form url.Values) url.Values {
	query := url.Values{}
	for name := range form {
		isSetting := !slices.Contains([]string{"csrf", "again", "plan", "shown_settings", "shown_outcome"}, name)
		if isSetting && form.Get(name) != "" {
			query.Set(name, form.Get(name))
		}
	}
	return query
}
