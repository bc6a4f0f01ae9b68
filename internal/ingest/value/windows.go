package value

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"fairmile/internal/model"
)

// Period is a window as it was written. Either end may be blank.
type Period struct {
	From, To Time
}

// Numbers lists the ends that are bare numbers.
func (p Period) Numbers() []string {
	return slices.DeleteFunc([]string{p.From.Number, p.To.Number}, func(number string) bool { return number == "" })
}

var (
	anyTimeWords = NewWordSet("any anytime all allday always open flexible flex nowindow no unrestricted 24h 24hrs 24hours " +
		"jederzeit ganztags ganztagig egal keine immer toutelajournee indifferent aucun libre cualquiera cualquierhora " +
		"todoeldia qualquer qualquerhora qualsiasi sempre tuttoilgiorno altijd heledag dowolna")
	fromPrefix = regexp.MustCompile(`^(?:not before|no earlier than|a partir de(?: las)?|from|after|between|earliest|ab|nach|von|` +
		`zwischen|apres|entre|despues de(?: las)?|desde(?: las)?|des|de|das|apos|dalle|dopo le|vanaf|van|na|tussen|od|po|fran|>=?|≥) ?`)
	toPrefix = regexp.MustCompile(`^(?:not after|no later than|before|by|until|till|til|up to|to|latest|bis|vor|avant|jusqu.?a|` +
		`antes de(?: las)?|antes das|hasta(?: las)?|ate(?: as)?|entro le|prima delle|voor|tot|do|przed|<=?|≤) ?`)
	onwardsSuffix = regexp.MustCompile(` ?(?:onwards?|or later|\+|-)$`)
	// periodSeparator stands between a window's ends, and listSeparator between two windows.
	periodSeparator = regexp.MustCompile(`->|-|/|~|\.\.+|→|, ?| (?:to|till|til|until|and|bis|und|a|et|y|hasta|as|ate|e|alle|tot|en|do) `)
	listSeparator   = regexp.MustCompile(`[;,|/&+]| (?:and|or|und|oder|et|ou|y|o|e|en|of) `)
	dashes          = strings.NewReplacer("–", "-", "—", "-", "−", "-", "‐", "-", "‑", "-", "〜", "~")
)

var noon = Time{Clock: 12 * model.Hour, Known: true}

var halfDays = ByName(map[Period]string{
	{To: noon}:   "am morning mornings vormittag vormittags matin manana manha mattina ochtend",
	{From: noon}: "pm afternoon afternoons nachmittag nachmittags apresmidi tarde pomeriggio middag",
})

// IsAnyTime recognises a blank, and the ways of saying that there is no window.
func IsAnyTime(text string) bool {
	return IsPlaceholder(text) || text == "24/7" || text == "*" || anyTimeWords[Fold(text)]
}

// ParsePeriods reads the windows in one text: "08:00-12:00", "8am to 2pm", "before 10:00" or "8-12, 14-18".
// It returns nil if the text is anything else, such as one time alone.
func ParsePeriods(text string) []Period {
	const longest = 100
	if len(text) > longest {
		return nil
	}
	text = dashes.Replace(plainTime(text))
	if p, ok := halfDays[Fold(text)]; ok {
		return []Period{p}
	}
	if p, ok := parsePeriod(text); ok {
		return []Period{p}
	}
	var periods []Period
	for _, part := range listSeparator.Split(text, -1) {
		p, ok := parsePeriod(part)
		if !ok {
			return nil
		}
		periods = append(periods, p)
	}
	return periods
}

func parsePeriod(text string) (Period, bool) {
	text = strings.Trim(text, "[]() ")
	if strings.Count(text, "(") > strings.Count(text, ")") {
		text += ")" // that of "02:00 (+1)"
	}
	if prefix := toPrefix.FindString(text); prefix != "" {
		to, ok := parseTime(text[len(prefix):])
		return Period{To: to}, ok
	}
	rest := fromPrefix.ReplaceAllString(text, "")
	// A date has dashes too, so each separator is tried until one has a time on both sides.
	for _, at := range periodSeparator.FindAllStringIndex(rest, -1) {
		if rest[at[0]:at[1]] == "," && bareNumber.MatchString(strings.Replace(rest, ",", ".", 1)) {
			continue // a decimal comma
		}
		from, hasFrom := parseTime(strings.TrimSpace(rest[:at[0]]))
		to, hasTo := parseTime(strings.TrimSpace(rest[at[1]:]))
		if hasFrom && hasTo {
			return Period{From: from, To: to}, true
		}
	}
	rest = onwardsSuffix.ReplaceAllString(rest, "")
	from, ok := parseTime(rest)
	return Period{From: from}, ok && rest != text
}

// Doubt is a way in which a window may have been meant otherwise than it was read.
type Doubt uint8

// The doubts.
const (
	NoDoubt Doubt = iota
	// ClosesInAfternoon is of 9-5, which is read as 09:00-17:00.
	ClosesInAfternoon
	// MayBeAfternoon is of 1-5, which is read as 01:00-05:00.
	MayBeAfternoon
	// MayBeSwapped is of 16:00-08:00, which is read as a night of 16 hours.
	MayBeSwapped
)

// Window settles a period whose ends have their clocks. One that closes before it opens runs across midnight,
// unless it is a working day on a clock of 12 hours. on24Hours says that the times beside it are on a clock of 24.
// It reports false if the window closes before it opens even so.
func (p Period) Window(on24Hours bool) (model.Window, Doubt, bool) {
	const halfADay = model.Day / 2
	opens, closes := p.From.Clock, p.To.Clock
	// Many systems write 00:00 for a time that nobody gave.
	if !p.To.Known || (opens == 0 && closes == 0) {
		return model.Window{Opens: opens}, NoDoubt, true
	}

	doubt := NoDoubt
	switch {
	case p.From.MayBePM && p.To.HasMeridiem:
		opens = closes - onDial(closes-opens)
		if opens < 0 {
			opens += model.Day
		}
	case p.To.MayBePM && p.From.HasMeridiem:
		closes = opens + onDial(closes-opens)
	case !p.To.MayBePM, on24Hours && p.To.Number == "":
	case closes < opens && opens < halfADay+model.Hour:
		closes += halfADay
		doubt = ClosesInAfternoon
	case opens <= closes && closes <= 6*model.Hour && !on24Hours:
		doubt = MayBeAfternoon
	}
	if closes < opens && p.To.Date == (Readings{}) {
		closes += model.Day
		if closes-opens > halfADay && closes != model.Day {
			doubt = MayBeSwapped
		}
	}
	return model.Between(opens, closes), doubt, opens <= closes
}

// onDial is how far the hand of a clock of 12 hours goes forward to make up a difference.
func onDial(difference model.Clock) model.Clock {
	const dial = float64(model.Day / 2)
	return model.Clock(math.Mod(math.Mod(float64(difference), dial)+dial, dial))
}

// ParseWindow reads one window on its own, as a flag gives it. Nothing stands beside it to settle a doubt, so it refuses one.
func ParseWindow(text string) (model.Window, error) {
	text = Tidy(text)
	if text != "" && IsAnyTime(text) {
		return model.Window{}, nil
	}
	refuse := func(cause string) (model.Window, error) {
		return model.Window{}, model.Errorf(model.ErrInvalid,
			`%q %s; write it like 08:00-16:00, "before 10:00", "after 14:00" or "any"`, Clip(text), cause)
	}
	periods := ParsePeriods(text)
	if len(periods) != 1 || periods[0].From.Date != (Readings{}) || periods[0].To.Date != (Readings{}) {
		return refuse("is not a window")
	}
	p := periods[0]
	verdict := JudgeScale(p.Numbers())
	for _, end := range []*Time{&p.From, &p.To} {
		if end.Number == "" {
			continue
		}
		var ok bool
		*end, ok = verdict.Scale.Read(end.Number)
		if !ok || !verdict.Sure {
			return refuse("could mean several windows")
		}
	}
	window, doubt, ok := p.Window(false)
	switch {
	case !ok:
		return refuse("closes before it opens")
	case doubt == MayBeAfternoon:
		return refuse("could be at night or in the afternoon")
	}
	return window, nil
}
