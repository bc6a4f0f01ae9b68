package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/model"
)

// Reading is what was noted about a route when its file was last read. It is all of a stored route that can change.
type Reading struct {
	Warnings []string
	Unitless bool
}

// Readings returns those of the routes with these digests that are stored.
func (s *Reader) Readings(ctx context.Context, digests []model.Digest) (map[model.Digest]Reading, error) {
	readings := map[model.Digest]Reading{}
	var digest []byte
	var reading Reading
	err := each(ctx, s, []any{&digest, &reading.Warnings, &reading.Unitless}, func() {
		readings[model.DigestOf(digest)] = reading
		reading = Reading{}
	}, `SELECT digest, warnings, unitless FROM routes WHERE digest = ANY($1)`,
		planEachTime, mapSlice(digests, func(d model.Digest) []byte { return d[:] }))
	return readings, err
}

// ReplaceReadings gives stored routes new readings, which leaves their runs out of date.
func (tx Tx) ReplaceReadings(ctx context.Context, readings map[model.Digest]Reading) error {
	var batch pgx.Batch
	for digest, reading := range readings {
		batch.Queue(`UPDATE routes SET warnings = $2, unitless = $3, reread_at = clock_timestamp() WHERE digest = $1`,
			digest[:], nullIfEmpty(reading.Warnings), reading.Unitless)
	}
	return tx.to(model.Import).send(ctx, &batch)
}
