package ingest

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"fairmile/internal/refdata"
)

func TestTheManualIsTrue(t *testing.T) {
	data, err := os.ReadFile(filepath.Join(refdata.ModuleRoot(t), "docs", "input.md"))
	must(t, err)
	manual := string(data)
	examples := regexp.MustCompile("(?s)```csv\n(.*?)```").FindAllStringSubmatch(manual, -1)
	equal(t, len(examples), 3)
	for _, matrix := range examples[1:] {
		batch := mustRead(t, Input{Routes: *file("stops.csv", examples[0][1]), Distances: file("km.csv", matrix[1])}, Options{})
		equal(t, outline(batch.Routes), "2026-12-14 R1: DC > S1 S2 > DC")
		wantNotice(t, batch.Notices, "")
	}
}
