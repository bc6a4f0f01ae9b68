package table

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"fairmile/internal/ingest/value"
	"fairmile/internal/testkit/refdata"
)

func TestCSVAsTheStandardLibraryWritesIt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		value := rapid.StringMatching(`[aé,;"]([aé,;" \n]{0,6}[aé,;"])?`)
		records := rapid.SliceOfN(rapid.SliceOfN(value, 1, 4), 1, 4).Draw(t, "records")
		var text strings.Builder
		writer := csv.NewWriter(&text)
		writer.Comma = rapid.SampledFrom([]rune(",;\t")).Draw(t, "delimiter")
		if err := writer.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		var got [][]string
		scanner := &csvScanner{rest: text.String(), delimiter: byte(writer.Comma)}
		for r := range scanner.rows {
			got = append(got, r.Texts())
		}
		if want := strings.ReplaceAll(fmt.Sprintf("%q", records), `\n`, " "); fmt.Sprintf("%q", got) != want {
			t.Fatalf("got %q, want %s", got, want)
		}
	})
}

func TestNoHeaderHasTwoMeanings(t *testing.T) {
	for f, others := range synonyms {
		for header := range strings.SplitSeq(string(f)+","+others, ",") {
			m, _ := MeaningOf(header)
			if m.Field != f {
				t.Errorf("%q means %s, and is listed for %s", header, m.Field, f)
			}
		}
	}
}

func TestTheManualListsEveryHeader(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(refdata.ModuleRoot(t), "docs", "input.md"))
	if err != nil {
		t.Fatal(err)
	}
	for f, others := range synonyms {
		if line := fmt.Sprintf("| `%s` | %s |", f, others); !strings.Contains(string(manual), line) {
			t.Errorf("the manual lacks the line %s", line)
		}
	}
}

func FuzzNumberFormat(f *testing.F) {
	f.Add(`[$-407]d/m/yy "x";@`)
	f.Add("[h]:mm:ss.0")
	f.Fuzz(func(t *testing.T, code string) {
		if customFormat(code).digits > value.MaxIDBytes {
			t.Fatalf("%q pads too much", code)
		}
	})
}
