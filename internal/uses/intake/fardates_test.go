package intake_test

import (
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/intake"
)

func TestWhichDatesAreDoubted(t *testing.T) {
	const november = "2026-W47 2026-W48 2026-W49"
	for name, c := range map[string]struct {
		stored, dates string
		// want is all of the finding, or empty for no doubt.
		want string
	}{
		"the next week":                   {november, "2026-12-07", ""},
		"a plan eight weeks ahead":        {november, "2027-02-04", ""},
		"the first import, of old routes": {"", "2019-03-04", ""},
		"a quarter before the stored":     {november, "2026-08-17", ""},
		"a year that leads up to them":    {november, "2025-12-01 2026-02-02 2026-04-06 2026-06-01 2026-08-03 2026-10-05", ""},
		"the right year after the wrong":  {"2027-W49", "2026-12-07", ""},
		"a correction of an old week":     {"2019-W10 " + november, "2019-03-04", ""},

		"a day beyond eight weeks": {november, "2027-02-05", "The file has routes on 2027-02-05, which is 8 weeks in the future."},
		"next year": {
			november, "2027-12-09 2027-12-06",
			"The file has routes from 2027-12-06 to 2027-12-09, which is 51 weeks in the future. Is the year 2027 a slip for 2026?",
		},
		"next year, with nothing stored": {
			"", "2027-12-06",
			"The file has routes on 2027-12-06, which is 51 weeks in the future. Is the year 2027 a slip for 2026?",
		},
		"swapped digits": {
			november, "2062-12-07",
			"The file has routes on 2062-12-07, which is 1,878 weeks in the future. Is the year 2062 a slip for 2026?",
		},
		"last year, typed in January": {
			"2026-W52", "2026-01-19",
			"The file has routes on 2026-01-19, which is 48 weeks away from the nearest stored week, 2026-W52. Is the year 2026 a slip for 2027?",
		},
		"day and month": {
			november, "2026-07-12",
			"The file has routes on 2026-07-12, which is 19 weeks away from the nearest stored week, 2026-W47. " +
				"Are the day and the month swapped, so that 2026-07-12 stands for 2026-12-07?",
		},
		"far, with no slip to explain it": {
			november, "2026-05-20",
			"The file has routes on 2026-05-20, which is 26 weeks away from the nearest stored week, 2026-W47.",
		},
		"one day of a first import": {
			"", "2026-11-30 2026-12-01 2016-12-02",
			"The file has routes on 2016-12-02, which is 522 weeks away from the rest of the file, 2026-W49. Is the year 2016 a slip for 2026?",
		},
	} {
		calendar := intake.Calendar{Today: fixture.Must(model.ParseDate("2026-12-10"))(t)}
		for week := range strings.FieldsSeq(c.stored) {
			calendar.Stored = append(calendar.Stored, fixture.Week(week))
		}
		var dates []model.Date
		for date := range strings.FieldsSeq(c.dates) {
			dates = append(dates, fixture.Must(model.ParseDate(date))(t))
		}
		var findings []string
		for _, doubt := range calendar.DoubtDates(dates) {
			findings = append(findings, doubt.Finding)
		}
		if got := strings.Join(findings, "\n"); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, c.want)
		}
	}
}
