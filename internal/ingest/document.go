package ingest

import "strings"

// document is a file, decoded.
type document struct {
	reporter
	text string
}

// open decodes a file. It returns nil after reporting why it can't.
func (r *reading) open(f File) *document {
	doc := &document{reporter: reporter{r, f.Name}, text: strings.TrimPrefix(string(f.Data), "\ufeff")}
	if len(f.Data) > MaxBytes {
		doc.tooLarge("the file is larger than the limit of %d MiB; split it", MaxBytes>>20)
		return nil
	}
	return doc
}
