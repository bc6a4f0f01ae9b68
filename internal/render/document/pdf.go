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
	footerDrop = 26.0
	leading    = 1.38
)

var (
	titleStyle     = Style{Size: 23, Colour: Ink, Bold: true}
	sectionStyle   = Style{Size: 14, Colour: Accent, Bold: true}
	headingStyle   = Style{Size: 10, Colour: Ink, Bold: true}
	leadStyle      = Style{Size: 11.5, Colour: Ink}
	paragraphStyle = Style{Size: 9.5, Colour: Ink}
	noteStyle      = Style{Size: 8, Colour: Muted}
)

// strip is a piece of a page that is never split: a line, a row of a table, a drawing.
type strip struct {
	// above is the space before it, which the top of a page swallows.
	above, height float64
	draw          func(Canvas)
	// keep holds it on one page with the strip after it.
	keep    bool
	newPage bool
	// header is repeated where the strip comes first on a page.
	header   *strip
	bookmark string
}

func writePDF(w io.Writer, d Document) error {
	pdf := fpdf.New("P", "pt", "A4", "")
	pdf.SetAutoPageBreak(false, 0)
	pdf.SetCatalogSort(true)
	pdf.SetCreationDate(d.Date)
	pdf.SetModificationDate(d.Date)
	pdf.SetTitle(titleStyle.printable(d.Title+": "+d.Kind), true)
	pdf.SetCreator("Fairmile", false)
	pdf.SetLang("en")
	// The library writes into the font that it is given.
	pdf.AddUTF8FontFromBytes(fontFamily, "", slices.Clone(liberationsansregular.TTF))
	pdf.AddUTF8FontFromBytes(fontFamily, "B", slices.Clone(liberationsansbold.TTF))
	pdf.SetLineJoinStyle("round")

	pages := paginate(d.strips())
	for i, strips := range pages {
		pdf.AddPage()
		y := pageMargin - strips[0].above
		for _, s := range strips {
			y += s.above
			s.draw(pdfCanvas{pdf, Point{pageMargin, y}})
			if s.bookmark != "" {
				pdf.Bookmark(s.bookmark, 0, y)
			}
			y += s.height
		}
		d.footer(pdfCanvas{pdf, Point{pageMargin, pageMargin + textHeight + footerDrop}}, i+1, len(pages))
	}
	return pdf.Output(w)
}

// paginate fills each page with as many runs of kept strips as fit. A run longer than a page breaks where it must.
func paginate(strips []strip) (pages [][]strip) {
	var used float64
	for i, s := range strips {
		needed := s.above + s.height
		if i == 0 || !strips[i-1].keep {
			for k := i; strips[k].keep && k+1 < len(strips); k++ {
				needed += strips[k+1].above + strips[k+1].height
			}
		}
		if i == 0 || s.newPage || used+needed > textHeight {
			pages = append(pages, nil)
			used = -s.above
			if s.header != nil {
				pages[len(pages)-1] = []strip{*s.header}
				used = s.header.height
			}
		}
		pages[len(pages)-1] = append(pages[len(pages)-1], s)
		used = used + s.above + s.height
	}
	return pages
}

func (d Document) footer(c Canvas, page, pages int) {
	style := Style{Size: 7.5, Colour: Muted}
	c.Line(Stroke{Colour: Rule, Width: 0.5}, Point{0, -11}, Point{Width, -11})
	c.Text(style, Point{}, style.Shorten(d.Title, Width*0.4)+"  ·  "+d.Audience)
	c.Text(style.Aligned(Right), Point{Width, 0}, fmt.Sprintf("Page %d of %d", page, pages))
}
