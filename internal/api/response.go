package api

import (
	"fmt"
	"mime"
	"net/http"
)

// reply is a response with only a body.
type reply[T any] struct{ Body T }

// created is a response that says where to find what was made.
type created[T any] struct {
	Status   int
	Location string `header:"Location"`
	Body     T
}

// createdAt answers with the path of a new member of a collection.
func createdAt[T any](status int, collection string, id int64, body T) *created[T] {
	location := fmt.Sprintf("%s/%s/%d", prefix, collection, id)
	return &created[T]{Status: status, Location: location, Body: body}
}

// nothingCreated answers a request that turned out to make nothing new.
func nothingCreated[T any](body T) *created[T] {
	return &created[T]{Status: http.StatusOK, Body: body}
}

// download is a file to save.
type download struct {
	ContentType        string `header:"Content-Type"`
	ContentDisposition string `header:"Content-Disposition"`
	Body               []byte
}

func newDownload(name, contentType string, body []byte) *download {
	disposition := mime.FormatMediaType("attachment", map[string]string{"filename": name})
	return &download{ContentType: contentType, ContentDisposition: disposition, Body: body}
}
