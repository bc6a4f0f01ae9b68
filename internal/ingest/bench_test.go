package ingest

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// nationalWeek writes a stop list with 19 stops to a route, each at its own location, as CSV and as XLSX.
func nationalWeek(b *testing.B, rows int) (asCSV, asXLSX []byte) {
	b.Helper()
	book := excelize.NewFile()
	defer book.Close()
	sheet, err := book.NewStreamWriter("Sheet1")
	must(b, err)
	var text bytes.Buffer
	write := func(number int, cells ...any) {
		must(b, sheet.SetRow(fmt.Sprint("A", number), cells))
		text.WriteString(replaced(fmt.Sprintln(cells...), " 00:00:00 +0000 UTC", "", "<nil>", "", " ", ","))
	}
	write(1, "date", "route", "type", "location", "customer", "lat", "lon", "quantity", "revenue", "service_minutes")
	for i := range rows {
		route := i / 20
		day := time.Date(2026, 12, 14+route%5, 0, 0, 0, 0, time.UTC)
		if i%20 == 0 {
			write(i+2, day, fmt.Sprint("R", route), "depot", "DC", nil, 52.5, 13.4, nil, nil, nil)
			continue
		}
		write(i+2, day, fmt.Sprint("R", route), "stop", fmt.Sprint("S", i), fmt.Sprint("C", i%5000),
			float64(5200000+i%99991)/1e5, float64(1300000+i%77773)/1e5, 1+i%40, float64(i%90000)/100, 5+i%10)
	}
	must(b, sheet.Flush())
	packed, err := book.WriteToBuffer()
	must(b, err)
	return text.Bytes(), packed.Bytes()
}

// BenchmarkStopList has two sizes, to show that time and memory are linear. The
// baselines only split the same files into cells.
func BenchmarkStopList(b *testing.B) {
	for _, rows := range []int{20_000, 200_000} {
		asCSV, asXLSX := nationalWeek(b, rows)
		run := func(name string, work func() error) {
			b.Run(fmt.Sprint(rows, "/", name), func(b *testing.B) { measure(b, work) })
		}
		run("csv", func() error {
			_, err := ReadRoutes(b.Context(), Input{Routes: File{Name: "a", Data: asCSV}}, Options{})
			return err
		})
		run("xlsx", func() error {
			_, err := ReadRoutes(b.Context(), Input{Routes: File{Name: "a", Data: asXLSX}}, Options{})
			return err
		})
		run("baseline-stdlib", func() error {
			_, err := csv.NewReader(bytes.NewReader(asCSV)).ReadAll()
			return err
		})
		run("baseline-excelize", func() error {
			book, err := excelize.OpenReader(bytes.NewReader(asXLSX))
			if err != nil {
				return err
			}
			defer book.Close()
			_, err = book.GetRows("Sheet1", excelize.Options{RawCellValue: true})
			return err
		})
	}
}

func squareMatrix(n int) string {
	var text strings.Builder
	for j := range n {
		fmt.Fprint(&text, ",S", j)
	}
	for i := range n {
		fmt.Fprint(&text, "\nS", i)
		for j := range n {
			fmt.Fprintf(&text, ",%.1f", float64(1+(i*31+j*17)%900)/10)
		}
	}
	return text.String()
}

func BenchmarkSquareMatrix(b *testing.B) {
	f := file("a", squareMatrix(1000))
	measure(b, func() error {
		_, _, err := ReadMatrix(b.Context(), *f, nil, Options{})
		return err
	})
}

// measure also reports CPU time, which unlike the clock's doesn't depend on what else is running.
func measure(b *testing.B, work func() error) {
	b.Helper()
	used := func() time.Duration {
		var usage syscall.Rusage
		must(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	b.ReportAllocs()
	before := used()
	for b.Loop() {
		must(b, work())
	}
	b.ReportMetric((used()-before).Seconds()/float64(b.N), "cpu-s/op")
}
