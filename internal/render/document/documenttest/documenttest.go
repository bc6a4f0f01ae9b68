// Package documenttest reads documents back, for tests, as a reader would see them.
package documenttest

import (
	"archive/zip"
	"bytes"
	"compress/zlib"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/net/html"
	"golang.org/x/text/encoding/unicode"

	"fairmile/internal/render/document"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

// Rows returns a file's text: each row of a table as its cells, and anything else as rows of its own.
func Rows(tb testing.TB, format document.Format, file []byte) [][]string {
	tb.Helper()
	switch format {
	case document.PDF:
		var rows [][]string
		for _, page := range Pages(tb, file) {
			rows = append(rows, page...)
		}
		return rows
	case document.XLSX:
		return workbookRows(tb, file)
	}
	page := must(html.Parse(bytes.NewReader(file)))(tb)
	return pageRows(page)
}

// Text is all of a file's rows, joined by spaces so that a wrapped sentence is whole again.
func Text(tb testing.TB, format document.Format, file []byte) string {
	tb.Helper()
	var words []string
	for _, row := range Rows(tb, format, file) {
		words = append(words, row...)
	}
	return strings.Join(words, " ")
}

// Everything is Text and what a reader doesn't see: markup, metadata and a workbook's every part.
func Everything(tb testing.TB, format document.Format, file []byte) string {
	tb.Helper()
	all := Text(tb, format, file)
	switch format {
	case document.PDF:
		// Outside its streams a PDF has UTF-16, which for ASCII is every other byte zero.
		outsideStreams := string(pdfStream.ReplaceAll(file, nil))
		return all + strings.ReplaceAll(outsideStreams, "\x00", "")
	case document.XLSX:
		archive := must(zip.NewReader(bytes.NewReader(file), int64(len(file))))(tb)
		for _, part := range archive.File {
			reader := must(part.Open())(tb)
			all += string(must(io.ReadAll(reader))(tb))
		}
		return all
	}
	return all + string(file)
}

var (
	pdfStream = regexp.MustCompile(`(?s)\nstream\n(.*?)\nendstream`)
	pdfText   = regexp.MustCompile(`(?s)BT [-\d.]+ ([-\d.]+) Td \(((?:[^\\)]|\\.)*)\) Tj ET`)
	pdfEscape = strings.NewReplacer(`\\`, `\`, `\(`, `(`, `\)`, `)`, `\r`, "\r")
)

// Pages returns the rows of each page of a PDF. Pieces of text that follow each other on one baseline are a row.
func Pages(tb testing.TB, file []byte) (pages [][][]string) {
	tb.Helper()
	for _, content := range Streams(tb, file) {
		if rows := pdfRows(tb, content); rows != nil {
			pages = append(pages, rows)
		}
	}
	return pages
}

// Streams returns a PDF's pages, fonts and pictures, uncompressed.
func Streams(tb testing.TB, file []byte) (contents []string) {
	tb.Helper()
	for _, stream := range pdfStream.FindAllSubmatch(file, -1) {
		inflater, err := zlib.NewReader(bytes.NewReader(stream[1]))
		if err != nil {
			continue // No other stream is compressed.
		}
		contents = append(contents, string(must(io.ReadAll(inflater))(tb)))
	}
	return contents
}

func pdfRows(tb testing.TB, content string) (rows [][]string) {
	tb.Helper()
	utf16 := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder()
	lastBaseline := ""
	for _, match := range pdfText.FindAllStringSubmatch(content, -1) {
		baseline := match[1]
		escaped := match[2]
		if baseline != lastBaseline {
			rows = append(rows, nil)
			lastBaseline = baseline
		}
		text := must(utf16.String(pdfEscape.Replace(escaped)))(tb)
		rows[len(rows)-1] = append(rows[len(rows)-1], text)
	}
	return rows
}

func workbookRows(tb testing.TB, file []byte) (rows [][]string) {
	tb.Helper()
	book := must(excelize.OpenReader(bytes.NewReader(file)))(tb)
	defer book.Close()
	for _, sheet := range book.GetSheetList() {
		rows = append(rows, must(book.GetRows(sheet))(tb)...)
	}
	return rows
}

func pageRows(n *html.Node) (rows [][]string) {
	if n.Type == html.TextNode && n.Parent.Data != "style" && strings.TrimSpace(n.Data) != "" {
		return [][]string{{n.Data}}
	}
	for child := range n.ChildNodes() {
		rows = append(rows, pageRows(child)...)
	}
	if n.Data != "tr" {
		return rows
	}
	var cells []string
	for _, cell := range rows {
		cells = append(cells, cell...)
	}
	return [][]string{cells}
}
