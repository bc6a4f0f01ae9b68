package ingest

import (
	"archive/zip"
	"bytes"
	"fmt"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// addSheet has excelize write some rows, from the first down.
func addSheet(t *testing.T, book *excelize.File, name string, rows ...[]any) {
	t.Helper()
	_, err := book.NewSheet(name)
	must(t, err)
	for i, r := range rows {
		must(t, book.SetSheetRow(name, fmt.Sprint("A", i+1), &r))
	}
}

func saved(t *testing.T, book *excelize.File) *File {
	t.Helper()
	buffer, err := book.WriteToBuffer()
	must(t, err)
	return &File{Name: "book.xlsx", Data: buffer.Bytes()}
}

func setFormat(t *testing.T, book *excelize.File, address, code string) {
	t.Helper()
	style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
	must(t, err, book.SetCellStyle("Sheet1", address, address, style))
}

func TestWorkbookGivesTheSameRoutesAsCSV(t *testing.T) {
	for _, date1904 := range []bool{false, true} {
		book := excelize.NewFile()
		day := time.Date(2026, 12, 14, 18, 0, 0, 0, time.UTC)
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &date1904}))
		addSheet(t, book, "Sheet1",
			[]any{"Deliveries"},
			nil,
			[]any{nil, "date", "route", "type", "location", "customer", "lat", "lon", "quantity", "revenue", "service_minutes"},
			[]any{nil, day, "R1", "depot", "DC", nil, 52.475, "13,439"},
			[]any{nil, day, nil, "stop", 7, nil, 52.52, 13.405, 1200, 1480.4999999999998, 1.5 / 24},
			[]any{nil, "14 Dec 2026", nil, "stop", "S2", "Birch", 52.541, 13.4, "3", 95, 7.5},
			[]any{nil, "Total", nil, nil, nil, nil, nil, nil, 1203},
		)
		setFormat(t, book, "B5", `[$-407]dddd, d. mmmm yyyy;@`)
		setFormat(t, book, "E5", "000")
		setFormat(t, book, "J5", `#,##0.00 "dollars";[Red]-#,##0.00`)
		setFormat(t, book, "K5", "[h]:mm")
		must(t, book.MergeCell("Sheet1", "C4", "C6"), book.SetRowVisible("Sheet1", 6, false),
			book.SetCellRichText("Sheet1", "F5", []excelize.RichTextRun{{Text: "Café "}, {Text: "Müller", Font: &excelize.Font{Bold: true}}}))
		batch := mustRead(t, Input{Routes: *saved(t, book)}, Options{})
		equal(t, contents(batch.Routes), contents(mustRead(t, stopList(clean), Options{}).Routes))
		equal(t, batch.Routes[0].Stops[0].Row, 5)
		wantNotice(t, batch.Notices, "row 6: hidden rows (1) are read")
	}
}

func TestMergedAmountCountsOnce(t *testing.T) {
	book := excelize.NewFile()
	addSheet(t, book, "Sheet1", []any{"location", "quantity", "revenue"}, []any{"A", 1.234, 100}, []any{nil, 2})
	must(t, book.MergeCell("Sheet1", "A2", "A3"), book.MergeCell("Sheet1", "C2", "C3"))
	equal(t, amounts(mustRead(t, Input{Routes: *saved(t, book)}, Options{Depot: "D"}).Routes[0].Stops[0]), "3.234 100 0 0")
}

func TestChoiceOfSheet(t *testing.T) {
	book := excelize.NewFile()
	addSheet(t, book, "Notes", []any{"Read me first"})
	addSheet(t, book, "Monday", []any{"location"}, []any{"A"}, []any{"B"})
	addSheet(t, book, "Durations", []any{nil, "A", "B"}, []any{"A", 0, 3}, []any{"B", 4, 0})
	addSheet(t, book, "Distances", []any{nil, "A", "B"}, []any{"A", 0, 1}, []any{"B", 2, 0})
	all := saved(t, book)
	batch := mustRead(t, Input{Routes: *all, Distances: all, Durations: all}, Options{})
	equal(t, outline(batch.Routes)+" "+legs(batch.Matrix), "1: A > B > A A>B:1/3 B>A:2/4")
	wantNotice(t, batch.Notices, `only "Monday" was read`)

	addSheet(t, book, "Tuesday", []any{"location"}, []any{"B"}, []any{"A"})
	all = saved(t, book)
	_, err := ReadRoutes(t.Context(), Input{Routes: *all}, Options{})
	wantProblem(t, err, `"Tuesday"; choose one with --sheet`)
	_, err = ReadRoutes(t.Context(), Input{Routes: *all}, Options{Sheet: "Friday"})
	wantProblem(t, err, `there is no sheet "Friday"`)
	for _, name := range []string{"tuesday", "6"} {
		equal(t, outline(mustRead(t, Input{Routes: *all, Distances: all}, Options{Sheet: name}).Routes), "1: B > A > B")
	}
	must(t, book.SetSheetVisible("Monday", false))
	equal(t, outline(mustRead(t, Input{Routes: *saved(t, book)}, Options{}).Routes), "1: B > A > B")
}

// workbookOf packs the XML of a sheet, as programs other than Excel write it.
func workbookOf(sheet, sharedStrings string) File {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, part := range [][2]string{
		{"_rels/.rels", `<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="One" r:id="a"/></sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/Sheet.xml"/>` +
			`<Relationship Id="b" Type="x/sharedStrings" Target="text.xml"/></Relationships>`},
		{"xl/sheet.xml", sheet},
		{"xl/text.xml", sharedStrings},
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		if err != nil {
			panic(err)
		}
		fmt.Fprint(w, part[1])
	}
	if err := archive.Close(); err != nil {
		panic(err)
	}
	return File{Name: "book.xlsx", Data: data.Bytes()}
}

const (
	oddStrings = `<sst><si><t>location</t></si><si/><si><t>東京</t><rPh><t>トウキョウ</t></rPh></si></sst>`
	oddSheet   = `<?xml version="1.0"?><x:worksheet><x:dimension ref="A1:XFD1048576"/><x:sheetData><!-- <row> -->
<x:row><x:c t='s'><x:v>0</x:v></x:c><x:c t="inlineStr"><x:is><x:t>revenue</x:t></x:is></x:c></x:row><x:row/>
<x:row r="5"><x:c t="s"><x:v>2</x:v></x:c><x:c><x:f>2*3</x:f><x:v>6</x:v></x:c><x:c r="Z5" s="3"/></x:row>
<x:row><x:c t="str"><x:f>A1</x:f><x:v>B&amp;Q_x000D_</x:v></x:c><x:c t="str"><x:f>""</x:f><x:v></x:v></x:c></x:row>
<x:row><x:c t="inlineStr"><x:is><x:t><![CDATA[<C>]]></x:t></x:is></x:c></x:row>
<x:row><x:c><x:v>1.2E1</x:v></x:c></x:row>
</x:sheetData></x:worksheet>`
)

func TestWorkbookFromAnotherProgram(t *testing.T) {
	batch := mustRead(t, Input{Routes: workbookOf(oddSheet, oddStrings)}, Options{Depot: "D"})
	equal(t, outline(batch.Routes), "1: D > 東京 B&Q <C> 12 > D")
	equal(t, amounts(batch.Routes[0].Stops[0]), "- 6 0 0")
	equal(t, batch.Routes[0].Stops[1].Row, 6)
}

func TestWorkbookProblems(t *testing.T) {
	changed := func(old, with string) File { return workbookOf(replaced(oddSheet, old, with), oddStrings) }
	whole := workbookOf(oddSheet, oddStrings).Data
	book := excelize.NewFile()
	addSheet(t, book, "Sheet1", []any{"location", "revenue"}, []any{"A", time.Date(2026, 5, 1, 0, 0, 0, 0, time.UTC)})
	for want, f := range map[string]File{
		`row 5, column "revenue": the formula was saved without its result`: changed("<x:v>6</x:v>", ""),
		"#REF! is a spreadsheet's error":                                    changed("<x:c><x:f>2*3</x:f><x:v>6", `<x:c t="e"><x:v>#REF!`),
		"holds a control character":                                         changed("_x000D_", "_x0000_"),
		"refers to text that it lacks":                                      changed("<x:v>2<", "<x:v>3<"),
		"the cells of row 5 are out of order":                               changed("Z5", "A5"),
		"the sheet is cut off":                                              changed("</x:sheetData>", ""),
		"the cell holds a date or a time":                                   *saved(t, book),
		"not a valid zip file":                                              {Name: "a", Data: whole[:len(whole)/2]},
		"checksum error":                                                    {Name: "a", Data: bytes.Replace(whole, []byte("2*3"), []byte("2*4"), 1)},
		"not an .xlsx workbook":                                             {Name: "a", Data: bytes.ReplaceAll(whole, []byte("_rels/.rels"), []byte("content.xml"))},
	} {
		_, err := ReadRoutes(t.Context(), Input{Routes: f}, Options{Depot: "D"})
		wantProblem(t, err, want)
	}
}

func TestFormulasWithoutResultsUnderLooseHeaders(t *testing.T) {
	for _, header := range []string{"Driver", "Stop Number", "Scheduled At", "Leg km", "Odometer"} {
		book := excelize.NewFile()
		addSheet(t, book, "Sheet1", []any{"location", header}, []any{"A"}, []any{"B"})
		must(t, book.SetCellFormula("Sheet1", "B2", "Z2"), book.SetCellFormula("Sheet1", "B3", "Z3"))
		_, err := ReadRoutes(t.Context(), Input{Routes: *saved(t, book)}, Options{Depot: "D"})
		wantProblem(t, err, header, "the formula was saved without its result")
	}
}
