package gate

import (
	"fmt"
	"time"

	"fairmile/internal/model"
)

// Limits are the operator's settings.
type Limits struct {
	// Rate is the requests a second of one token. 0 is no limit.
	Rate           int           `koanf:"rate_limit"`
	RequestTimeout time.Duration `koanf:"request_timeout"`
	UploadTimeout  time.Duration `koanf:"upload_timeout"`
	MaxUploadMB    int64         `koanf:"max_upload_mb"`
	// WaitingMB bounds the uploads that wait, and WaitingPerTokenMB those of one token.
	WaitingMB         int64 `koanf:"waiting_uploads_mb"`
	WaitingPerTokenMB int64 `koanf:"waiting_uploads_per_token_mb"`
}

// DefaultLimits admit routes and a matrix in one upload, each at the reader's limit.
func DefaultLimits() Limits {
	return Limits{
		Rate:              1000,
		RequestTimeout:    time.Minute,
		UploadTimeout:     10 * time.Minute,
		MaxUploadMB:       201,
		WaitingMB:         2048,
		WaitingPerTokenMB: 512,
	}
}

// UploadRoom is the room for uploads that wait. It is never too small for one upload of the largest size.
func (l Limits) UploadRoom() model.UploadRoom {
	return model.UploadRoom{
		All: max(l.WaitingMB, l.MaxUploadMB) << 20,
		Own: max(l.WaitingPerTokenMB, l.MaxUploadMB) << 20,
	}
}

// Validate names the first limit that is out of range.
func (l Limits) Validate() error {
	const maxMB = 1 << 20
	switch {
	case l.Rate < 0:
		return fmt.Errorf("rate_limit is %d; it must be above 0, or 0 for no limit", l.Rate)
	case l.RequestTimeout <= 0 || l.UploadTimeout <= 0:
		return fmt.Errorf("request_timeout is %s and upload_timeout %s; both must be above 0", l.RequestTimeout, l.UploadTimeout)
	case l.MaxUploadMB < 1 || l.MaxUploadMB > maxMB:
		return fmt.Errorf("max_upload_mb is %d; it must be from 1 to %d", l.MaxUploadMB, maxMB)
	case l.WaitingMB < 1 || l.WaitingMB > maxMB:
		return fmt.Errorf("waiting_uploads_mb is %d; it must be from 1 to %d", l.WaitingMB, maxMB)
	case l.WaitingPerTokenMB < 1 || l.WaitingPerTokenMB > maxMB:
		return fmt.Errorf("waiting_uploads_per_token_mb is %d; it must be from 1 to %d", l.WaitingPerTokenMB, maxMB)
	}
	return nil
}
