package value

import (
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"fairmile/internal/model"
)

// Time is a time of day as it was written. Its zero value is a blank.
type Time struct {
	// Number is set for a bare number such as 8.30 or 480, with a point for its decimal mark.
	// It has no Clock until a [Scale] gives it one.
	Number string
	Clock  model.Clock
	// Known is whether Clock is set.
	Known bool
	// MayBePM is set where nothing says which half of the day is meant, as in 5 and 5:00, but not 05:00 or 5am.
	MayBePM bool
	// HasMeridiem is set for a time with am or pm.
	HasMeridiem bool
	// Date is zero unless a date stands beside the time.
	Date Readings
	// HasZone is set for a time with an offset from UTC, which is dropped.
	HasZone bool
}

// ClockTime is a time that needs no reading, such as a workbook's.
func ClockTime(at model.Clock) Time {
	return Time{Clock: at, Known: true, MayBePM: isOnTwelveHourDial(at)}
}

func isOnTwelveHourDial(at model.Clock) bool { return model.Hour <= at && at < 13*model.Hour }

const (
	hourWords = `(?:h|hs|hr|hrs|uhr|u|uur|heures?|horas?|ore|o'?clock)\.?`
	zoneText  = `z|utc|gmt|[+-]\d\d:?\d\d`
)

var (
	bareNumber = regexp.MustCompile(`^\d{1,13}(?:\.\d{1,20})?(?:e-\d{1,2})?$`)
	// colonTime matches 8:00, 26:00:30 and 08.00.30.
	colonTime = regexp.MustCompile(`^(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$|^(\d\d?)\.([0-5]\d)\.([0-5]\d)$`)
	// spokenTime matches 8h30 and 8 h 30, and what stands before "am" or "Uhr": 8, 8.30 and 0830.
	spokenTime = regexp.MustCompile(`^(\d\d?)(?:(?:\.| ?` + hourWords + ` ?)?([0-5]\d)(?: ?(?:m|mn|min))?)?$`)

	hourSuffix     = regexp.MustCompile(` ?` + hourWords + `$`)
	meridiemSuffix = regexp.MustCompile(` ?([ap])\.? ?(?:m\.?)?$`)
	nextDaySuffix  = regexp.MustCompile(` ?\(?(?:\+ ?(\d)(?: ?(?:d|days?))?|(?:the )?next day)\)?$`)
	// timestamp splits "2026-12-14T08:00:00Z" into its date, its time and its zone.
	timestamp = regexp.MustCompile(`^(.*\d.*?)(?:t|,? )(\d\d?:\d\d(?::[\d.]+)?(?: ?[ap]\.?m\.?)?)(?: uhr)? ?(` + zoneText + `)?$`)
	// dayZero is the date that spreadsheets and databases put before a time that has none.
	dayZero = regexp.MustCompile(`\b(?:1899|1900|1970|0001)\b`)
)

var namedTimes = ByName(map[model.Clock]string{
	12 * model.Hour: "noon midday 12noon mittag midi mediodia meiodia mezzogiorno",
	0:               "midnight 12midnight mitternacht minuit medianoche meianoite mezzanotte middernacht",
})

// plainTime puts a text in the form that the patterns expect.
func plainTime(text string) string {
	text = strings.ToLower(withoutAccents(width.Fold.String(text)))
	return strings.Join(strings.Fields(text), " ")
}

// ParseTime reads one time as people write it: 8:00, 08.00, 8am, 8 h 30, 0800, noon, 02:00+1 or 2026-12-14 08:00.
func ParseTime(text string) (Time, bool) {
	const longest = 64
	if len(text) > longest {
		return Time{}, false
	}
	return parseTime(plainTime(text))
}

func parseTime(text string) (Time, bool) {
	if number := strings.Replace(text, ",", ".", 1); bareNumber.MatchString(number) {
		return Time{Number: number}, true
	}
	if t, ok := parseTimeOfDay(text); ok {
		return t, true
	}
	if match := nextDaySuffix.FindStringSubmatch(text); match != nil {
		t, ok := parseTimeOfDay(strings.TrimSuffix(text, match[0]))
		days := max(1, numberOrZero(match[1]))
		return Time{Clock: t.Clock + model.Clock(days)*model.Day, Known: true}, ok
	}
	return parseTimestamp(text)
}

func parseTimestamp(text string) (Time, bool) {
	match := timestamp.FindStringSubmatch(text)
	if match == nil {
		return Time{}, false
	}
	t, ok := parseTimeOfDay(match[2])
	t.MayBePM = false
	t.HasZone = match[3] != ""
	if dayZero.MatchString(match[1]) {
		return t, ok
	}
	t.Date = ParseDate(match[1])
	return t, ok && t.Date != Readings{} && !strings.Contains(match[1], ":")
}

func parseTimeOfDay(text string) (Time, bool) {
	if at, ok := namedTimes[Fold(text)]; ok && !strings.HasPrefix(text, "-") {
		return Time{Clock: at, Known: true}, true
	}
	meridiem := meridiemSuffix.FindStringSubmatch(text)
	if meridiem == nil {
		digits := hourSuffix.ReplaceAllString(text, "")
		at, ok := clockOf(digits)
		mayBePM := isOnTwelveHourDial(at) && digits == text && strings.Contains(text, ":") && text[0] != '0'
		return Time{Clock: at, Known: true, MayBePM: mayBePM}, ok
	}

	const halfADay = model.Day / 2
	at, ok := clockOf(strings.TrimSuffix(text, meridiem[0]))
	isPM := meridiem[1] == "p"
	switch {
	case at >= model.Day, at >= halfADay+model.Hour && !isPM:
		return Time{}, false
	case isPM && at < halfADay:
		at += halfADay
	case !isPM && at >= halfADay:
		at -= halfADay
	}
	return Time{Clock: at, Known: true, HasMeridiem: true}, ok
}

// clockOf reads hours, and perhaps minutes and seconds.
func clockOf(text string) (model.Clock, bool) {
	if match := colonTime.FindStringSubmatch(text); match != nil {
		// Only one of the pattern's two alternatives has matched, and the other's groups are empty.
		hours := numberOrZero(match[1] + match[4])
		minutes := numberOrZero(match[2] + match[5])
		seconds := numberOrZero(match[3] + match[6])
		return clockOfSeconds(float64(3600*hours) + float64(60*minutes) + seconds), true
	}
	if match := spokenTime.FindStringSubmatch(text); match != nil {
		hours := numberOrZero(match[1])
		return model.Clock(float64(60*hours) + numberOrZero(match[2])), hours <= 24
	}
	return 0, false
}

func clockOfSeconds(seconds float64) model.Clock { return model.Clock(seconds / 60) }

// numberOrZero reads digits that a pattern has admitted. An empty text is 0.
func numberOrZero(digits string) float64 {
	number, _ := strconv.ParseFloat(digits, 64)
	return number
}
