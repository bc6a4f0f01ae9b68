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
	regular = sync.OnceValue(func() widths { return measure(liberationsansregular.TTF) })
	bold    = sync.OnceValue(func() widths { return measure(liberationsansbold.TTF) })
)

// missingGlyph stands in a PDF for a character that the font lacks.
const missingGlyph = '□'

// widths holds the advance, in ems, of each character that a font has.
type widths map[rune]float64

func measure(ttf []byte) widths {
	face, err := sfnt.Parse(ttf)
	if err != nil {
		panic(err) // the font is part of the binary
	}
	const lastOfPlane = 0xffff // a PDF's codes are 16 bits
	var buffer sfnt.Buffer
	em := fixed.I(int(face.UnitsPerEm()))
	w := widths{}
	for r := ' '; r <= lastOfPlane; r++ {
		if glyph, err := face.GlyphIndex(&buffer, r); err == nil && glyph != 0 {
			if advance, err := face.GlyphAdvance(&buffer, glyph, em, font.HintingNone); err == nil {
				w[r] = float64(advance) / float64(em)
			}
		}
	}
	return w
}

func (s Style) widths() widths {
	if s.Bold {
		return bold()
	}
	return regular()
}

// printable joins letters with their accents, since a PDF places no marks, and replaces what the font lacks.
func (s Style) printable(text string) string {
	w := s.widths()
	return strings.Map(func(r rune) rune {
		if _, ok := w[r]; !ok {
			return missingGlyph
		}
		return r
	}, norm.NFC.String(plain(text)))
}

// Measure is the width of a line of text.
func (s Style) Measure(text string) (width float64) {
	w := s.widths()
	for _, r := range s.printable(text) {
		width += w[r]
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
	return strings.TrimSpace(string(runes[:s.fitting(runes, width-s.Measure("…"))])) + "…"
}

// wrap breaks text into lines: between words, or within one that is wider than a line.
func (s Style) wrap(text string, width float64) (lines []string) {
	for rest := []rune(s.printable(text)); len(rest) > 0; {
		end := s.fitting(rest, width)
		for space := end; space > 0 && end < len(rest); space-- {
			if rest[space] == ' ' {
				end = space
				break
			}
		}
		lines = append(lines, string(rest[:end]))
		for rest = rest[end:]; len(rest) > 0 && rest[0] == ' '; {
			rest = rest[1:]
		}
	}
	return lines
}
