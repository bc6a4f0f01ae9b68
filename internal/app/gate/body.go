package gate

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"os"

	"fairmile/internal/model"
)

// admitFiles takes room for a request's files before it reads them, and keeps that room until they are removed.
func (g *Gate) admitFiles(w http.ResponseWriter, r *http.Request, token int64) (leave func(), err error) {
	if err := limitBody(w, r, g.limits.MaxUploadMB<<20); err != nil {
		return nil, err
	}
	room := &reservation{room: g.waiting, token: token}
	if r.ContentLength != 0 {
		if err := room.growTo(r.ContentLength); err != nil {
			return nil, err
		}
	}
	body := &meteredBody{ReadCloser: r.Body, reservation: room}
	if r.ContentLength < 0 {
		r.Body = body
	}
	endTurn, err := g.receiveFiles(w, r)
	if err != nil {
		room.release()
		return nil, cmp.Or(body.refusal, err)
	}
	return func() {
		endTurn()
		room.release()
	}, nil
}

// receiveFiles reads a request's files, and then waits for its turn.
func (g *Gate) receiveFiles(w http.ResponseWriter, r *http.Request) (endTurn func(), err error) {
	// A connection that can't take a deadline keeps the server's own, which is shorter.
	deadline, _ := r.Context().Deadline()
	if connection := http.NewResponseController(w); connection.SetWriteDeadline(deadline.Add(ReplyTime)) == nil && r.ContentLength != 0 {
		_ = connection.SetReadDeadline(deadline)
	}
	if err := r.ParseMultipartForm(uploadMemory); err != nil && !errors.Is(err, http.ErrNotMultipart) {
		return nil, BodyError(err)
	}
	// net/http would remove these only from the request that it made, of which r is a copy.
	removeFiles := func() {
		if r.MultipartForm != nil {
			_ = r.MultipartForm.RemoveAll()
		}
	}
	// net/http notices that a client has left only once the body has been read to its end, and a form ends before that.
	if _, err := io.Copy(io.Discard, r.Body); err != nil {
		removeFiles()
		return nil, BodyError(err)
	}
	select {
	case g.uploads <- struct{}{}:
		return func() {
			<-g.uploads
			removeFiles()
		}, nil
	case <-r.Context().Done():
		removeFiles()
		return nil, context.Cause(r.Context())
	}
}

// limitBody refuses a body that says it is too long, and cuts off one that turns out to be.
func limitBody(w http.ResponseWriter, r *http.Request, limit int64) error {
	if r.ContentLength > limit {
		return BodyError(&http.MaxBytesError{Limit: limit})
	}
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	return nil
}

// BodyError says why a request's form couldn't be read.
func BodyError(err error) error {
	if tooLong, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return model.Errorf(model.ErrTooLarge, "the request is too large; this one may have %d MiB", tooLong.Limit>>20)
	}
	switch {
	case errors.Is(err, os.ErrDeadlineExceeded):
		return model.Errorf(ErrStalled, "the request took too long to arrive")
	case errors.As(err, new(*os.PathError)): // our temporary file, so no fault of the client's
		return err
	}
	return model.Errorf(model.ErrInvalid, "the address or the form is malformed, or was cut short")
}
