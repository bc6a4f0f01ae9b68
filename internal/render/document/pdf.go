package document

import (
	"fmt"
	"io"
	"slices"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// An A4 page, in points.
const (
	pageMargin = 48.0
	textHeight = 738.0
	// footerBaseline is measured from the top of the page.
	footerBaseline = pageMargin + textHeight + 26
)

func writePDF(w io.Writer, d Document) error {
	pdf := fpdf.New("P", "pt", "A4", "")
	pdf.SetAutoPageBreak(false, 0)
	pdf.SetCatalogSort(true)
	pdf.SetCreationDate(d.Date)
	pdf.SetModificationDate(d.Date)
	pdf.SetTitle(titleStyle.printable(d.Title+": "+d.Kind), true)
	if d.Company != "" {
		pdf.SetAuthor(titleStyle.printable(d.Company), true)
	}
	pdf.SetCreator("Fairmile", false)
	pdf.SetLang("en")
	// The library writes into the font that it is given.
	pdf.AddUTF8FontFromBytes(fontFamily, "", slices.Clone(liberationsansregular.TTF))
	pdf.AddUTF8FontFromBytes(fontFamily, "B", slices.Clone(liberationsansbold.TTF))
	pdf.SetLineJoinStyle("round")

	pages := paginate(d.strips())
	for i, strips := range pages {
		pdf.AddPage()
		if i == 0 {
			d.placeInPDF(pdf)
		}
		y := pageMargin - strips[0].above
		for _, s := range strips {
			y += s.above
			s.draw(pdfCanvas{pdf, Point{pageMargin, y}})
			if s.bookmark != "" {
				pdf.Bookmark(s.bookmark, 0, y)
			}
			y += s.height
		}
		footer := pdfCanvas{pdf, Point{pageMargin, footerBaseline}}
		d.drawFooter(footer, i+1, len(pages))
	}
	return pdf.Output(w)
}

func (d Document) drawFooter(c Canvas, page, pages int) {
	const pageNumberRoom = 70
	style := Style{Size: 7.5, Colour: Muted}
	c.Line(Stroke{Colour: Rule, Width: 0.5}, Point{0, -11}, Point{Width, -11})
	c.Text(style, Point{}, style.Shorten(d.Title, Width*0.4)+"  ·  "+d.Audience)
	if d.Stamp != "" {
		stamp := Style{Size: style.Size, Colour: Warm, Bold: true, Align: Right}
		c.Text(stamp, Point{Width - pageNumberRoom, 0}, d.Stamp)
	}
	c.Text(style.Aligned(Right), Point{Width, 0}, fmt.Sprintf("Page %d of %d", page, pages))
}
