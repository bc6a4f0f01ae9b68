package ingest

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// workbook is an XLSX file (ECMA-376 part 1, chapter 18) with its sheets still packed.
type workbook struct {
	parts    map[string]*zip.File
	sheets   []sheetRef
	shared   []string
	formats  []numberFormat // by style
	date1904 bool
}

type sheetRef struct {
	name, part string
	hidden     bool
}

var errNotWorkbook = errors.New("it is a zip archive but not an .xlsx workbook")

// openWorkbook returns nil after reporting why it can't.
func openWorkbook(r reporter, data []byte) *workbook {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		r.unreadableWorkbook(err)
		return nil
	}
	book := &workbook{parts: map[string]*zip.File{}}
	var unzipped uint64
	for _, f := range archive.File {
		// archive/zip fails a part that unpacks to more than it declares.
		if unzipped += min(f.UncompressedSize64, maxUnzipped+1); unzipped > maxUnzipped {
			r.tooLarge("the workbook unpacks to more than the limit of %d MiB; save the one sheet as CSV", maxUnzipped>>20)
			return nil
		}
		book.parts[partName("", strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	if err := book.load(); err != nil {
		r.unreadableWorkbook(err)
		return nil
	}
	if len(book.sheets) > maxSheets || len(book.shared) > maxCells {
		r.tooLarge("the workbook has more than the limit of %d sheets or %d cells; save the one sheet as CSV", maxSheets, maxCells)
		return nil
	}
	return book
}

func (r reporter) unreadableWorkbook(cause error) {
	r.problem(spot{}, "the workbook can't be read: %s; save it again as XLSX or CSV", printable(cause.Error()))
}

// partName resolves a reference from a folder. Names ignore case.
func partName(folder, target string) string {
	if strings.HasPrefix(target, "/") {
		folder = ""
	}
	return strings.ToLower(path.Join("/", folder, target))
}

// read unpacks a part, or as much of it as the limit allows.
func (b *workbook) read(name string, limit uint64) (string, error) {
	f := b.parts[name]
	if f == nil {
		return "", fmt.Errorf("it lacks %s", clip(name))
	}
	packed, err := f.Open()
	if err != nil {
		return "", err
	}
	defer packed.Close()
	const mostDeflation = 1032 // so that a false size reserves nothing much
	var text strings.Builder
	text.Grow(int(min(f.UncompressedSize64, limit, min(f.CompressedSize64, MaxBytes)*mostDeflation)))
	_, err = io.Copy(&text, io.LimitReader(packed, int64(limit)+1))
	return text.String(), err
}

// unmarshal decodes one of the small parts.
func (b *workbook) unmarshal(name string, into any) error {
	const largest = 32 << 20
	text, err := b.read(name, largest)
	if err != nil {
		return err
	}
	return xml.NewDecoder(strings.NewReader(text)).Decode(into)
}

// relationships are a part's links to other parts.
type relationships struct {
	Links []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// ofType maps the ids of the links of one type to their parts, and also returns the last part.
func (rs relationships) ofType(kind, folder string) (byID map[string]string, last string) {
	byID = map[string]string{}
	for _, link := range rs.Links {
		if path.Base(link.Type) == kind {
			last = partName(folder, link.Target)
			byID[link.ID] = last
		}
	}
	return byID, last
}

func (b *workbook) load() error {
	var root, links relationships
	if err := b.unmarshal("/_rels/.rels", &root); err != nil {
		return errNotWorkbook
	}
	_, main := root.ofType("officeDocument", "")
	var index struct {
		XMLName    xml.Name `xml:"workbook"`
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.unmarshal(main, &index); err != nil {
		return errNotWorkbook
	}
	folder, file := path.Split(main)
	if err := b.unmarshal(folder+"_rels/"+file+".rels", &links); err != nil {
		return err
	}
	b.date1904 = index.Properties.Date1904
	worksheets, _ := links.ofType("worksheet", folder)
	for _, s := range index.Sheets {
		if part, ok := worksheets[s.Link]; ok {
			b.sheets = append(b.sheets, sheetRef{tidy(s.Name), part, s.State == "hidden" || s.State == "veryHidden"})
		}
	}
	_, styles := links.ofType("styles", folder)
	_, shared := links.ofType("sharedStrings", folder)
	return errors.Join(b.loadFormats(styles), b.loadSharedStrings(shared))
}

func (b *workbook) loadSharedStrings(part string) error {
	if b.parts[part] == nil {
		return nil
	}
	text, err := b.read(part, maxUnzipped)
	for x := (&xmlScanner{rest: text}); x.next() && len(b.shared) <= maxCells; {
		if x.name == "si" && x.opens {
			b.shared = append(b.shared, textCell(richText(x, "si")).text)
		}
	}
	return err
}
