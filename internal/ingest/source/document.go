package source

import (
	"bytes"
	"regexp"
	"strings"
)

// Document is a file, decoded: an archive, or else text with \n for line ends.
type Document struct {
	Reporter
	// Archive is the file, if it is a zip archive.
	Archive []byte
	Text    string
	// Assumed names the code page that the text is taken to be in, since --encoding names none.
	Assumed string
}

// unreadable lists the kinds of file that get mistaken for ones we read.
var unreadable = []struct{ magic, advice string }{
	{"\xD0\xCF\x11\xE0", "an .xls workbook, or one with a password; save it as .xlsx without a password"},
	{"%PDF-", "a PDF; export the data as CSV or XLSX"},
	{"\x1F\x8B", "compressed with gzip; unpack it"},
	{"{\\rtf", "rich text; save it as plain text"},
}

var (
	markup    = regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|html|table)`)
	lineEnds  = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	codeFence = regexp.MustCompile("^\\s*```\\w*\n")
)

// Open is [Reading.Decode] for a file that can't be HTML or XML.
func (r *Reading) Open(f File) *Document {
	doc := r.Decode(f)
	if doc != nil && IsMarkup(doc.Text) {
		doc.RefuseMarkup()
		return nil
	}
	return doc
}

// IsMarkup recognises HTML and XML.
func IsMarkup(text string) bool { return markup.MatchString(Opening(text)) }

// RefuseMarkup reports that the document is HTML or XML, and says what to give instead.
func (d *Document) RefuseMarkup() {
	d.Problem(Spot{}, "the file is HTML or XML; open it in a spreadsheet, and save it as XLSX or CSV")
}

// Decode turns a file into a document. It returns nil after reporting why it can't.
func (r *Reading) Decode(f File) *Document {
	doc := &Document{Reporter: r.About(f)}
	if len(f.Data) > MaxBytes {
		doc.TooLarge("the file is larger than the limit of %d MiB; split it", MaxBytes>>20)
		return nil
	}
	for _, kind := range unreadable {
		if bytes.HasPrefix(f.Data, []byte(kind.magic)) {
			doc.Problem(Spot{}, "the file is %s", kind.advice)
			return nil
		}
	}
	if f.IsArchive() {
		doc.Archive = f.Data
		return doc
	}
	doc.Text, doc.Assumed = decode(f.Data, r.Options.Encoding)
	doc.Text = unwrap(doc.Text)
	nul := strings.IndexByte(doc.Text, 0)
	switch {
	case nul >= 0:
		doc.Problem(Spot{Row: lineAt(doc.Text, nul)},
			"the file holds a NUL byte, which is not text; remove it, or save the file again as CSV in UTF-8")
	case strings.TrimSpace(doc.Text) == "":
		doc.Problem(Spot{}, "the file is empty; export it again")
	default:
		return doc
	}
	return nil
}

// unwrap makes every line end \n, and drops DOS's end-of-file mark and the fence
// round text that was copied from Markdown. Lines keep their numbers.
func unwrap(text string) string {
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(strings.ReplaceAll(text, "\r\r\n", "\n"))
	}
	text = strings.TrimSuffix(text, "\x1a")
	if fence := codeFence.FindString(Opening(text)); fence != "" {
		body := strings.TrimRight(text[len(fence):], " \n")
		body = strings.TrimSuffix(body, "```")
		return strings.Repeat("\n", strings.Count(fence, "\n")) + body
	}
	return text
}

// Opening is the start of a text, which is enough to recognise its format.
func Opening(text string) string { return text[:min(len(text), 16<<10)] }

func lineAt(text string, offset int) int {
	return 1 + strings.Count(text[:min(offset, len(text))], "\n")
}

// File is a user's file. Its name serves only in messages.
type File struct {
	Name string
	Data []byte
}

// IsArchive reports whether the file is a zip archive, as a workbook is.
func (f File) IsArchive() bool { return bytes.HasPrefix(f.Data, []byte("PK\x03\x04")) }
