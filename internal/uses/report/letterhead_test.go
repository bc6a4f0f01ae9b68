package report_test

import (
	"bytes"
	"image"
	"image/jpeg"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fairmile/internal/model"
	"fairmile/internal/render/document/documenttest"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/uses/report"
)

func TestReportsCarryTheCompanysNameAndLogo(t *testing.T) {
	t.Parallel()
	var logo bytes.Buffer
	fixture.Must(0, jpeg.Encode(&logo, image.NewGray(image.Rect(0, 0, 90, 30)), nil))(t)
	w := computed(t, fixture.Paper)
	w.Config.CompanyName = "Avon & Sons"
	w.Config.CompanyLogo = filepath.Join(t.TempDir(), "logo.jpg")
	fixture.Must(0, os.WriteFile(w.Config.CompanyLogo, logo.Bytes(), 0o600))(t)

	r := build(t, w, report.Request{Customer: "Birch", ForCustomer: true})
	stored := w.Uses().Reporter.OnLetterhead(fetched(t, w, asJSON(t, r)))
	pictures := map[report.Format]string{report.PDF: "/Subtype /Image", report.XLSX: "media/image1.png", report.HTML: "data:image/png"}
	for _, write := range []func(io.Writer, report.Format) error{r.Write, stored.Write, portfolio(t, w).Write} {
		wantOnPageOne(t, write, "Avon & Sons")
		for format, picture := range pictures {
			if !strings.Contains(documenttest.Everything(t, format, file(t, write, format)), picture) {
				t.Errorf("the %s has no logo", format)
			}
		}
	}
}

func TestBadLogoIsNamedToOperatorsOnly(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	text := filepath.Join(dir, "logo.png")
	fixture.Must(0, os.WriteFile(text, []byte("a logo"), 0o600))(t)
	for path, cause := range map[string]string{text: "not a PNG", dir: "is a directory", filepath.Join(dir, "lost.png"): "no such file"} {
		err := report.Company{LogoFile: path}.CheckLogo()
		if err == nil || !strings.Contains(err.Error(), "company_logo: "+path) || !strings.Contains(err.Error(), cause) {
			t.Fatalf("got %v, want %q", err, cause)
		}
		if onPages := model.ForPages(err); strings.Contains(onPages, dir) || !strings.Contains(onPages, cause) {
			t.Errorf("a page would say %q", onPages)
		}
	}
}
