package source

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"fairmile/internal/ingest/value"
	"fairmile/internal/model"
)

// Options settle what a file leaves open. The zero value suits most files.
type Options struct {
	// Week dates the routes that have no date, and the others must fall in it.
	Week model.Week
	// Date dates the routes that have no date, and the others must fall on it.
	Date model.Date
	// Zone is where a day ends, for files that give moments. The default is UTC.
	Zone *time.Location
	// Depot is the depot of the routes for which the file names none.
	Depot string
	// Columns maps our name for a column to the file's header, as in
	// --column lat=Breite. An empty header says that the file has no such column.
	Columns map[string]string
	// Sheet is the name or number of a workbook's sheet.
	Sheet string
	// Encoding names the code page of text that isn't Unicode, such as windows-1250.
	Encoding string
	// DateOrder is dmy, mdy or ymd. It settles 03/04/2026.
	DateOrder string
	// Decimal is point or comma. It settles 1,234.
	Decimal string
	// DistanceUnit is km, m or mi, for distances that don't state their unit.
	DistanceUnit string
	// DurationUnit is s, min or h, for driving times that don't state their unit.
	DurationUnit string
	// Rounding is nearest, none or dimacs. It overrides the rounding of a TSPLIB or VRPLIB instance's straight lines.
	Rounding string
	// LastingIDs asks for ids that are the same in every day's file, where a planner's ids are those of its tasks.
	LastingIDs bool
}

// Validate reports the first option that has no meaning, by its flag.
func (o Options) Validate() error {
	for _, option := range []struct {
		flag, value string
		choices     []string
	}{
		{"--date-order", o.DateOrder, value.DateOrders},
		{"--decimal", o.Decimal, []string{"point", "comma"}},
		{"--distance-unit", o.DistanceUnit, []string{"km", "m", "mi"}},
		{"--duration-unit", o.DurationUnit, []string{"s", "min", "h"}},
		{"--rounding", o.Rounding, []string{"nearest", "none", "dimacs"}},
	} {
		if option.value != "" && !slices.Contains(option.choices, option.value) {
			return model.Errorf(model.ErrInvalid, "%s is %q; use one of %s",
				option.flag, option.value, strings.Join(option.choices, ", "))
		}
	}
	if !o.Date.IsZero() && !o.Week.IsZero() && o.Date.Week() != o.Week {
		return model.Errorf(model.ErrInvalid,
			"--date %s is in week %s, and --week says %s; leave one of them out", o.Date, o.Date.Week(), o.Week)
	}
	if o.Encoding != "" && encodingNamed(o.Encoding) == nil {
		return model.Errorf(model.ErrInvalid,
			"--encoding is %q; use a name such as windows-1250, iso-8859-2, gbk or shift_jis", o.Encoding)
	}
	if fault := value.TextFault(value.Tidy(o.Depot), value.MaxIDBytes); fault != "" {
		return model.Errorf(model.ErrInvalid, "--depot %s", fault)
	}
	return nil
}

// DefaultDate is the date of a route whose file gives none.
func (r *Reading) DefaultDate() model.Date {
	if !r.Options.Date.IsZero() || r.Options.Week.IsZero() {
		return r.Options.Date
	}
	return r.Options.Week.Monday()
}

// Allows reports whether a date is in the week and on the day that the options give, if they give any.
func (o Options) Allows(date model.Date) bool {
	return (o.Week.IsZero() || date.Week() == o.Week) && (o.Date.IsZero() || date == o.Date)
}

// UnitOption is the unit of the values that state none.
type UnitOption struct {
	value.Unit
	// Flag is the option's name, and Given whether it was set. Without it the unit is km or minutes.
	Flag  string
	Given bool
}

// Unit returns the option for distances or for durations.
func (o Options) Unit(measures value.Dimension) UnitOption {
	if measures == value.Duration {
		unit := value.UnitNames[cmp.Or(o.DurationUnit, "min")]
		return UnitOption{Unit: unit, Flag: "--duration-unit", Given: o.DurationUnit != ""}
	}
	unit := value.UnitNames[cmp.Or(o.DistanceUnit, "km")]
	return UnitOption{Unit: unit, Flag: "--distance-unit", Given: o.DistanceUnit != ""}
}
