package ingest

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"fairmile/internal/model"
)

// windowList is an order list for 14 December with some more columns. Its rows are separated by bars, and its cells by semicolons.
func windowList(header, rows string) Input {
	text := "date;type;location;x;y;" + header + "\n2026-12-14;depot;DC;0;0;" + strings.Repeat(";", strings.Count(header, ";"))
	for i, row := range strings.Split(rows, "|") {
		text += fmt.Sprintf("\n2026-12-14;stop;S%d;%d;1;%s", i, i, row)
	}
	return stopList(text)
}

func windowsOf(orders []model.Order) string {
	var windows []string
	for _, order := range orders {
		windows = append(windows, order.Window.String())
	}
	return strings.Join(windows, "|")
}

func TestHeadersOfWindows(t *testing.T) {
	for header := range strings.SplitSeq("opens;closes|TW Start;TW End|TWStart;TWEnd|tw_early;tw_late|Earliest;Latest|"+
		"Earliest Start;Latest Start|Ready Time;Due Time|READY TIME;DUE DATE|Time Window From;Time Window To|Deliver after;Deliver before|"+
		"Delivery From;Delivery To|Open;Close|Open from;Open until|Opening Time;Closing Time|Not before;Not after|"+
		"Zeitfenster von;Zeitfenster bis|Lieferzeit von;Lieferzeit bis|Frühestens;Spätestens|Début créneau;Fin créneau|"+
		"Heure au plus tôt;Heure au plus tard|Hora apertura;Hora cierre|Janela início;Janela fim|Tijdvenster van;Tijdvenster tot", "|") {
		t.Run(header, func(t *testing.T) {
			orders := mustReadOrders(t, windowList(header, "8:00;12:00|12:00;14:00|14:00;"), Options{})
			equal(t, windowsOf(orders.Orders), "08:00-12:00|12:00-14:00|from 14:00")
			wantNotice(t, orders.Notices, "")
		})
	}
	for header := range strings.SplitSeq("window|Time Window|Delivery slot|TW|Opening hours|Delivery time|Zeitfenster|Créneau|Fascia oraria", "|") {
		orders := mustReadOrders(t, windowList(header, "8-12|any|before 10:00"), Options{})
		equal(t, header+": "+windowsOf(orders.Orders), header+": 08:00-12:00|any time|until 10:00")
	}
}

func TestWindowsAreSettledByTheirColumn(t *testing.T) {
	for _, c := range []struct{ header, rows, want, notice string }{
		{"opens;closes", "8;12|9;17", "08:00-12:00|09:00-17:00", ""},
		{"opens;closes", "08.00;12.50|8.30;16.45", "08:00-12:50|08:30-16:45", ""},
		{"opens;closes", "8,3;12|8,5;16,45", "08:30-12:00|08:50-16:45", "8.3 was read as 08:30, in hours and minutes"},
		{"opens;closes", "8;12.25|8.5;16", "08:00-12:15|08:30-16:00", "12.25 was read as 12:15, in hours with decimals"},
		{"opens;closes", "8.3;12.75", "08:18-12:45", "hours with decimals"},
		{"opens;closes", "0800;1230|8;2400", "08:00-12:30|08:00-24:00", ""},
		{"opens;closes", "800;1230", "08:00-12:30", "800 was read as 08:00"},
		{"opens;closes", "480;720|0;600", "08:00-12:00|until 10:00", "480 was read as 08:00, in minutes after midnight"},
		{"opens;closes", "540;720", "09:00-12:00", "minutes after midnight"},
		{"opens (min);closes (min)", "600;900", "10:00-15:00", ""},
		{"opens (hhmm);closes", "600;900", "06:00-09:00", ""},
		{"opens;closes", "28800;43200", "08:00-12:00", "seconds after midnight"},
		{"opens;closes", "0.3333;0.5|0,354166666666667;1", "08:00-12:00|08:30-24:00", "fraction of a day"},
		{"opens;closes", "46370.33333;46371.08333", "08:00-26:00", ""},
		{"opens;closes", "1797235200;1797249600", "08:00-12:00", ""},
		{"opens;closes", "2026-12-14 22:00;2026-12-15T02:00:00|13/12/2026 22:00;12/14/2026 6:00 AM", "22:00-02:00|until 06:00", ""},
		{"opens;closes", "2026-12-14T08:00:00+01:00;", "from 08:00", "whatever their offset"},
		{"opens;closes", "22:00;6:00|;10:00|00:00;00:00|8-12;", "22:00-06:00|until 10:00|any time|08:00-12:00", ""},
		{"opens;closes", "9:00;5:00", "09:00-17:00", "was read as 09:00-17:00"},
		{"opens;closes", "11:00;2:00|22:00;23:00", "11:00-26:00|22:00-23:00", "aren't swapped"},
		{"opens;closes", "16:00;08:00", "16:00-08:00", "for 16 hours"},
		{"window", "9-5|8-16", "09:00-17:00|08:00-16:00", "was read as 09:00-17:00"},
		{"window", "1-5", "01:00-05:00", "add pm"},
		{"window", "8:00-10:00, 13:00-18:00", "13:00-18:00", "the longest"},
		{"window", "2026-12-14T08:00/2026-12-14T12:00|2026-12-14 08:00 - 12:00", "08:00-12:00|08:00-12:00", ""},
		{"from;to", "8:00;10:00|10:00;12:00|12:00;14:00", "08:00-10:00|10:00-12:00|12:00-14:00", `read as "opens"`},
		{"start;end", "8am;10am|10am;2pm|2pm;4pm", "08:00-10:00|10:00-14:00|14:00-16:00", `read as "closes"`},
		{"due", "10:00|", "until 10:00|any time", ""},
		{"due", "12.30|15", "any time|any time", "columns left out"},
		{"ready;due", "1;2026-12-14|0;2026-12-15", "any time|any time", "columns left out"},
		{"earliest;latest", "46370;46371", "any time", "columns left out"},
		{"Due Date", "2026-12-14 00:00:00", "any time", "columns left out"},
		{"early;late", "5;0|0;20", "any time|any time", "columns left out"},
		{"slot", "A1|B2", "any time|any time", "no windows"},
	} {
		t.Run(c.rows, func(t *testing.T) {
			orders := mustReadOrders(t, windowList(c.header, c.rows), Options{})
			equal(t, windowsOf(orders.Orders), c.want)
			wantNotice(t, orders.Notices, c.notice)
		})
	}
}

func TestABadWindowRefusesOrdersButNotRoutes(t *testing.T) {
	for _, c := range []struct{ header, rows, problem string }{
		{"opens;closes", "8:00;soon", `row 3, column "closes": "soon" is not a time`},
		{"opens;closes", "8:75;12:00", `column "opens": "8:75" is not a time`},
		{"opens;closes", "600;900", "600 could be 06:00, or 10:00 in minutes after midnight"},
		{"opens;closes", "0800;1275", "1275 is not a time"},
		{"opens;closes", "2026-12-14 12:00;2026-12-14 08:00", "closes before it opens"},
		{"opens;closes", "2025-12-14 08:00;", "not within a week of 2026-12-14"},
		{"window", "10:00", "a window needs two"},
		{"window", "#REF!", "is not a window"},
	} {
		t.Run(c.rows, func(t *testing.T) {
			in := windowList(c.header, c.rows)
			_, err := ReadOrders(t.Context(), in, Options{})
			wantProblem(t, err, c.problem)

			batch := mustRead(t, in, Options{})
			equal(t, batch.Routes[0].Stops[0].Window, model.Window{})
			wantNotice(t, batch.Notices, "the window is left out, because")
		})
	}
}

func TestAWorkbooksWindows(t *testing.T) {
	book := excelize.NewFile()
	day := time.Date(2026, 12, 14, 0, 0, 0, 0, time.UTC)
	addSheet(t, book, "Sheet1",
		[]any{"date", "type", "location", "x", "y", "opens", "closes"},
		[]any{day, "depot", "DC", 0, 0},
		[]any{day, "stop", "A", 1, 0, 8.0 / 24, 12.5 / 24},
		[]any{day, "stop", "B", 2, 0, 22.0 / 24, 26.0 / 24},
		[]any{day, "stop", "C", 3, 0, day.Add(18 * time.Hour), day.Add(24 * time.Hour)},
		[]any{day, "stop", "D", 4, 0, 800, "2pm"},
	)
	for address, code := range map[string]string{"F3": "hh:mm", "G3": "h:mm AM/PM", "F4": "hh:mm:ss", "G4": "[h]:mm", "F6": "0000"} {
		setFormat(t, book, address, code)
	}
	orders := mustReadOrders(t, Input{Routes: *saved(t, book)}, Options{})
	equal(t, windowsOf(orders.Orders), "08:00-12:30|22:00-02:00|18:00-24:00|08:00-14:00")
	wantNotice(t, orders.Notices, "")
}

func TestANightShiftsWindows(t *testing.T) {
	const rows = "stop,A,1,0,23:00-23:30\nstop,B,2,0,01:00-03:00\nstop,C,3,0,before 04:00\nstop,D,4,0,22:00-05:00\n"
	list := func(hours string) Input {
		return stopList("type,location,x,y,window\ndepot,DC,0,0," + hours + "\n" + rows)
	}
	for hours, want := range map[string]string{
		"22:00-06:00": "23:00-23:30|25:00-27:00|until 28:00|22:00-05:00",
		"after 21:00": "23:00-23:30|25:00-27:00|until 28:00|22:00-05:00",
		"04:30-14:00": "23:00-23:30|01:00-03:00|until 04:00|until 05:00",
		"any":         "23:00-23:30|01:00-03:00|until 04:00|22:00-05:00",
	} {
		equal(t, windowsOf(mustReadOrders(t, list(hours), Options{}).Orders), want)
	}

	// On a route, the driving order shows where midnight falls.
	batch := mustRead(t, list("any"), Options{})
	equal(t, batch.Routes[0].Stops[1].Window, model.Between(25*60, 27*60))
	wantNotice(t, batch.Notices, "on the next day")
}

func TestTheWindowOfAStopWithSeveralRows(t *testing.T) {
	for _, c := range []struct{ windows, want, notice string }{
		{"8-12||10-14", "10:00-12:00", ""},
		{"8-10|9-15|14-16", "08:00-16:00", "don't overlap"},
		{"14-16||8-10", "08:00-16:00", "don't overlap"},
	} {
		rows := "R1,stop,A,1,0," + strings.ReplaceAll(c.windows, "|", "\nR1,stop,A,1,0,")
		batch := mustRead(t, stopList("route,type,location,x,y,window\nR1,depot,DC,0,0,\n"+rows), Options{})
		equal(t, batch.Routes[0].Stops[0].Window.String(), c.want)
		wantNotice(t, batch.Notices, c.notice)
	}
}

func TestTheTimesOfAVisitAreNoWindow(t *testing.T) {
	for _, header := range []string{"Delivery start,Delivery end", "Early,Late"} {
		in := stopList("route,type,location,x,y," + header + "\nR1,depot,DC,0,0,,\nR1,stop,A,1,0,00:12,00:25")
		equal(t, mustRead(t, in, Options{}).Routes[0].Stops[0].Window, model.Window{})
	}
	in := stopList("route,type,location,x,y,Start Time,End Time\nR1,depot,DC,0,0,,\nR1,stop,A,1,0,08:12,08:25")
	equal(t, mustRead(t, in, Options{}).Routes[0].Stops[0].Window, model.Window{})
	equal(t, windowsOf(mustReadOrders(t, in, Options{}).Orders), "any time")

	named := Options{Columns: map[string]string{"opens": "Start Time", "closes": "End Time"}}
	equal(t, mustRead(t, in, named).Routes[0].Stops[0].Window, model.Between(492, 505))
}

func TestAColumnOfTimestampsGivesBothDatesAndWindows(t *testing.T) {
	in := stopList("type,location,x,y,Delivery window start,Delivery window end\ndepot,DC,0,0,,\n" +
		"stop,A,1,0,2026-12-14 22:00,2026-12-15 02:00\nstop,A,1,0,2026-12-16 08:00,2026-12-16 12:00")
	equal(t, orderLines(mustReadOrders(t, in, Options{})), "DC\n2026-12-14 A 22:00-02:00\n2026-12-16 A 08:00-12:00")
}

func TestAProspectsWindowAndSizes(t *testing.T) {
	prospects, notices, err := ReadProspects(t.Context(), *file("p.csv", "location,x,y,quantity,weight,window\nElm,1,2,3,40,8-12"), Options{})
	must(t, err)
	equal(t, fmt.Sprint(prospects[0].Window, prospects[0].Sizes), "08:00-12:00 [{weight 40}]")
	wantNotice(t, notices, "")
}
