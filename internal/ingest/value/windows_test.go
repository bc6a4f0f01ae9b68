package value

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"fairmile/internal/model"
)

func TestTimesAsPeopleWriteThem(t *testing.T) {
	for want, texts := range map[model.Clock]string{
		0:      "0:00|00:00|12am|12:00 AM|midnight",
		30:     "12:30am|0h30",
		480:    "8:00|08:00:00|8am|8 a.m.|8A|8h|8 Uhr|08.00 Uhr|8u|0800h|0800 hrs|8 o'clock|８：００|1899-12-30 08:00:00|01/01/1900 08:00",
		510:    "8 h 30|8h30|8H30|8h30min|8.30am|830am|8.30 h|08.30.00|8u30",
		510.5:  "08:30:30",
		720:    "noon|12 noon|12pm|12:00",
		1230:   "8:30 PM|8:30\u202fpm|20:30|20:30 pm|20h30",
		1440:   "24:00|24h00",
		1560:   "26:00|02:00+1|2:00 (+1)|2am next day",
		60_000: "1000:00",
	} {
		for text := range strings.SplitSeq(texts, "|") {
			if got, ok := ParseTime(text); !ok || !got.Known || got.Clock != want {
				t.Errorf("%q is %+v, %v; want %s", text, got, ok, want)
			}
		}
	}
	for text := range strings.SplitSeq("|soon|8:75|8:5|13am|25pm|-8:00|8:00:99|31h|2026-12-14|2026-13-45 08:00|8-12|NaN|1e9", "|") {
		if got, ok := ParseTime(text); ok {
			t.Errorf("%q was read as %+v", text, got)
		}
	}
}

func TestWindowsAsPeopleWriteThem(t *testing.T) {
	for want, texts := range map[model.Window]string{
		model.Between(480, 720): "08:00-12:00|8:00 – 12:00|8-12|08.00—12.00|0800-1200|8 to 12|8am-noon|8-12pm|8h-12h|8-12 Uhr|" +
			"von 8 bis 12|de 8h à 12h|between 8 and 12|[08:00, 12:00]|08:00/12:00|8..12|dalle 8 alle 12|van 8 tot 12",
		model.Between(510, 750):   "8.30-12.30|8,30-12,30|8 h 30 - 12 h 30",
		model.Between(480, 840):   "8am-2pm|8-2pm|8am-2|8-2|8:00-2:00|8 AM to 2 PM",
		model.Between(780, 1020):  "1-5pm|1pm-5|13-17",
		model.Between(1320, 1560): "22:00-02:00|22-2|10pm-2am|10-2am|10pm-2|22:00-26:00|22:00-02:00+1|22:00 - 02:00 (+1)|2200-0200",
		model.Between(1080, 1440): "18:00-24:00|18:00-00:00|6pm-midnight|18-24",
		model.Between(540, 1740):  "09:00-05:00",
		model.Between(600, 600):   "10:00-10:00",
		model.Between(0, 600):     "before 10:00|by 10am|until 10|bis 10 Uhr|<10:00|avant 10h|no later than 10:00",
		model.Between(0, 720):     "AM|morning",
		{Opens: 840}:              "after 14:00|from 2pm|ab 14 Uhr|14:00-|14:00+|2pm onwards|not before 14:00|>14:00|après 14h",
		{}:                        "any|Any time|all day|24/7|00:00-00:00|n/a",
	} {
		for text := range strings.SplitSeq(texts, "|") {
			if got, err := ParseWindow(text); err != nil || got != want {
				t.Errorf("%q is %+v, %v; want %s", text, got, err, want)
			}
		}
	}
}

func TestAWindowOnItsOwnIsNeverGuessed(t *testing.T) {
	for text := range strings.SplitSeq("|10:00|8|8,30|soon|8-12, 14-18|600-900|8.5-12|1-5|before 3|50:00-02:00|8:00-12:00-14:00", "|") {
		if got, err := ParseWindow(text); !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%q is %s, %v; want a refusal", text, got, err)
		}
	}
}

func TestAWindowIsReadAsItIsWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		grain := []int{1, 900, 3600}[random.IntN(3)]
		opens := grain * random.IntN(30*3600/grain)
		closes := opens + grain*(1+random.IntN(30*3600/grain))
		window := model.Window{Opens: model.Clock(opens) / 60}
		if random.IntN(4) > 0 {
			window = model.Between(window.Opens, model.Clock(closes)/60)
		}
		got, err := ParseWindow(window.String())
		if err != nil || got.Opens.String() != window.Opens.String() || got.Closes.String() != window.Closes.String() {
			t.Fatalf("%s came back as %s, %v", window, got, err)
		}
	}
}
