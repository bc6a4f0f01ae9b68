package value

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"fairmile/internal/model"
)

// DateOrders are the values of --date-order.
var DateOrders = []string{"dmy", "mdy", "ymd"}

// Readings is the date that a text means under each of DateOrders, or zero.
type Readings [3]model.Date

// Always is the readings of a text that doesn't depend on the order.
func Always(d model.Date) Readings { return Readings{d, d, d} }

var (
	timeOfDay  = regexp.MustCompile(`t?\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)? ?([ap]\.?m\.?)? ?(z|utc|gmt|uhr)? ?([+-]\d{2}(:?\d{2})?)?`)
	dateTokens = regexp.MustCompile(`\d+|[^\d\s]+`)
	// dateFillers may stand in a date without meaning anything.
	dateFillers = []string{"st", "nd", "rd", "th", "of", "de", "er", "年", "月", "日", "년", "월", "일"}
)

// monthNames are English, German, French, Spanish, Portuguese, Italian, Dutch, Polish and Swedish.
var monthNames = [12]string{
	"january januar janvier enero janeiro gennaio januari stycznia",
	"february februar fevrier febrero fevereiro febbraio februari lutego",
	"march marz mrz mars marzo marco maart mrt marca",
	"april avril abril aprile kwietnia",
	"may mai mayo maio maggio mei maja",
	"june juni juin junio junho giugno czerwca",
	"july juli juillet julio julho luglio lipca",
	"august aout agosto augustus augusti sierpnia",
	"september septembre septiembre setembro settembre wrzesnia",
	"october oktober octobre octubre outubro ottobre pazdziernika",
	"november novembre noviembre novembro listopada",
	"december dezember decembre diciembre dezembro dicembre grudnia", //nolint:misspell // French
}

// weekdayNames are English and German, in the order of time.Weekday.
var weekdayNames = [7]string{
	"sunday sonntag", "monday montag", "tuesday dienstag", "wednesday weds mittwoch",
	"thursday donnerstag", "friday freitag", "saturday samstag",
}

// otherWeekdayNames are French, Spanish, Portuguese, Italian and Dutch. Their first letters
// clash with those of weekdayNames, so they are tried after them.
var otherWeekdayNames = [7]string{
	"dimanche domingo domenica zondag", "lundi lunes segundafeira lunedi maandag", "mardi martes tercafeira martedi dinsdag",
	"mercredi miercoles quartafeira mercoledi woensdag", "jeudi jueves quintafeira giovedi donderdag",
	"vendredi viernes sextafeira venerdi vrijdag", "samedi sabado sabato zaterdag",
}

// findByPrefix finds the one entry that has a name beginning with a word of at least some length.
func findByPrefix(entries []string, word string, shortest int) (int, bool) {
	found := 0
	count := 0
	for i, names := range entries {
		if strings.Contains(" "+names, " "+word) {
			found = i
			count++
		}
	}
	return found, count == 1 && len(word) >= shortest
}

// ParseWeekday reads the folded name of a day, or its first letters.
func ParseWeekday(word string) (time.Weekday, bool) {
	i, ok := findByPrefix(weekdayNames[:], word, 2)
	if !ok {
		i, ok = findByPrefix(otherWeekdayNames[:], word, 3)
	}
	return time.Weekday(i), ok
}

// SinceMonday numbers the days of an ISO week from 0.
func SinceMonday(day time.Weekday) int { return (int(day) + 6) % 7 }

// ParseDate reads a date as people write it. It drops a time of day, and so
// keeps the day as written whatever the zone.
func ParseDate(text string) Readings {
	const longest = 64
	if len(text) > longest {
		return Readings{}
	}
	text = strings.ToLower(width.Fold.String(text))
	text = timeOfDay.ReplaceAllString(text, " ")
	var numbers []string
	month := 0
	for _, token := range dateTokens.FindAllString(text, -1) {
		if AllDigits(token) {
			numbers = append(numbers, token)
			continue
		}
		for _, word := range Words(token) {
			if i, ok := findByPrefix(monthNames[:], word, 3); ok && month == 0 {
				month = i + 1
				continue
			}
			_, isWeekday := ParseWeekday(word)
			if !isWeekday && !slices.Contains(dateFillers, word) && !slices.Contains(dateFillers, token) {
				return Readings{}
			}
		}
	}
	switch {
	case month > 0 && len(numbers) == 2 && len(numbers[0]) == 4:
		return Always(calendarDate(numbers[0], strconv.Itoa(month), numbers[1]))
	case month > 0 && len(numbers) == 2:
		return Always(calendarDate(numbers[1], strconv.Itoa(month), numbers[0]))
	case month == 0 && len(numbers) == 1 && len(numbers[0]) == 8:
		return compactDate(numbers[0])
	case month > 0 || len(numbers) != 3:
		return Readings{}
	case len(numbers[0]) == 4:
		return Always(calendarDate(numbers[0], numbers[1], numbers[2]))
	}
	dmy := calendarDate(numbers[2], numbers[1], numbers[0])
	mdy := calendarDate(numbers[2], numbers[0], numbers[1])
	ymd := calendarDate(numbers[0], numbers[1], numbers[2])
	return Readings{dmy, mdy, ymd}
}

// compactDate reads 20261214, or else 14122026.
func compactDate(s string) Readings {
	if d := calendarDate(s[:4], s[4:6], s[6:]); !d.IsZero() {
		return Always(d)
	}
	dmy := calendarDate(s[4:], s[2:4], s[:2])
	mdy := calendarDate(s[4:], s[:2], s[2:4])
	return Readings{dmy, mdy}
}

// calendarDate is zero for a day that doesn't exist, or that no route is driven on,
// such as the 1900-01-01 and 9999-12-31 that databases write for none.
func calendarDate(year, month, day string) model.Date {
	const firstYear, lastYear = 1970, 2199
	if len(year) == 2 {
		year = "20" + year
	}
	t, err := time.Parse("2006-1-2", year+"-"+month+"-"+day)
	if err != nil || t.Year() < firstYear || t.Year() > lastYear {
		return model.Date{}
	}
	return model.DateOf(t)
}

// SerialDate converts a spreadsheet's count of days. It refuses the first weeks
// of 1900, which Excel miscounts, and anything past 9999.
func SerialDate(days float64, date1904 bool) (model.Date, bool) {
	const halfSecond = 0.5 / (24 * 60 * 60) // midnight may be stored just short of itself
	if !(61 <= days && days < 2_957_000) {
		return model.Date{}, false
	}
	epoch := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if date1904 {
		epoch = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return model.DateOf(epoch).AddDays(int(days + halfSecond)), true
}

// UnixTime reads seconds or milliseconds since 1970, from 2001 to 2096.
func UnixTime(text string) (time.Time, bool) {
	count, err := strconv.ParseInt(text, 10, 64)
	if len(text) == len("1797235200000") {
		count /= 1000
	}
	return time.Unix(count, 0), err == nil && 1e9 <= count && count < 4e9
}

var clockReading = regexp.MustCompile(`(?i)(?:^|[ T])(\d{1,2}):([0-5]\d)(?::[\d.,]+)? ?([ap]\.?m)?`)

// MinuteOfDay reads the time of a timestamp such as "14/12/2026 8:15 PM".
func MinuteOfDay(text string) (int, bool) {
	match := clockReading.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	// The pattern admits only digits.
	hour, _ := strconv.Atoi(match[1])
	minute, _ := strconv.Atoi(match[2])
	if match[3] != "" {
		hour %= 12
	}
	if strings.HasPrefix(strings.ToLower(match[3]), "p") {
		hour += 12
	}
	return 60*hour + minute, true
}

// NamesADay reports whether a text has the name of a weekday or a month, as "Mon 14 Dec" does.
func NamesADay(text string) bool {
	return slices.ContainsFunc(Words(text), func(word string) bool {
		_, isMonth := findByPrefix(monthNames[:], word, 3)
		_, isWeekday := ParseWeekday(word)
		return isMonth || isWeekday
	})
}
