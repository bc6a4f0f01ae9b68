package vroom

import (
	"cmp"
	"slices"
	"time"

	"fairmile/internal/model"
)

// VROOM's times are seconds: either Unix times, or counted from the start of the plan, which is taken for midnight.

const (
	year2001, year2100 = 978_307_200, 4_102_444_800
	secondsPerDay      = 24 * 60 * 60
)

func isUnixTime(seconds int64) bool { return year2001 <= seconds && seconds <= year2100 }

// timeSpan is a start and an end, both included.
type timeSpan [2]int64

func (s timeSpan) isValid() bool { return 0 <= s[0] && s[0] <= s[1] }

// overlap is how long two spans last together. It is negative if they don't meet.
func (s timeSpan) overlap(other timeSpan) int64 { return min(s[1], other[1]) - max(s[0], other[0]) }

// clock turns VROOM's times into those of one day.
type clock struct {
	midnight int64
	zone     *time.Location
}

// clockAt is the clock of the day on which work starts. On a day when clocks change, it is right from the start on.
func clockAt(start int64, zone *time.Location) clock {
	if !isUnixTime(start) {
		return clock{zone: zone}
	}
	hour, minute, second := time.Unix(start, 0).In(cmp.Or(zone, time.UTC)).Clock()
	return clock{midnight: start - int64(3600*hour+60*minute+second), zone: zone}
}

func (c clock) at(seconds int64) model.Clock { return model.Clock(max(seconds-c.midnight, 0)) / 60 }

// window takes an end that is years after the start for none, since VROOM has no other way to leave a window open.
func (c clock) window(s timeSpan) model.Window {
	const never = 2 * 365 * secondsPerDay
	if s[1]-max(s[0], c.midnight) > never {
		return model.Window{Opens: c.at(s[0])}
	}
	return model.Between(c.at(s[0]), c.at(s[1]))
}

// windowServed picks the window in which a solution's step began its task, or else the task's first.
func (c clock) windowServed(task, step vroomStep) model.Window {
	spans := task.Windows.value
	if len(spans) == 0 {
		return model.Window{}
	}
	began := step.Arrival + step.Waiting.value
	served := spans[max(0, slices.IndexFunc(spans, func(s timeSpan) bool { return s[0] <= began && began <= s[1] }))]
	if c.midnight == 0 {
		// A vehicle without hours starts at 0, whatever day the windows are on.
		c = clockAt(served[0], c.zone)
	}
	if !served.isValid() || served[0] > year2100 {
		return model.Window{}
	}
	return c.window(served)
}
