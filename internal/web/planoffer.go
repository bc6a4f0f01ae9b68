package web

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fairmile/internal/jobs"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
)

// planOfferView is the part of a preview that offers to plan a file's orders.
type planOfferView struct {
	importing.PlanOffer
	// Fields ask for the depot, the day and what the vehicles can do.
	Fields []field
	Effort settingField
}

var effortSetting = importSetting{Name: "effort", Label: "How long to search", Blank: "Normal", Options: []option{
	{"0.1", "Quick"}, {"5", "Thorough"},
}}

// capacityField begins the name of the field for a dimension's capacity.
const capacityField = "capacity."

func newPlanOfferView(r *request, offer importing.PlanOffer) *planOfferView {
	v := &planOfferView{PlanOffer: offer, Effort: settingField{importSetting: effortSetting, Value: r.text("effort")}}
	ask := func(kind, name, label, blank string) {
		v.Fields = append(v.Fields, field{Name: name, Label: label, Value: r.text(name), Kind: kind, Example: blank})
	}
	// blank says what a limit is if its field is left empty.
	blank := func(configured float64) string {
		switch {
		case offer.OwnVehicles:
			return "As in the file"
		case len(offer.Fleet.Vehicles) > 0:
			return "As set by class"
		case configured > 0:
			return fmt.Sprint(configured, ", as set")
		}
		return "No limit"
	}

	if offer.Problem != nil || offer.NeedsDepot || r.text("depot") != "" {
		ask("text", "depot", "Depot", "Id, or 50.85,4.35")
	}
	if offer.Problem != nil || offer.NeedsDate || r.text("date") != "" {
		ask("date", "date", "Day of delivery", "")
	}
	if offer.HasQuantity {
		ask("number", "capacity", "Most quantity on a vehicle", blank(offer.Fleet.Capacity))
	}
	for _, dimension := range offer.Dimensions {
		ask("number", capacityField+dimension, "Most "+dimension+" on a vehicle", blank(offer.Fleet.Capacities[dimension]))
	}
	ask("number", "vehicles", "Vehicles at each depot", blank(float64(offer.Fleet.Count)))
	ask("number", "longest_shift", "Longest shift, in hours", blank(offer.Fleet.LongestShift.Hours()))
	ask("text", "hours", "Working hours, such as 06:00-18:00", "")
	return v
}

// asks reports whether the offer has a field, which the import's settings then leave out.
func (v *planOfferView) asks(name string) bool {
	return slices.ContainsFunc(v.Fields, func(f field) bool { return f.Name == name })
}

func planOptionsOf(r *request) planning.Options {
	options := planning.Options{Hours: r.text("hours"), Effort: r.float("effort")}
	if r.text("vehicles") != "" {
		options.Vehicles = new(int(r.integer("vehicles")))
	}
	if hours := r.float("longest_shift"); hours != nil {
		options.LongestShift = strconv.FormatFloat(*hours, 'f', -1, 64) + "h"
	}
	if capacity := r.text("capacity"); capacity != "" {
		options.Capacity = append(options.Capacity, capacity)
	}
	for _, name := range slices.Sorted(maps.Keys(r.Form)) {
		if dimension, isSize := strings.CutPrefix(name, capacityField); isSize && r.text(name) != "" {
			options.Capacity = append(options.Capacity, dimension+"="+r.text(name))
		}
	}
	return options
}

// startDraft takes the preview's form, and makes a task of planning, so that it shows its progress and can be cancelled.
func startDraft(r *request) (response, error) {
	proposal, err := proposalOf(r)
	options := planOptionsOf(r)
	if err = cmp.Or(err, r.fieldErr); err != nil {
		return response{}, err
	}
	req, err := r.uses.Importer.PrepareDraft(r.Context(), proposal, options)
	if err != nil {
		return response{}, err
	}
	req.SaveMapping = r.text("save_mapping")
	task, err := jobs.DraftPlan.Start(r.Context(), r.uses.Tasks, req)
	if err != nil {
		return response{}, err
	}
	return redirect(taskURL(task.Task))
}

// offerURL leads back to the form that made a request, filled in as it was.
func offerURL(req importing.PlanRequest) string {
	read := req.ReadOptions()
	options := req.Planning
	pairs := []string{
		"week", read.Week.String(),
		"date", read.Date.String(),
		"depot", read.Depot,
		"sheet", read.Sheet,
		"encoding", read.Encoding,
		"date_order", read.DateOrder,
		"decimal", read.Decimal,
		"distance_unit", read.DistanceUnit,
		"duration_unit", read.DurationUnit,
		"rounding", read.Rounding,
		"distances_from", string(req.DistancesFrom),
		"longest_shift", strings.TrimSuffix(options.LongestShift, "h"),
		"hours", options.Hours,
		"save_mapping", req.SaveMapping,
	}
	for name, header := range read.Columns {
		pairs = append(pairs, "column."+name, cmp.Or(header, leaveOut))
	}
	for _, capacity := range options.Capacity {
		if dimension, amount, isSize := strings.Cut(capacity, "="); isSize {
			pairs = append(pairs, capacityField+dimension, amount)
		} else {
			pairs = append(pairs, "capacity", capacity)
		}
	}
	if options.Vehicles != nil {
		pairs = append(pairs, "vehicles", strconv.Itoa(*options.Vehicles))
	}
	if options.Effort != nil {
		pairs = append(pairs, "effort", fmt.Sprint(*options.Effort))
	}
	return withQuery("/import/"+req.Upload, pairs...)
}
