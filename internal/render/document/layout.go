package document

import (
	"slices"
	"strings"
)

// leading is the distance between lines of text, in ems.
const leading = 1.38

var (
	titleStyle     = Style{Size: 23, Colour: Ink, Bold: true}
	sectionStyle   = Style{Size: 14, Colour: Accent, Bold: true}
	headingStyle   = Style{Size: 10, Colour: Ink, Bold: true}
	leadStyle      = Style{Size: 11.5, Colour: Ink}
	paragraphStyle = Style{Size: 9.5, Colour: Ink}
	noteStyle      = Style{Size: 8, Colour: Muted}
)

// strips lays the whole document out, as one long page.
func (d Document) strips() []strip {
	if !d.FrontPage {
		return slices.Concat(d.titleStrips(), sectionStrips(d.Sections))
	}
	front, displaced := d.frontPageStrips()
	rest := slices.Concat(Section{Blocks: displaced}.strips(), sectionStrips(d.Sections[1:]))
	if len(rest) > 0 {
		rest[0].newPage = true
	}
	return slices.Concat(front, rest)
}

func sectionStrips(sections []Section) (strips []strip) {
	for _, section := range sections {
		strips = append(strips, section.strips()...)
	}
	return strips
}

func (s Section) strips() []strip {
	strips := keepWithNext(textStrips(sectionStyle, s.Title, 24))
	if len(strips) > 0 {
		strips[0].bookmark = s.Title
	}
	for i, block := range s.Blocks {
		ofBlock := blockStrips(block)
		if i+1 < len(s.Blocks) && staysWith(block, s.Blocks[i+1]) {
			ofBlock = keepWithNext(ofBlock)
		}
		strips = append(strips, ofBlock...)
	}
	return strips
}

// staysWith keeps prose with whatever follows it under the same heading, and a chart with its table.
func staysWith(block, next Block) bool {
	_, isProse := block.(Paragraph)
	_, isDrawing := block.(Drawing)
	_, tableFollows := next.(Table)
	_, headingFollows := next.(Heading)
	return isProse && !headingFollows || isDrawing && tableFollows
}

func (d Document) titleStrips() []strip {
	kind := strip{height: 12, draw: func(c Canvas) {
		c.Text(Style{Size: 8.5, Colour: Accent, Bold: true}, Point{0, 8}, strings.ToUpper(d.Kind))
		c.Text(Style{Size: 8.5, Colour: Muted, Align: Right}, Point{Width, 8}, d.Audience)
	}}

	// A long title gets smaller type, and is cut to a little under two lines, since wrapping wastes some room.
	style := titleStyle
	if style.Measure(d.Title) > Width {
		style.Size = sectionStyle.Size
	}
	title := textStrips(style, style.Shorten(d.Title, 2*Width*0.9), 4)
	subtitle := textStrips(Style{Size: 9.5, Colour: Muted}, d.Subtitle, 0)

	rule := strip{above: 8, height: 2, draw: func(c Canvas) { Box(c, Accent, Point{}, Point{Width, 1.5}) }}
	return slices.Concat(d.Letterhead.strips(), []strip{kind}, title, subtitle, []strip{rule})
}

func blockStrips(block Block) []strip {
	switch b := block.(type) {
	case Alert:
		return b.strips()
	case Lead:
		return textStrips(leadStyle, string(b), 12)
	case Paragraph:
		return textStrips(paragraphStyle, string(b), 5)
	case Note:
		return textStrips(noteStyle, string(b), 4)
	case Heading:
		return keepWithNext(textStrips(headingStyle, string(b), 13))
	case Tiles:
		return []strip{tileStrip(b)}
	case Table:
		heading := blockStrips(Heading(b.Title))
		return append(heading, tableStrips(b.briefGrid())...)
	case Drawing:
		heading := blockStrips(Heading(b.Title))
		return append(heading, strip{above: 8, height: b.Height, draw: b.Draw})
	}
	return nil
}

// textStrips wraps text, and leaves no first or last line alone on a page.
func textStrips(style Style, text string, above float64) (strips []strip) {
	lines := style.wrap(text, Width)
	for i, line := range lines {
		firstOfSeveral := i == 0 && len(lines) > 1
		lastButOne := i == len(lines)-2
		strips = append(strips, strip{
			above:        above,
			height:       style.Size * leading,
			keepWithNext: firstOfSeveral || lastButOne,
			draw:         func(c Canvas) { c.Text(style, Point{0, style.Size}, line) },
		})
		above = 0
	}
	return strips
}

// tileStrip sets tiles side by side. Their values share one size of type, at which the longest fits.
func tileStrip(tiles Tiles) strip {
	const (
		gap          = 7.0
		padding      = 9.0
		noteBaseline = 50.0
		noteLeading  = 9.5
	)
	label := Style{Size: 8, Colour: Muted}
	value := Style{Size: 16, Colour: Ink, Bold: true}
	note := Style{Size: 7.5, Colour: Muted}

	width := (Width - gap*float64(len(tiles)-1)) / float64(len(tiles))
	room := width - 2*padding
	noteLines := 1
	for _, tile := range tiles {
		noteLines = max(noteLines, len(note.wrap(tile.Note, room)))
		value.Size *= min(1, room/value.Measure(tile.Value.String()))
	}
	height := noteBaseline + noteLeading*float64(noteLines)

	draw := func(c Canvas) {
		for i, tile := range tiles {
			x := float64(i) * (width + gap)
			Box(c, Wash, Point{x, 0}, Point{x + width, height})
			c.Text(label, Point{x + padding, 16}, tile.Label)
			c.Text(value, Point{x + padding, 36}, tile.Value.String())
			for k, line := range note.wrap(tile.Note, room) {
				c.Text(note, Point{x + padding, noteBaseline + noteLeading*float64(k)}, line)
			}
		}
	}
	return strip{above: gap, height: height, draw: draw}
}
