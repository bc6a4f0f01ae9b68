package document

import "strings"

// strips lays the whole document out, as one long page.
func (d Document) strips() []strip {
	strips := d.titleStrips()
	for _, section := range d.Sections {
		if heading := kept(textStrips(sectionStyle, section.Title, 24)); len(heading) > 0 {
			heading[0].newPage = section.NewPage
			heading[0].bookmark = section.Title
			strips = append(strips, heading...)
		}
		for i, block := range section.Blocks {
			if i+1 < len(section.Blocks) && staysWith(block, section.Blocks[i+1]) {
				strips = append(strips, kept(blockStrips(block))...)
			} else {
				strips = append(strips, blockStrips(block)...)
			}
		}
	}
	return strips
}

// staysWith keeps prose with whatever follows it, and a chart with its table.
func staysWith(block, next Block) bool {
	_, isProse := block.(Paragraph)
	_, isDrawing := block.(Drawing)
	_, tableFollows := next.(Table)
	return isProse || isDrawing && tableFollows
}

func (d Document) titleStrips() []strip {
	const mostLines = 2
	strips := []strip{{height: 12, draw: func(c Canvas) {
		c.Text(Style{Size: 8.5, Colour: Accent, Bold: true}, Point{0, 8}, strings.ToUpper(d.Kind))
		c.Text(Style{Size: 8.5, Colour: Muted, Align: Right}, Point{Width, 8}, d.Audience)
	}}}
	style := titleStyle
	if style.Measure(d.Title) > Width {
		style.Size = sectionStyle.Size
	}
	strips = append(strips, textStrips(style, style.Shorten(d.Title, mostLines*Width*0.9), 4)...)
	strips = append(strips, textStrips(Style{Size: 9.5, Colour: Muted}, d.Subtitle, 0)...)
	return append(strips, strip{above: 8, height: 2, draw: func(c Canvas) { Box(c, Accent, Point{}, Point{Width, 1.5}) }})
}

func blockStrips(block Block) []strip {
	switch b := block.(type) {
	case Lead:
		return textStrips(leadStyle, string(b), 12)
	case Paragraph:
		return textStrips(paragraphStyle, string(b), 5)
	case Note:
		return textStrips(noteStyle, string(b), 4)
	case Heading:
		return kept(textStrips(headingStyle, string(b), 13))
	case Tiles:
		return []strip{tileStrip(b)}
	case Table:
		return tableStrips(b.grid(false))
	case Drawing:
		return append(blockStrips(Heading(b.Title)), strip{above: 8, height: b.Height, draw: b.Draw})
	}
	return nil
}

func kept(strips []strip) []strip {
	for i := range strips {
		strips[i].keep = true
	}
	return strips
}

// textStrips wraps text, and leaves no first or last line alone on a page.
func textStrips(style Style, text string, above float64) (strips []strip) {
	lines := style.wrap(text, Width)
	for i, line := range lines {
		strips = append(strips, strip{
			above: above, height: style.Size * leading, keep: i == len(lines)-2 || i == 0 && len(lines) > 1,
			draw: func(c Canvas) { c.Text(style, Point{0, style.Size}, line) },
		})
		above = 0
	}
	return strips
}

func tileStrip(tiles Tiles) strip {
	const gap, padding, valueSize, noteTop, noteLine = 7.0, 9.0, 16.0, 50.0, 9.5
	small := Style{Size: 7.5, Colour: Muted}
	width := (Width - gap*float64(len(tiles)-1)) / float64(len(tiles))
	room := width - 2*padding
	big := Style{Size: valueSize, Colour: Ink, Bold: true}
	noteLines := 1
	for _, tile := range tiles {
		noteLines = max(noteLines, len(small.wrap(tile.Note, room)))
		big.Size *= min(1, room/big.Measure(tile.Value.String()))
	}
	height := noteTop + noteLine*float64(noteLines)
	return strip{above: gap, height: height, draw: func(c Canvas) {
		for i, tile := range tiles {
			x := float64(i) * (width + gap)
			Box(c, Wash, Point{x, 0}, Point{x + width, height})
			c.Text(Style{Size: 8, Colour: Muted}, Point{x + padding, 16}, tile.Label)
			c.Text(big, Point{x + padding, 36}, tile.Value.String())
			for k, line := range small.wrap(tile.Note, room) {
				c.Text(small, Point{x + padding, noteTop + noteLine*float64(k)}, line)
			}
		}
	}}
}
