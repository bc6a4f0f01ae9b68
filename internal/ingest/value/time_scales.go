package value

import (
	"math"
	"slices"
	"strings"

	"fairmile/internal/model"
)

// Scale is what bare numbers count where they stand for times of day. Its text completes "was read as".
type Scale string

// The scales, each with the way in which it writes half past eight.
const (
	DecimalHours   Scale = "hours with decimals"               // 8.5
	DottedClock    Scale = "hours and minutes"                 // 8.30
	CompactClock   Scale = "hours and minutes without a colon" // 0830
	MinutesOfDay   Scale = "minutes after midnight"            // 510
	SecondsOfDay   Scale = "seconds after midnight"            // 30600
	FractionsOfDay Scale = "a spreadsheet's fraction of a day" // 0.354167
)

// Read gives a bare number its time. It reports false if the scale has no such number.
func (s Scale) Read(number string) (Time, bool) {
	amount := numberOrZero(number)
	whole, decimals, _ := strings.Cut(number, ".")
	var seconds float64
	ok := true
	switch s {
	case DecimalHours:
		seconds = 3600 * amount
	case DottedClock:
		// A spreadsheet shortens 8.30 to 8.3.
		minutes := math.Round(100 * (amount - math.Floor(amount)))
		seconds = float64(3600*math.Floor(amount)) + float64(60*minutes)
		ok = minutes < 60 && math.Abs(math.Remainder(100*amount, 1)) < 1e-6
	case CompactClock:
		if len(whole) <= len("24") && amount <= 24 {
			return DottedClock.Read(number) // 8 beside 1230 is not 00:08
		}
		minutes := math.Mod(amount, 100)
		seconds = float64(3600*math.Floor(amount/100)) + float64(60*minutes)
		ok = minutes < 60 && amount <= 2400 && strings.Trim(decimals, "0") == ""
	case MinutesOfDay:
		seconds = 60 * amount
	case SecondsOfDay:
		seconds = amount
	case FractionsOfDay:
		return Time{Number: number, Clock: ClockOfDays(amount), Known: true}, true
	}
	at := clockOfSeconds(math.Round(seconds))
	isHours := s == DecimalHours || s == DottedClock
	mayBePM := isHours && isOnTwelveHourDial(at) && whole[0] != '0'
	return Time{Number: number, Clock: at, Known: true, MayBePM: mayBePM}, ok
}

// Matters reports whether a number would be another time on the scale that it is most easily taken to be on.
func (s Scale) Matters(number string) bool {
	if s == DecimalHours || s == DottedClock {
		return hasFraction(number)
	}
	return numberOrZero(number) != 0
}

// ClockOfDays converts a spreadsheet's time. It is to the second, unless it is as near a whole minute as four decimals come.
func ClockOfDays(days float64) model.Clock {
	const decimals = 1e4
	minutes := math.Round(days * float64(model.Day))
	if math.Round(decimals*minutes/float64(model.Day))/decimals == days {
		return model.Clock(minutes)
	}
	return clockOfSeconds(math.Round(days * 60 * float64(model.Day)))
}

// ScaleVerdict is what some bare numbers say of their scale.
type ScaleVerdict struct {
	Scale Scale
	// Sure is false where a reader should be told how the numbers were taken.
	Sure bool
	// Rival is set where another scale fits as well, so that neither may be used.
	Rival Scale
}

// JudgeScale finds the one scale of all the bare numbers that some columns of times hold.
func JudgeScale(numbers []string) ScaleVerdict {
	const (
		mostHours   = 25
		mostMinutes = float64(2 * model.Day)
	)
	largest := 0.0
	for _, number := range numbers {
		largest = max(largest, numberOrZero(number))
	}
	isCompact := func(number string) bool { return len(number) == len("0800") && number[0] == '0' && AllDigits(number) }
	isLong := func(number string) bool { return len(number) > len("00.00") }
	switch {
	case slices.ContainsFunc(numbers, isCompact):
		return ScaleVerdict{Scale: CompactClock, Sure: true}
	case largest <= 1 && slices.ContainsFunc(numbers, hasFraction), largest < 2 && slices.ContainsFunc(numbers, isLong):
		return ScaleVerdict{Scale: FractionsOfDay}
	case largest < mostHours:
		return judgeHours(numbers)
	case largest > mostMinutes:
		return ScaleVerdict{Scale: SecondsOfDay}
	}
	return judgeHundreds(numbers, largest)
}

func hasFraction(number string) bool { return math.Mod(numberOrZero(number), 1) != 0 }

// judgeHours tells 8.30 from 8.5. People keep to quarters of an hour, which end in .25, .5 and .75 as decimals.
func judgeHours(numbers []string) ScaleVerdict {
	isPadded := func(number string) bool { return len(number) == len("08.30") && number[0] == '0' && number[2] == '.' }
	isShortened := func(number string) bool {
		_, decimals, _ := strings.Cut(number, ".")
		return hasFraction(number) && len(decimals) != 2
	}
	switch {
	case !DottedClock.fits(numbers):
		return ScaleVerdict{Scale: DecimalHours}
	case !slices.ContainsFunc(numbers, hasFraction), slices.ContainsFunc(numbers, isPadded):
		return ScaleVerdict{Scale: DottedClock, Sure: true}
	case DecimalHours.givesQuarters(numbers):
		return ScaleVerdict{Scale: DecimalHours}
	}
	return ScaleVerdict{Scale: DottedClock, Sure: !slices.ContainsFunc(numbers, isShortened)}
}

// judgeHundreds tells 830 from 510, by which scale gives times that people would choose.
func judgeHundreds(numbers []string, largest float64) ScaleVerdict {
	if !CompactClock.fits(numbers) {
		return ScaleVerdict{Scale: MinutesOfDay}
	}
	isRoundAsClock := CompactClock.givesQuarters(numbers)
	isRoundAsMinutes := MinutesOfDay.givesQuarters(numbers)
	switch {
	case isRoundAsMinutes && !isRoundAsClock:
		return ScaleVerdict{Scale: MinutesOfDay}
	case isRoundAsClock && !isRoundAsMinutes, largest > float64(model.Day):
		return ScaleVerdict{Scale: CompactClock}
	}
	return ScaleVerdict{Scale: CompactClock, Rival: MinutesOfDay}
}

func (s Scale) fits(numbers []string) bool {
	return !slices.ContainsFunc(numbers, func(number string) bool {
		_, ok := s.Read(number)
		return !ok
	})
}

// givesQuarters reports whether every number is on a quarter of an hour, or is the day's last minute.
func (s Scale) givesQuarters(numbers []string) bool {
	return !slices.ContainsFunc(numbers, func(number string) bool {
		t, _ := s.Read(number)
		return math.Mod(float64(t.Clock), 15) != 0 && t.Clock != model.Day-1
	})
}
