package document_test

import (
	"bytes"
	"image"
	"image/png"
	"testing"

	doc "fairmile/internal/render/document"
)

const black, red = doc.Colour(0x000000), doc.Colour(0xff0000)

func rasterise(t *testing.T, draw func(doc.Canvas)) image.Image {
	t.Helper()
	var file bytes.Buffer
	drawing := doc.Drawing{Height: 100, Draw: draw}
	if err := drawing.WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// colourAt returns the colour at a point of the drawing. An image has a margin of 10 points, and 3 pixels to a point.
func colourAt(picture image.Image, x, y int) doc.Colour {
	r, g, b, _ := picture.At(3*(x+10), 3*(y+10)).RGBA()
	return doc.Colour(r>>8<<16 | g>>8<<8 | b>>8)
}

func point(x, y float64) doc.Point { return doc.Point{X: x, Y: y} }

func TestImageHasEachShapeInItsPlace(t *testing.T) {
	picture := rasterise(t, func(c doc.Canvas) {
		doc.Box(c, red, point(0, 0), point(20, 20))
		doc.Box(c, black.Faded(0.2), point(10, 10), point(30, 30))
		c.Circle(red, point(50, 10), 5)
		c.Line(doc.Stroke{Colour: black, Width: 4}, point(0, 50), point(40, 50), point(40, 90), point(40, 90))
		c.Line(doc.Stroke{Colour: black, Width: 2, Dashed: true}, point(100, 50), point(200, 50))
		c.Circle(red, point(-500, -500), 5) // wholly outside the image
	})
	for _, c := range []struct {
		where string
		x, y  int
		want  doc.Colour
	}{
		{"in a box", 5, 5, red},
		{"where a faded box covers it", 15, 15, 0xcc0000},
		{"where a faded box covers nothing", 25, 25, 0xcccccc},
		{"in a circle", 53, 10, red},
		{"just outside the circle", 54, 14, doc.White},
		{"on a line", 20, 51, black},
		{"where its segments overlap", 39, 51, black},
		{"beside it", 20, 53, doc.White},
		{"on a dash", 106, 50, black},
		{"between dashes", 104, 50, doc.White},
	} {
		if got := colourAt(picture, c.x, c.y); got != c.want {
			t.Errorf("%s it is %s, want %s", c.where, got, c.want)
		}
	}
}

func TestImageAlignsText(t *testing.T) {
	style := doc.Style{Size: 40, Colour: black, Bold: true, Align: doc.Right}
	picture := rasterise(t, func(c doc.Canvas) { c.Text(style, point(100, 50), "I") })
	middle := int(100 - style.Measure("I")/2)
	if colourAt(picture, middle, 40) != black || colourAt(picture, 105, 40) != doc.White {
		t.Error("the letter should stand just left of its point")
	}
}

func TestFadedColoursReachPagesAndPDFs(t *testing.T) {
	drawing := doc.Drawing{Height: 20, Draw: func(c doc.Canvas) { c.Circle(red.Faded(0.2), point(10, 10), 5) }}
	for format, want := range map[doc.Format]string{doc.HTML: `fill="#ff000033"`, doc.PDF: "/ca 0.200"} {
		if file := write(t, format, "Faded", drawing); !bytes.Contains(file, []byte(want)) {
			t.Errorf("the %s lacks %s", format, want)
		}
	}
}
