package document

import (
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// Liberation Sans covers Latin, Greek and Cyrillic. It has the widths of Arial,
// so text that fits in a PDF fits in a browser too.
var (
	regular = sync.OnceValue(func() typeface { return loadTypeface(liberationsansregular.TTF) })
	bold    = sync.OnceValue(func() typeface { return loadTypeface(liberationsansbold.TTF) })
)

// missingGlyph stands in a PDF or an image for a character that the font lacks.
const missingGlyph = '□'

// typeface is one weight of the font.
type typeface struct {
	outlines *sfnt.Font
	// widths holds the advance, in ems, of each character that the font has.
	widths map[rune]float64
}

func loadTypeface(ttf []byte) typeface {
	outlines, err := sfnt.Parse(ttf)
	if err != nil {
		panic(err) // the font is part of the binary
	}
	const lastCode = 0xffff // a PDF's codes are 16 bits
	var buffer sfnt.Buffer
	em := fixed.I(int(outlines.UnitsPerEm()))
	widths := map[rune]float64{}
	for r := ' '; r <= lastCode; r++ {
		glyph, err := outlines.GlyphIndex(&buffer, r)
		if err != nil || glyph == 0 {
			continue
		}
		advance, err := outlines.GlyphAdvance(&buffer, glyph, em, font.HintingNone)
		if err == nil {
			widths[r] = float64(advance) / float64(em)
		}
	}
	return typeface{outlines, widths}
}

func (s Style) typeface() typeface {
	if s.Bold {
		return bold()
	}
	return regular()
}

// printable joins letters with their accents, since a PDF places no marks, and replaces what the font lacks.
func (s Style) printable(text string) string {
	widths := s.typeface().widths
	composed := norm.NFC.String(plain(text))
	return strings.Map(func(r rune) rune {
		if _, ok := widths[r]; !ok {
			return missingGlyph
		}
		return r
	}, composed)
}

// Measure is the width of a line of text.
func (s Style) Measure(text string) (width float64) {
	widths := s.typeface().widths
	for _, r := range s.printable(text) {
		width += widths[r]
	}
	return width * s.Size
}

// fitting is how many of the characters fit in a width, and at least one.
func (s Style) fitting(text []rune, width float64) int {
	const rounding = 1e-6
	for n, r := range text {
		width -= s.Measure(string(r))
		if width < -rounding {
			return max(1, n)
		}
	}
	return len(text)
}

// Shorten cuts text to a width, and marks the cut.
func (s Style) Shorten(text string, width float64) string {
	if s.Measure(text) <= width {
		return text
	}
	runes := []rune(text)
	kept := runes[:s.fitting(runes, width-s.Measure("…"))]
	return strings.TrimSpace(string(kept)) + "…"
}

// wrap breaks text into lines: between words, or within one that is wider than a line.
func (s Style) wrap(text string, width float64) (lines []string) {
	rest := []rune(s.printable(text))
	for len(rest) > 0 {
		end := s.lineEnd(rest, width)
		lines = append(lines, string(rest[:end]))
		rest = rest[end:]
		for len(rest) > 0 && rest[0] == ' ' {
			rest = rest[1:]
		}
	}
	return lines
}

// lineEnd is how many of the characters go on the next line.
func (s Style) lineEnd(text []rune, width float64) int {
	end := s.fitting(text, width)
	if end == len(text) {
		return end
	}
	for space := end; space > 0; space-- {
		if text[space] == ' ' {
			return space
		}
	}
	return end
}
