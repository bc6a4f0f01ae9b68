package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// workbook is an XLSX file (ECMA-376 part 1, chapter 18) with its sheets still packed.
type workbook struct {
	*source.Document
	parts    map[string]*zip.File
	sheets   []sheetRef
	shared   []string
	formats  []numberFormat // by style
	date1904 bool
	// awaitsCalculation is whether the workbook asks to be computed when it is opened.
	awaitsCalculation bool
	// hasCalculationChain is whether it has the list of formulas that Excel saves after computing them.
	hasCalculationChain bool
}

type sheetRef struct {
	name, part string
	hidden     bool
}

var errNotWorkbook = errors.New("it is a zip archive but not an .xlsx workbook")

// openWorkbook reads a workbook's index, formats and shared texts. It returns nil after reporting why it can't.
func openWorkbook(doc *source.Document) *workbook {
	book := &workbook{Document: doc, parts: map[string]*zip.File{}}
	archive, err := zip.NewReader(bytes.NewReader(doc.Archive), int64(len(doc.Archive)))
	if err != nil {
		book.unreadable(err)
		return nil
	}
	var unzipped uint64
	for _, f := range archive.File {
		// archive/zip fails a part that unpacks to more than it declares.
		unzipped += min(f.UncompressedSize64, source.MaxUnzipped+1)
		if unzipped > source.MaxUnzipped {
			book.TooLarge(
				"the workbook unpacks to more than the limit of %d MiB; save the one sheet as CSV", source.MaxUnzipped>>20)
			return nil
		}
		book.parts[partName("", strings.ReplaceAll(f.Name, `\`, "/"))] = f
	}
	if err := book.load(); err != nil {
		book.unreadable(err)
		return nil
	}
	if len(book.sheets) > source.MaxSheets || len(book.shared) > source.MaxCells {
		book.TooLarge(
			"the workbook has more than the limit of %d sheets or %d cells; save the one sheet as CSV",
			source.MaxSheets, source.MaxCells)
		return nil
	}
	return book
}

func (b *workbook) unreadable(cause error) {
	b.Problem(source.Spot{}, "the workbook can't be read: %s; save it again as XLSX or CSV", value.Printable(cause.Error()))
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
		return "", fmt.Errorf("it lacks %s", value.Clip(name))
	}
	packed, err := f.Open()
	if err != nil {
		return "", err
	}
	defer packed.Close()
	// Deflate can't pack tighter than this, so a false size can't reserve much memory.
	const mostDeflation = 1032
	mostUnpacked := min(f.CompressedSize64, source.MaxBytes) * mostDeflation
	var text strings.Builder
	text.Grow(int(min(f.UncompressedSize64, limit, mostUnpacked)))
	_, err = io.Copy(&text, io.LimitReader(b.Interruptible(packed), int64(limit)+1))
	return text.String(), err
}

// decodeXML decodes one of the small parts.
func (b *workbook) decodeXML(name string, into any) error {
	const largest = 32 << 20
	text, err := b.read(name, largest)
	if err != nil {
		return err
	}
	return xml.NewDecoder(b.Interruptible(strings.NewReader(text))).Decode(into)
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
	if err := b.decodeXML("/_rels/.rels", &root); err != nil {
		return errNotWorkbook
	}
	_, main := root.ofType("officeDocument", "")
	var index struct {
		XMLName    xml.Name `xml:"workbook"`
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.decodeXML(main, &index); err != nil {
		return errNotWorkbook
	}
	folder, file := path.Split(main)
	if err := b.decodeXML(folder+"_rels/"+file+".rels", &links); err != nil {
		return err
	}
	b.date1904 = index.Properties.Date1904
	b.awaitsCalculation = index.Calculation.OnLoad
	_, chain := links.ofType("calcChain", folder)
	b.hasCalculationChain = chain != ""
	worksheets, _ := links.ofType("worksheet", folder)
	listed := map[string]bool{}
	for _, s := range index.Sheets {
		// Each part is listed once, so that none is unpacked again and again.
		if part, ok := worksheets[s.Link]; ok && !listed[part] {
			listed[part] = true
			hidden := s.State == "hidden" || s.State == "veryHidden"
			b.sheets = append(b.sheets, sheetRef{name: value.Tidy(s.Name), part: part, hidden: hidden})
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
	text, err := b.read(part, source.MaxUnzipped)
	x := &xmlScanner{reading: b.Reading, rest: text}
	for x.next() && len(b.shared) <= source.MaxCells {
		if x.name == "si" && x.opens {
			cell := textCell(richText(x, "si"))
			b.shared = append(b.shared, cell.Text)
		}
	}
	return err
}
