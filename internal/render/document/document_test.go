package document_test

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/net/html"

	"fairmile/internal/model"
	doc "fairmile/internal/render/document"
	"fairmile/internal/render/document/documenttest"
)

var formats = []doc.Format{doc.PDF, doc.XLSX, doc.HTML}

func testDocument(title string, blocks ...doc.Block) doc.Document {
	return doc.Document{
		Kind:     "Test",
		Audience: "Anyone",
		Title:    title,
		Subtitle: "Today",
		Date:     time.Date(2026, 12, 14, 9, 0, 0, 0, time.UTC),
		Sections: []doc.Section{{Sheet: "One", Blocks: blocks}},
	}
}

func write(t *testing.T, format doc.Format, title string, blocks ...doc.Block) []byte {
	t.Helper()
	return writeDocument(t, format, testDocument(title, blocks...))
}

func writeDocument(t *testing.T, format doc.Format, d doc.Document) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := d.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func nameTable(all ...string) doc.Table {
	table := doc.Table{Columns: []doc.Column{{Title: "Name"}, {Title: "No."}}}
	for i, name := range all {
		table.Add(doc.Text(name), doc.Int(i))
	}
	return table
}

func hasRow(rows [][]string, cells ...string) bool {
	return slices.ContainsFunc(rows, func(row []string) bool { return slices.Equal(row, cells) })
}

func TestValuesPrint(t *testing.T) {
	for want, v := range map[string]doc.Value{
		"1,234,567.50":     doc.Amount("1234567.50"),
		"−£0.07":           doc.Amount("-0.07").In("GBP"),
		"JPY\u00a0123,456": doc.Amount("123456").In("JPY"),
		"+€999.000":        doc.Amount("999.000").In("EUR").Signed(),
		"0.00":             doc.Amount("0.00").Signed(),
		"0.0%":             doc.Percent(new(-0.04)),
		"":                 doc.Amount("").In("EUR"),
		"a b":              doc.Text("a\nb"),
	} {
		if got := v.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNamesStayAsTyped(t *testing.T) {
	all := []string{
		"Żółć Łódź", "Şişli Çağ", "Őrség Ďáblice", "Ærø Þór ß", "Ħamrun Ġgantija", "Brașov Țiriac",
		"Ķekava Ėriškiai", "Đakovo Ŋ Ŧ", "Ŵyr Ẁ",
		"Ζαχαροπλαστείο Ψυχή", "Пекарня «Ёж»", "Їжак Ґанок", "Ђорђе Љубић", "Қазақ Әже",
		"=1+1", "+31 20", "-5", "@SUM(A1)", "007", "1e5", "2026-12-14", "_x0041_",
		`<script>alert("x")</script>`, `a) Tj \ (b`, "{{.Title}} &amp; %s",
	}
	for _, format := range formats {
		rows := documenttest.Rows(t, format, write(t, format, "Names", nameTable(all...)))
		for i, name := range all {
			if !hasRow(rows, name, fmt.Sprint(i)) {
				t.Errorf("the %s lacks %q", format, name)
			}
		}
	}
}

func TestPDFComposesAccentsAndMarksWhatItsFontLacks(t *testing.T) {
	file := write(t, doc.PDF, "Cafe\u0301 🚚", nameTable("Zu\u0308rich", "東京 🚚", "\xff\x00"))
	rows := documenttest.Rows(t, doc.PDF, file)
	if !hasRow(rows, "Café □") || !hasRow(rows, "Zürich", "0") || !hasRow(rows, "□□ □", "1") {
		t.Errorf("got %q", rows)
	}
	if bytes.Count(file, []byte("/FontFile2")) != 2 {
		t.Error("the regular and the bold font should be embedded")
	}
}

func TestPageHasNoScriptAndNeedsNoOtherFile(t *testing.T) {
	const attack = `"></text></title></svg><script src="x.js"></script><img src=x onerror=alert(1)>`
	drawing := doc.Drawing{
		Title:       attack,
		Height:      20,
		Description: attack,
		Draw:        func(c doc.Canvas) { c.Text(doc.Style{Size: 8}, doc.Point{}, attack) },
	}
	tiles := doc.Tiles{{Label: attack, Value: doc.Text(attack), Note: attack}}
	alert := doc.Alert{Title: attack, Lines: []string{attack}}
	file := write(t, doc.HTML, attack, doc.Lead(attack), tiles, nameTable(attack), drawing, alert)
	page, err := html.Parse(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	shown := 0
	for n := range page.Descendants() {
		if n.Type == html.ElementNode && (n.Data == "script" || n.Data == "img") {
			t.Errorf("there is a %s element", n.Data)
		}
		for _, a := range n.Attr {
			if a.Key == "src" || a.Key == "href" && a.Val != "data:," || strings.HasPrefix(a.Key, "on") {
				t.Errorf("%s has %s=%q", n.Data, a.Key, a.Val)
			}
		}
		if n.Type == html.TextNode && strings.Contains(n.Data, attack) {
			shown++
		}
	}
	if shown != 11 {
		t.Errorf("the text shows %d times, want all 11", shown)
	}
}

func TestWorkbookHoldsRealNumbersAndDates(t *testing.T) {
	table := doc.Table{Columns: []doc.Column{{Title: "Money"}, {Title: "Percent"}, {Title: "Date", Detail: true}, {Title: "Name"}}}
	date := model.DateOf(time.Date(2026, 12, 14, 0, 0, 0, 0, time.UTC))
	table.Add(doc.Amount("1234.50").In("GBP"), doc.Percent(new(12.5)).Signed(), doc.Date(date), doc.Text("=1+1"))
	file := write(t, doc.XLSX, "Types", table)
	book, err := excelize.OpenReader(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []struct {
		cell, raw, shown string
		kind             excelize.CellType
	}{
		{"A6", "1234.5", "£1,234.50", excelize.CellTypeUnset},
		{"B6", "0.125", "+12.5%", excelize.CellTypeUnset},
		{"C6", "46370", "14 Dec 2026", excelize.CellTypeUnset},
		{"D6", "=1+1", "=1+1", excelize.CellTypeInlineString},
	} {
		raw, rawErr := book.GetCellValue("One", want.cell, excelize.Options{RawCellValue: true})
		shown, shownErr := book.GetCellValue("One", want.cell)
		kind, kindErr := book.GetCellType("One", want.cell)
		formula, formulaErr := book.GetCellFormula("One", want.cell)
		if err := errors.Join(rawErr, shownErr, kindErr, formulaErr); err != nil {
			t.Fatal(err)
		}
		if raw != want.raw || shown != want.shown || kind != want.kind || formula != "" {
			t.Errorf("got %q shown as %q, type %d, formula %q; want %+v", raw, shown, kind, formula, want)
		}
	}
}

func TestLongTableBreaksUnderItsHeaderAndLosesNoRow(t *testing.T) {
	const limit = 150
	table := nameTable(slices.Repeat([]string{"a shop"}, limit+10)...)
	table.Limit = limit
	next := 0
	for i, page := range documenttest.Pages(t, write(t, doc.PDF, "Long", table)) {
		if !hasRow(page, "Name", "No.") {
			t.Errorf("page %d has no header", i+1)
		}
		for _, row := range page {
			if slices.Equal(row, []string{"a shop", fmt.Sprint(next)}) {
				next++
			}
		}
	}
	if next != limit {
		t.Errorf("the PDF has %d rows in order, want %d", next, limit)
	}
	for _, format := range formats {
		file := write(t, format, "Long", table)
		saysCut := strings.Contains(documenttest.Text(t, format, file), "the first 150 of 160")
		whole := hasRow(documenttest.Rows(t, format, file), "a shop", "159")
		if whole != (format == doc.XLSX) || saysCut == whole {
			t.Errorf("%s: whole is %v, and says that it is cut is %v", format, whole, saysCut)
		}
	}
}

func TestLongTextWrapsAndNumbersNeverDo(t *testing.T) {
	table := doc.Table{Columns: []doc.Column{{Title: "Name"}}}
	table.Add(doc.Text(strings.Repeat("Wide", 5000)))
	for range 9 {
		table.Columns = append(table.Columns, doc.Column{Title: "A cost"})
		table.Rows[0] = append(table.Rows[0], doc.Amount("-123456789012.34"))
	}
	file := write(t, doc.PDF, strings.Repeat("Title ", 500), table)
	if n := strings.Count(documenttest.Text(t, doc.PDF, file), "−123,456,789,012.34"); n != 9 {
		t.Errorf("%d of 9 numbers are whole", n)
	}
	if pages := len(documenttest.Pages(t, file)); pages != 1 {
		t.Errorf("it takes %d pages", pages)
	}
}

func TestSameDocumentGivesSameBytes(t *testing.T) {
	for _, format := range formats {
		first := write(t, format, "Ψ", nameTable("Пекарня", "b"))
		write(t, format, "Something else", nameTable("in between"))
		if !bytes.Equal(first, write(t, format, "Ψ", nameTable("Пекарня", "b"))) {
			t.Errorf("the %s differs from one time to the next", format)
		}
	}
}

func TestUnknownFormatIsRefused(t *testing.T) {
	if err := (doc.Document{}).Write(nil, "docx"); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}
