package document_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	doc "fairmile/internal/render/document"
	"fairmile/internal/render/document/documenttest"
)

type encoder func(io.Writer, image.Image) error

func asJPEG(w io.Writer, picture image.Image) error { return jpeg.Encode(w, picture, nil) }
func asGIF(w io.Writer, picture image.Image) error  { return gif.Encode(w, picture, nil) }

// pictureFile paints a canvas a translucent red, and encodes it.
func pictureFile(t *testing.T, canvas draw.Image, encode encoder) []byte {
	t.Helper()
	red := image.NewUniform(color.NRGBA{R: 0xff, A: 0xc0})
	draw.Draw(canvas, canvas.Bounds(), red, image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := encode(&file, canvas); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func rgba(width, height int) draw.Image { return image.NewNRGBA(image.Rect(0, 0, width, height)) }

// logoSizes finds the logo's width and height in each format's own markup, whose unit is so many points.
var logoSizes = map[doc.Format]struct {
	pattern *regexp.Regexp
	points  float64
}{
	doc.PDF:  {regexp.MustCompile(`q ([\d.]+) 0 0 ([\d.]+) [\d.]+ [\d.]+ cm /I`), 1},
	doc.HTML: {regexp.MustCompile(`<img src="data:image/png;base64,[^"]+" alt="Logo" width="(\d+)" height="(\d+)"`), 0.75},
	doc.XLSX: {regexp.MustCompile(`<xdr:ext cx="(\d+)" cy="(\d+)"`), 1.0 / 12700},
}

func logoSize(t *testing.T, format doc.Format, file []byte) (width, height float64) {
	t.Helper()
	markup := documenttest.Everything(t, format, file)
	if format == doc.PDF {
		markup = strings.Join(documenttest.Streams(t, file), "")
	}
	found := logoSizes[format].pattern.FindAllStringSubmatch(markup, -1)
	if len(found) != 1 {
		t.Fatalf("the %s has %d logos", format, len(found))
	}
	width, _ = strconv.ParseFloat(found[0][1], 64)
	height, _ = strconv.ParseFloat(found[0][2], 64)
	return width * logoSizes[format].points, height * logoSizes[format].points
}

func TestLogoOfAnyShapeFitsItsBoxInEveryFormat(t *testing.T) {
	const company = `Łódź & Söhne <b>"Ltd"</b>`
	for name, c := range map[string]struct {
		file          []byte
		width, height float64
	}{
		"square":    {pictureFile(t, rgba(300, 300), png.Encode), 40, 40},
		"banner":    {pictureFile(t, rgba(3400, 200), asJPEG), 170, 10},
		"tower":     {pictureFile(t, rgba(100, 1000), asGIF), 4, 40},
		"sliver":    {pictureFile(t, rgba(5000, 1), png.Encode), 170, 1},
		"one pixel": {pictureFile(t, rgba(1, 1), png.Encode), 40, 40},
		"16 bits":   {pictureFile(t, image.NewNRGBA64(image.Rect(0, 0, 80, 40)), png.Encode), 80, 40},
		"grey":      {pictureFile(t, image.NewGray(image.Rect(0, 0, 90, 30)), asJPEG), 120, 40},
	} {
		t.Run(name, func(t *testing.T) {
			logo, err := doc.ParseLogo(c.file)
			if err != nil {
				t.Fatal(err)
			}
			d := testDocument("Title", doc.Lead("Text"))
			d.Letterhead = doc.Letterhead{Company: company, Logo: logo}
			for _, format := range formats {
				file := writeDocument(t, format, d)
				width, height := logoSize(t, format, file)
				const halfPixel = 0.4
				if math.Abs(width-c.width) > halfPixel || math.Abs(height-c.height) > halfPixel {
					t.Errorf("in the %s it is %v by %v points, want %v by %v", format, width, height, c.width, c.height)
				}
				if !strings.Contains(documenttest.Text(t, format, file), company) {
					t.Errorf("the %s lacks the company's name", format)
				}
				if !bytes.Equal(file, writeDocument(t, format, d)) {
					t.Errorf("the %s differs when it is written again", format)
				}
			}
		})
	}
}

// claimingSize changes the size in a PNG's header, and nothing else.
func claimingSize(file []byte, side uint32) []byte {
	const chunk, width, height, checksum = 12, 16, 20, 29
	file = bytes.Clone(file)
	binary.BigEndian.PutUint32(file[width:], side)
	binary.BigEndian.PutUint32(file[height:], side)
	binary.BigEndian.PutUint32(file[checksum:], crc32.ChecksumIEEE(file[chunk:checksum]))
	return file
}

func TestBadLogoIsRefusedWithItsCause(t *testing.T) {
	good := pictureFile(t, rgba(50, 50), png.Encode)
	for want, file := range map[string][]byte{
		"the file is empty":      nil,
		"not a PNG, JPEG":        []byte("%PDF-1.7"),
		"export it as PNG":       []byte(`<?xml version="1.0"?><svg></svg>`),
		"damaged or cut short":   good[:len(good)-30],
		"90000 by 90000 pixels":  claimingSize(good, 90000),
		"the file is over 10 MB": make([]byte, doc.MaxLogoBytes+1),
	} {
		if _, err := doc.ParseLogo(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
