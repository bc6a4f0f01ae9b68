package web

import (
	"fairmile/internal/ingest"
)

// importSetting is a setting of the preview page. Its name is also its flag's, with underscores.
type importSetting struct {
	Name, Label string
	// Kind is an input's type. Blank is an input's example, or the label of a list's empty option.
	Kind, Blank string
	Options     []option
}

var importSettings = []importSetting{
	{Name: "week", Label: "Week", Kind: "text", Blank: "2026-W51"},
	{Name: "date", Label: "Day", Kind: "date"},
	{Name: "depot", Label: "Depot", Kind: "text", Blank: "Its id"},
	{Name: "sheet", Label: "Sheet", Kind: "text", Blank: "Its name"},
	{Name: "date_order", Label: "Date order", Blank: "Work it out", Options: []option{
		{"dmy", "Day first"}, {"mdy", "Month first"}, {"ymd", "Year first"},
	}},
	{Name: "decimal", Label: "Decimal mark", Blank: "Work it out", Options: []option{
		{"point", "Point"}, {"comma", "Comma"},
	}},
	{Name: "encoding", Label: "Character set", Kind: "text", Blank: "Work it out"},
	{Name: "distances_from", Label: "Distances from", Blank: "Best available", Options: []option{
		{"matrix", "Distance table"}, {"router", "Road server"}, {"coordinates", "Straight lines"},
	}},
	{Name: "distance_unit", Label: "Distance unit", Blank: "As in the file", Options: []option{
		{"km", "Kilometres"}, {"m", "Metres"}, {"mi", "Miles"},
	}},
	{Name: "duration_unit", Label: "Driving time unit", Blank: "As in the file", Options: []option{
		{"s", "Seconds"}, {"min", "Minutes"}, {"h", "Hours"},
	}},
	{Name: "rounding", Label: "VRPLIB rounding", Blank: "As in the file", Options: []option{
		{"nearest", "Whole numbers"}, {"none", "None"}, {"dimacs", "One decimal"},
	}},
}

// settingField is a setting, filled in with what was last sent.
type settingField struct {
	importSetting
	Value string
}

func settingFields(r *request) []settingField {
	fields := make([]settingField, len(importSettings))
	for i, setting := range importSettings {
		fields[i] = settingField{importSetting: setting, Value: r.text(setting.Name)}
	}
	return fields
}

func readOptionsOf(r *request) ingest.Options {
	return ingest.Options{
		Week:         r.week("week"),
		Date:         r.date("date"),
		Depot:        r.text("depot"),
		Sheet:        r.text("sheet"),
		Encoding:     r.text("encoding"),
		Columns:      chosenColumns(r),
		DateOrder:    r.text("date_order"),
		Decimal:      r.text("decimal"),
		DistanceUnit: r.text("distance_unit"),
		DurationUnit: r.text("duration_unit"),
		Rounding:     r.text("rounding"),
	}
}
