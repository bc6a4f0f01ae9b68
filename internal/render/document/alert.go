package document

// Alert is a box that nobody can overlook, for what must be known before the figures are used.
type Alert struct {
	Title string
	// Lines each start on a line of their own.
	Lines []string
}

// strips has one for each line, so that a very long alert can run on to the next page.
func (a Alert) strips() []strip {
	const (
		gap      = 8.0
		padding  = 4.0
		barWidth = 3.0
		indent   = 11.0
	)
	background := func(c Canvas, height float64) {
		const overlap = 0.5 // or a hairline would show between two strips
		Box(c, WarmWash, Point{}, Point{Width, height + overlap})
		Box(c, Warm, Point{}, Point{barWidth, height + overlap})
	}
	edge := strip{height: padding, draw: func(c Canvas) { background(c, padding) }}
	strips := []strip{edge}
	add := func(style Style, text string) {
		height := style.Size * leading
		for _, line := range style.wrap(text, Width-2*indent) {
			strips = append(strips, strip{height: height, draw: func(c Canvas) {
				background(c, height)
				c.Text(style, Point{indent, style.Size}, line)
			}})
		}
	}
	add(headingStyle, a.Title)
	for _, line := range a.Lines {
		add(Style{Size: 8.5, Colour: Ink}, line)
	}
	strips[0].above = gap
	return append(keepWithNext(strips), edge)
}

func (a Alert) sheetRows() []sheetRow {
	rows := []sheetRow{prose(a.Title, cellStyle{size: 12, fill: WarmWash, bold: true})}
	for _, line := range a.Lines {
		rows = append(rows, prose(line, cellStyle{fill: WarmWash}))
	}
	return append(rows, sheetRow{})
}
