package ingest

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"fairmile/internal/ingest/source"
	"fairmile/internal/model"
)

func TestLimits(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/sheet.xml", Method: zip.Deflate, UncompressedSize64: source.MaxUnzipped + 1})
	must(t, err, archive.Close())
	files := map[string][]byte{
		"limit of 100 MiB":           make([]byte, source.MaxBytes+1),
		"limit of 512 MiB":           bomb.Bytes(),
		"limit of 16384 columns":     []byte("id,x,y\n" + strings.Repeat("1,", source.MaxColumns+1)),
		"limit is 1000000 for EUC_2": []byte("DIMENSION: 99999999999999999999\nEDGE_WEIGHT_TYPE: EUC_2D"),
		"limit is 3000 for EXPLICIT": []byte("DIMENSION: 3001\nEDGE_WEIGHT_TYPE: EXPLICIT"),
		"limit of 2000000 objects":   []byte(`{"jobs":[` + strings.Repeat("{},", source.MaxRows)),
	}
	if !testing.Short() {
		files["limit of 2000000 rows"] = []byte("id\n" + strings.Repeat("A\n", source.MaxRows))
		files["limit of 20000000 cells"] = workbookOf(strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 1+source.MaxCells/source.MaxColumns), "").Data
	}
	for want, data := range files {
		_, err := ReadRoutes(t.Context(), Input{Routes: File{Name: "big", Data: data}}, Options{})
		wantTooLarge(t, err, want)
	}

	var header, rows strings.Builder
	for i := range source.MaxDimension + 10 {
		fmt.Fprint(&header, ",S", i)
		fmt.Fprint(&rows, "\nS", i, ",1")
	}
	_, _, err = ReadMatrix(t.Context(), *file("big", header.String()+rows.String()), nil, Options{})
	wantTooLarge(t, err, "limit of 3000 locations")
}

func wantTooLarge(t *testing.T, err error, want string) {
	t.Helper()
	if !errors.Is(err, model.ErrTooLarge) || !strings.HasPrefix(err.Error(), "big: ") || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a refusal with %q", err, want)
	}
}
