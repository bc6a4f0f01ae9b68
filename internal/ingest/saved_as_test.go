package ingest

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	cleanHeader = "date,route,type,location,customer,lat,lon,quantity,revenue,service_minutes\n"
	cleanRows   = `2026-12-14,R1,depot,DC,,52.475,13.439,,,
2026-12-14,R1,stop,007,Café Müller,52.52,13.405,1200,1480.5,90
2026-12-14,R1,stop,S2,Birch,52.541,13.4,3,95,7.5
`
	clean = cleanHeader + cleanRows
)

func encoded(e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return out
}

func replaced(text string, oldNew ...string) string {
	return strings.NewReplacer(oldNew...).Replace(text)
}

// savedAs is the clean stop list as people and programs save it.
var savedAs = map[string]string{
	"mark":             "\ufeff" + clean,
	"UTF-16":           encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replaced(clean, ",", "\t", "\n", "\r\n")),
	"UTF-16, unmarked": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
	"UTF-32":           encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
	"windows-1252":     encoded(charmap.Windows1252, clean),
	"pasted 1252":      replaced(clean, "é", "\xE9"),
	"decomposed":       replaced(clean, "é", "e\u0301"),
	"old Mac":          replaced(clean, "\n", "\r"),
	"DOS":              replaced(clean, "\n", "\r\n") + "\x1a",
	"fenced":           "```csv\n" + clean + "```\n",
	"pipes":            replaced(clean, ",", " | "),
	"declared":         "sep=;\n" + replaced(clean, ",", ";"),
	"German":           replaced(clean, ",", ";", ".", ",", "2026-12-14", "14.12.2026", "1480.5", "1.480,50 €", "1200", "1.200"),
	"French":           replaced(clean, ",", ";", ".", ",", "2026-12-14", "14 déc. 2026", "1480.5", "1\u202f480,5"),
	"American":         replaced(clean, "2026-12-14", "12/14/26 6:30 AM", "1480.5", `"$1,480.50"`, "1200", `"1,200"`),
	"quoted":           replaced(clean, "Café Müller", ` "Café Müller" `, "007", `="007"`, ",,,", `,"","",""`),
	"title":            "Deliveries, week 51\nRoute:,R1\n\n" + clean,
	"blank rows":       replaced(clean, "\n", "\n,,,\n \n"),
	"trailing":         replaced(clean, "\n", ",,\n"),
	"trailing in rows": cleanHeader + replaced(cleanRows, "\n", ",\n"),
	"totals":           clean + "Total,,,,,,,1203,1575.5,97.5\n\nPrinted by the ERP\n",
	"pages":            replaced(clean, "90\n", "90\n"+cleanHeader),
	"synonyms":         "Delivery Date,Tour,Stop type,Ship-to,CLIENT ,@lat,Lng,Qty,Sales (EUR),Service time\n" + cleanRows,
	"seconds":          replaced(clean, "service_minutes", "Service [s]", ",90", ",5400", "7.5", "450"),
	"units row":        replaced(cleanHeader, "_minutes", "") + ",,,,,decimal,decimal,kg,EUR,h\n" + replaced(cleanRows, ",90", ",1.5", "7.5", "0.125"),
	"typed units":      replaced(clean, "1200", "1200 kg", ",90", ",1:30:00", "7.5", "7.5 min"),
	"nulls":            replaced(clean, ",,,", ",NULL,n/a,-", "DC,,", "DC,NULL,"),
	"one position":     replaced(clean, "lat,lon", "Coordinates", ",52.", `,"52.`, ",13.439", `, 13.439"`, ",13.405", `,13.405"`, ",13.4,", ` 13.4",`),
	"hemispheres":      replaced(clean, "52.475", "52°28.5'N", "13.405", "13.405° E"),
}

func TestSavedAsGivesTheSameRoutes(t *testing.T) {
	want := contents(mustRead(t, stopList(clean), Options{}).Routes)
	for name, text := range savedAs {
		t.Run(name, func(t *testing.T) { equal(t, contents(mustRead(t, stopList(text), Options{}).Routes), want) })
	}
}

func TestCodePages(t *testing.T) {
	for _, c := range []struct {
		name     string
		encoding encoding.Encoding
		id       string
		told     bool
	}{
		{"windows-1252", charmap.Windows1252, "São João", true},
		{"windows-1254", charmap.Windows1254, "Şişli Ağaç", true},
		{"cp1250", charmap.Windows1250, "Łódź", false},
		{"windows-1251", charmap.Windows1251, "Москва", false},
		{"gbk", simplifiedchinese.GBK, "北京", false},
		{"cp932", japanese.ShiftJIS, "東京都", false},
		{"cp850", charmap.CodePage850, "Müller", false},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := "location\nD\n" + c.id
			want := "1: D > " + c.id + " > D"
			for _, saved := range []string{encoded(c.encoding, text), text} {
				equal(t, outline(mustRead(t, stopList(saved), Options{Encoding: c.name}).Routes), want)
			}
			batch, err := ReadRoutes(t.Context(), stopList(encoded(c.encoding, text)), Options{})
			if !c.told {
				wantProblem(t, err, "row 3", "--encoding")
				return
			}
			equal(t, outline(batch.Routes), want)
			wantNotice(t, batch.Notices, "was read as "+c.name)
		})
	}
}
