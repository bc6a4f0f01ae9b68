package web

import (
	"bytes"
	"io"
	"mime"
	"net/http"
)

// response is made whole before any of it is sent, so that an error never leaves half a page.
type response struct {
	status int
	header http.Header
	body   []byte
}

func redirect(to string) (response, error) {
	return response{status: http.StatusSeeOther, header: http.Header{"Location": {to}}}, nil
}

// download answers with the file that write makes.
func download(name, contentType string, write func(io.Writer) error) (response, error) {
	var body bytes.Buffer
	err := write(&body)
	return fileResponse(name, contentType, body.Bytes()), err
}

func fileResponse(name, contentType string, body []byte) response {
	disposition := mime.FormatMediaType("attachment", map[string]string{"filename": name})
	header := http.Header{"Content-Type": {contentType}, "Content-Disposition": {disposition}}
	return response{header: header, body: body}
}

func (r *request) csvFile() (response, error) {
	return download(r.text("csv")+".csv", "text/csv; charset=utf-8", func(w io.Writer) error {
		_, _ = io.WriteString(w, "\ufeff") // Without this mark, Excel reads the file in a legacy code page.
		return r.writeCSV(w)
	})
}

// withRefresh makes a page load itself again each second while something is under way.
func withRefresh(res response, underWay bool) response {
	if underWay && res.header != nil {
		res.header.Set("Refresh", "1")
	}
	return res
}
