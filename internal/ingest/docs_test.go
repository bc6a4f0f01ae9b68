package ingest

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fairmile/internal/refdata"
)

func TestTheManualIsTrue(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(refdata.ModuleRoot(t), "docs", "input.md"))
	must(t, err)
	manual := string(data)
	for f, others := range synonyms {
		if line := fmt.Sprintf("| `%s` | %s |", f, others); !strings.Contains(manual, line) {
			t.Errorf("the manual lacks the line %s", line)
		}
	}
	examples := regexp.MustCompile("(?s)```csv\n(.*?)```").FindAllStringSubmatch(manual, -1)
	equal(t, len(examples), 3)
	for _, matrix := range examples[1:] {
		batch := mustRead(t, Input{Routes: *file("stops.csv", examples[0][1]), Distances: file("km.csv", matrix[1])}, Options{})
		equal(t, outline(batch.Routes), "2026-12-14 R1: DC > S1 S2 > DC")
		wantNotice(t, batch.Notices, "")
	}
}
