package gate

import (
	"io"
	"sync"

	"fairmile/internal/model"
)

// waitingRoom bounds the bytes of the uploads that are arriving, waiting for their turn or being read.
type waitingRoom struct {
	limit model.UploadRoom

	mu      sync.Mutex
	taken   int64
	byToken map[int64]int64
}

func newWaitingRoom(limit model.UploadRoom) *waitingRoom {
	return &waitingRoom{limit: limit, byToken: map[int64]int64{}}
}

// reservation is the room that one request has taken.
type reservation struct {
	room  *waitingRoom
	token int64
	bytes int64
}

// growTo takes more room, unless the reservation has that much already.
func (r *reservation) growTo(bytes int64) error {
	more := max(bytes, model.LeastUpload) - r.bytes
	if more <= 0 {
		return nil
	}
	room := r.room
	room.mu.Lock()
	defer room.mu.Unlock()
	switch {
	case room.byToken[r.token]+more > room.limit.Own:
		return model.Errorf(model.ErrTooMany, "your uploads that are under way may have %d MiB together%s; send this one again when another has finished",
			room.limit.Own>>20, model.Wording{Commands: " (waiting_uploads_per_token_mb)"})
	case room.taken+more > room.limit.All:
		return model.Errorf(model.ErrTooMany, "the server has no room for another upload just now%s; send it again in a minute",
			model.Wording{Commands: " (waiting_uploads_mb)"})
	}
	room.taken += more
	room.byToken[r.token] += more
	r.bytes += more
	return nil
}

func (r *reservation) release() {
	room := r.room
	room.mu.Lock()
	defer room.mu.Unlock()
	room.taken -= r.bytes
	room.byToken[r.token] -= r.bytes
	if room.byToken[r.token] == 0 {
		delete(room.byToken, r.token)
	}
	r.bytes = 0
}

// meteredBody takes room as it is read, for a request that doesn't say how long it is.
type meteredBody struct {
	io.ReadCloser
	reservation *reservation
	read        int64
	// refusal is why the body was cut off, if it was.
	refusal error
}

func (b *meteredBody) Read(p []byte) (int, error) {
	if b.refusal != nil {
		return 0, b.refusal
	}
	n, err := b.ReadCloser.Read(p)
	b.read += int64(n)
	if b.refusal = b.reservation.growTo(b.read); b.refusal != nil {
		return 0, b.refusal
	}
	return n, err
}
