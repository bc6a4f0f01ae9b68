package document

import (
	_ "embed"
	"html/template"
	"io"
)

//go:embed page.html
var pageSource string

var page = template.Must(template.New("page").Funcs(template.FuncMap{
	"kind":       Block.kind,
	"svg":        Drawing.svg,
	"grid":       Table.briefGrid,
	"dataURL":    (*Logo).dataURL,
	"screenSize": (*Logo).screenSize,
}).Parse(pageSource))

// writeHTML writes one file that needs no other, and runs no script.
func writeHTML(w io.Writer, d Document) error { return page.Execute(w, d) }
