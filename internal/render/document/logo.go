package document

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"image"
	_ "image/gif" // Each decoder registers itself.
	_ "image/jpeg"
	"image/png"
	"math"

	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // So does this one.
)

// The limits of a logo's file. They bound the memory that decoding takes.
const (
	MaxLogoBytes  = 10 << 20
	maxLogoPixels = 25_000_000
)

// A logo is fitted into a box of this size, in points.
const logoWidth, logoHeight = 170.0, 40.0

// Logo is a picture that every format can hold: a small PNG of 8 bits a channel, whatever file it came from.
// So it carries none of that file's metadata, and a large photograph doesn't swell every document.
type Logo struct {
	png    []byte
	pixels image.Point
	// size is in points. It keeps the file's proportions.
	size Point
}

// ParseLogo reads a PNG, JPEG, GIF or WebP file of any shape.
func ParseLogo(file []byte) (*Logo, error) {
	if err := checkLogo(file); err != nil {
		return nil, err
	}
	original, _, err := image.Decode(bytes.NewReader(file))
	if err != nil {
		return nil, damagedPicture(err)
	}
	size := fitLogo(original.Bounds().Size())
	scaled := scaleForPrint(original, size)
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, scaled); err != nil {
		return nil, err
	}
	return &Logo{png: encoded.Bytes(), pixels: scaled.Bounds().Size(), size: size}, nil
}

// checkLogo refuses what can be refused without decoding the picture.
func checkLogo(file []byte) error {
	if len(file) == 0 {
		return errors.New("the file is empty")
	}
	if len(file) > MaxLogoBytes {
		return fmt.Errorf("the file is over %d MB; save a smaller copy", MaxLogoBytes>>20)
	}
	header, _, err := image.DecodeConfig(bytes.NewReader(file))
	unknownFormat := errors.Is(err, image.ErrFormat)
	switch {
	case unknownFormat && bytes.Contains(file, []byte("<svg")):
		return errors.New("it is an SVG drawing, which not every format of report can hold; export it as PNG")
	case unknownFormat:
		return errors.New("it is not a PNG, JPEG, GIF or WebP picture")
	case err != nil:
		return damagedPicture(err)
	case header.Width == 0 || header.Height == 0:
		return errors.New("the picture has no pixels")
	case header.Width > maxLogoPixels/header.Height:
		return fmt.Errorf("the picture is %d by %d pixels, and the most is %s in all; save a smaller copy",
			header.Width, header.Height, Int(maxLogoPixels))
	}
	return nil
}

func damagedPicture(cause error) error {
	return fmt.Errorf("the picture is damaged or cut short (%w); save it again as PNG", cause)
}

// fitLogo is the largest size within the logo's box that keeps a picture's proportions. A sliver stays a point thick.
func fitLogo(pixels image.Point) Point {
	width, height := float64(pixels.X), float64(pixels.Y)
	scale := min(logoWidth/width, logoHeight/height)
	return Point{max(1, width*scale), max(1, height*scale)}
}

// scaleForPrint keeps as many of a picture's pixels as a printer can show at a size.
func scaleForPrint(picture image.Image, size Point) *image.NRGBA {
	const pixelsPerPoint = 5 // 360 to the inch
	width := min(picture.Bounds().Dx(), int(math.Round(size.X*pixelsPerPoint)))
	height := min(picture.Bounds().Dy(), int(math.Round(size.Y*pixelsPerPoint)))
	scaled := image.NewNRGBA(image.Rect(0, 0, width, height))
	draw.CatmullRom.Scale(scaled, scaled.Bounds(), picture, picture.Bounds(), draw.Src, nil)
	return scaled
}

// screenSize is the logo's size in the pixels of a browser or a spreadsheet.
func (l *Logo) screenSize() image.Point {
	const pixelsPerPoint = 96.0 / 72
	return image.Pt(int(math.Round(l.size.X*pixelsPerPoint)), int(math.Round(l.size.Y*pixelsPerPoint)))
}

// dataURL is safe to put in a page: it holds only the PNG that was encoded here.
func (l *Logo) dataURL() template.URL {
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(l.png))
}
