package document

import (
	"bytes"
	"sort"

	"codeberg.org/go-pdf/fpdf"
	"github.com/xuri/excelize/v2"
)

// Letterhead says whose document it is. Either part may be absent.
type Letterhead struct {
	Company string
	Logo    *Logo
}

// strips leave room for the logo at the top left of page one, and set the company's name beside it.
func (l Letterhead) strips() []strip {
	const gap = 12.0
	if l == (Letterhead{}) {
		return nil
	}
	style := Style{Size: 12, Colour: Ink, Bold: true}
	left := 0.0
	height := style.Size
	if l.Logo != nil {
		left = l.Logo.size.X + gap
		height = max(height, l.Logo.size.Y)
	}
	baseline := height/2 + style.Size/3
	draw := func(c Canvas) { c.Text(style, Point{left, baseline}, style.Shorten(l.Company, Width-left)) }
	return []strip{{height: height + gap, draw: draw}}
}

// placeInPDF puts the logo, if there is one, at the top left of the current page.
func (l Letterhead) placeInPDF(pdf *fpdf.Fpdf) {
	if l.Logo == nil {
		return
	}
	const name = "logo"
	options := fpdf.ImageOptions{ImageType: "png"}
	pdf.RegisterImageOptionsReader(name, options, bytes.NewReader(l.Logo.png))
	pdf.ImageOptions(name, pageMargin, pageMargin, l.Logo.size.X, l.Logo.size.Y, false, options, 0, "")
}

// sheetRows open a workbook's first sheet: an empty row as high as the logo, and the company's name.
func (l Letterhead) sheetRows() (rows []sheetRow) {
	const gap = 6.0
	if l.Logo != nil {
		rows = append(rows, sheetRow{height: l.Logo.size.Y + gap})
	}
	if l.Company != "" {
		rows = append(rows, prose(l.Company, cellStyle{size: 12, bold: true}))
	}
	return rows
}

// placeInSheet puts the logo, if there is one, over a sheet's first row. It keeps its size whatever the columns' widths.
func (l Letterhead) placeInSheet(book workbook, sheet string) error {
	if l.Logo == nil {
		return nil
	}
	// Excelize rounds the scaled size down, so each side asks for half a pixel more.
	size := l.Logo.screenSize()
	err := book.AddPictureFromBytes(sheet, "A1", &excelize.Picture{
		Extension: ".png",
		File:      l.Logo.png,
		Format: &excelize.GraphicOptions{
			AltText:         "Logo",
			ScaleX:          (float64(size.X) + 0.5) / float64(l.Logo.pixels.X),
			ScaleY:          (float64(size.Y) + 0.5) / float64(l.Logo.pixels.Y),
			Positioning:     "oneCell",
			LockAspectRatio: true,
		},
	})
	if err != nil {
		return err
	}
	// Excelize has now listed the kinds of picture in the order of a map, which would differ from one file to the next.
	kinds := book.ContentTypes.Defaults
	sort.Slice(kinds, func(i, j int) bool { return kinds[i].Extension < kinds[j].Extension })
	return nil
}
