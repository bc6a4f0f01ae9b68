package store

import (
	"errors"
	"io"
	"net"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"

	"fairmile/internal/model"
)

// Outage is a failure of the database rather than of the request. The same request may work later.
type Outage struct {
	// Summary is fit for any client. The cause may name the server and the user.
	Summary string
	cause   error
}

func (o *Outage) Error() string { return o.Summary + ": " + o.cause.Error() }
func (o *Outage) Unwrap() error { return o.cause }

// IsOutage reports whether err is an [Outage].
func IsOutage(err error) bool { return errors.As(err, new(*Outage)) }

// Postgres's error codes.
const (
	connectionClass      = "08"
	badCharacter         = "22021"
	untranslatable       = "22P05"
	readOnly             = "25006"
	idleTooLong          = "25P03"
	diskFull             = "53100"
	tooManyConnections   = "53300"
	wrongState           = "55000"
	shutDown, crashed    = "57P01", "57P02"
	startingOrRecovering = "57P03"
)

// translate sorts the driver's errors into the input's fault, an outage, and the rest.
func translate(err error) error {
	if err == nil || model.IsUsersToMend(err) || IsOutage(err) {
		return err
	}
	var code, source string
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		code = pgErr.Code
		source = pgErr.File
	}
	switch {
	case code == badCharacter || code == untranslatable:
		return model.Errorf(model.ErrInvalid, "text must be UTF-8 without NUL characters")
	case code == diskFull:
		return &Outage{"the database's disk is full", err}
	case code == readOnly:
		return &Outage{"the database is read-only", err}
	case strings.HasPrefix(code, connectionClass),
		code == wrongState && source == "parallel.c", // a query's helper was the first to see the server die
		slices.Contains([]string{idleTooLong, tooManyConnections, shutDown, crashed, startingOrRecovering}, code),
		errors.As(err, new(*pgconn.ConnectError)), errors.As(err, new(*net.OpError)),
		errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, pgconn.ErrConnClosed):
		return &Outage{"can't reach the database", err}
	}
	return err
}
