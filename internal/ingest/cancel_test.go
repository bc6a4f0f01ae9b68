package ingest

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"
)

// oneLongText is a workbook whose quantities all point at one text of a million digits.
func oneLongText(rows int) File {
	var sheet strings.Builder
	sheet.WriteString(`<worksheet><sheetData><row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>`)
	for i := range rows {
		fmt.Fprintf(&sheet, `<row><c><v>%d</v></c><c t="s"><v>2</v></c></row>`, i)
	}
	sheet.WriteString(`</sheetData></worksheet>`)
	return workbookOf(sheet.String(), `<sst><si><t>location</t></si><si><t>quantity</t></si><si><t>`+strings.Repeat("7", 1_000_000)+`</t></si></sst>`)
}

func TestALongTextIsRefusedWhereItIsUsed(t *testing.T) {
	_, err := ReadRoutes(t.Context(), Input{Routes: oneLongText(3)}, Options{})
	wantProblem(t, err, `row 2, column "quantity"`, "is 1000000 bytes long")
	batch := mustRead(t, Input{Routes: oneLongText(3)}, Options{Columns: columns("quantity", "")})
	equal(t, outline(batch.Routes), "1: 0 > 1 2 > 0")
}

func TestACancelledReadingGivesTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := ReadRoutes(ctx, stopList("location\nD\nA"), Options{})
	equal(t, errors.Is(err, context.Canceled), true)
}

func BenchmarkRefusingOneLongText(b *testing.B) {
	in := Input{Routes: oneLongText(400_000)}
	measure(b, func() error {
		if _, err := ReadRoutes(b.Context(), in, Options{}); err == nil {
			return errors.New("the workbook was accepted")
		}
		return nil
	})
}

// BenchmarkCancelling cancels each reader at ten points of its work. It reports the longest
// that its caller then waited, and the longest that the reader itself went on.
func BenchmarkCancelling(b *testing.B) {
	asCSV, asXLSX := nationalWeek(b, 400_000)
	row := strings.Repeat("1234.5,", 1499) + "1234.5"
	table := `{"distances":[` + strings.Repeat("["+row+"],", 1499) + "[" + row + "]]}"
	for name, in := range map[string]Input{
		"csv":    {Routes: File{Name: "a", Data: asCSV}},
		"xlsx":   {Routes: File{Name: "a", Data: asXLSX}},
		"grid":   {Routes: *file("a", "id\nS0\nS1"), Distances: file("b", squareMatrix(1500))},
		"reply":  {Routes: *file("a", "id\n0\n1"), Distances: file("b", table)},
		"vrplib": stopList("DIMENSION: 1500\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n" + strings.Repeat("12 ", 1500*1500)),
	} {
		b.Run(name, func(b *testing.B) {
			var waited, wentOn time.Duration
			for b.Loop() {
				began := time.Now()
				_, _ = ReadRoutes(b.Context(), in, Options{}) // only its time counts
				whole := time.Since(began)
				for tenth := range 10 {
					goroutines := runtime.NumGoroutine()
					deadline := time.Now().Add(whole * time.Duration(tenth) / 10)
					ctx, cancel := context.WithDeadline(b.Context(), deadline)
					_, _ = ReadRoutes(ctx, in, Options{})
					waited = max(waited, time.Since(deadline))
					for runtime.NumGoroutine() > goroutines {
						time.Sleep(time.Millisecond)
					}
					wentOn = max(wentOn, time.Since(deadline))
					cancel()
				}
			}
			b.ReportMetric(waited.Seconds(), "waited-s")
			b.ReportMetric(wentOn.Seconds(), "went-on-s")
		})
	}
}
