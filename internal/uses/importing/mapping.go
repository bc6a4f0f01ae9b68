package importing

import (
	"cmp"
	"context"
	"encoding/json"
	"maps"

	"fairmile/internal/ingest"
	"fairmile/internal/store"
)

// Mapping is a saved way of reading one kind of file, such as a planner's weekly export.
type Mapping struct {
	Name string `json:"name"`
	Reading
}

// Reading is the part of ingest.Options that stays the same from week to week.
// It is stored as JSON, so its names never change.
type Reading struct {
	Columns      map[string]string `json:"columns,omitempty" doc:"Our name for a column, and the file's header for it."`
	Depot        string            `json:"depot,omitempty"`
	Sheet        string            `json:"sheet,omitempty"`
	Encoding     string            `json:"encoding,omitempty"`
	DateOrder    string            `json:"date_order,omitempty"`
	Decimal      string            `json:"decimal,omitempty"`
	DistanceUnit string            `json:"distance_unit,omitempty"`
	DurationUnit string            `json:"duration_unit,omitempty"`
	Rounding     string            `json:"rounding,omitempty"`
}

func readingOf(read ingest.Options) Reading {
	return Reading{
		Columns:      read.Columns,
		Depot:        read.Depot,
		Sheet:        read.Sheet,
		Encoding:     read.Encoding,
		DateOrder:    read.DateOrder,
		Decimal:      read.Decimal,
		DistanceUnit: read.DistanceUnit,
		DurationUnit: read.DurationUnit,
		Rounding:     read.Rounding,
	}
}

func (r Reading) options() ingest.Options {
	return ingest.Options{
		Columns:      r.Columns,
		Depot:        r.Depot,
		Sheet:        r.Sheet,
		Encoding:     r.Encoding,
		DateOrder:    r.DateOrder,
		Decimal:      r.Decimal,
		DistanceUnit: r.DistanceUnit,
		DurationUnit: r.DurationUnit,
		Rounding:     r.Rounding,
	}
}

// Mappings lists the saved mappings by name.
func (im Importer) Mappings(ctx context.Context) ([]Mapping, error) {
	stored, err := im.Store.Mappings(ctx)
	if err != nil {
		return nil, err
	}
	mappings := make([]Mapping, len(stored))
	for i, m := range stored {
		mappings[i].Name = m.Name
		if err := json.Unmarshal(m.Options, &mappings[i].Reading); err != nil {
			return nil, err
		}
	}
	return mappings, nil
}

// DeleteMapping forgets a saved mapping.
func (im Importer) DeleteMapping(ctx context.Context, name string) error {
	return im.Store.DeleteMapping(ctx, name)
}

// WithMapping fills in the options that aren't given from the named mapping, if there is a name.
func (im Importer) WithMapping(ctx context.Context, name string, given ingest.Options) (ingest.Options, error) {
	if name == "" {
		return given, nil
	}
	stored, err := im.Store.Mapping(ctx, name)
	if err != nil {
		return ingest.Options{}, err
	}
	saved := Reading{Columns: map[string]string{}}
	if err := json.Unmarshal(stored.Options, &saved); err != nil {
		return ingest.Options{}, err
	}
	maps.Copy(saved.Columns, given.Columns)
	return ingest.Options{
		Week:         given.Week,
		Date:         given.Date,
		Zone:         given.Zone,
		LastingIDs:   given.LastingIDs,
		Columns:      saved.Columns,
		Depot:        cmp.Or(given.Depot, saved.Depot),
		Sheet:        cmp.Or(given.Sheet, saved.Sheet),
		Encoding:     cmp.Or(given.Encoding, saved.Encoding),
		DateOrder:    cmp.Or(given.DateOrder, saved.DateOrder),
		Decimal:      cmp.Or(given.Decimal, saved.Decimal),
		DistanceUnit: cmp.Or(given.DistanceUnit, saved.DistanceUnit),
		DurationUnit: cmp.Or(given.DurationUnit, saved.DurationUnit),
		Rounding:     cmp.Or(given.Rounding, saved.Rounding),
	}, nil
}

func (im Importer) readOptions(ctx context.Context, opts Options) (ingest.Options, error) {
	opts.Read.Zone = im.Zone
	opts.Read.LastingIDs = true
	return im.WithMapping(ctx, opts.Mapping, opts.Read)
}

// saveMapping saves options that have just read a file, so that a saved mapping is one that works.
func saveMapping(ctx context.Context, tx store.Tx, opts Options) error {
	if opts.SaveMapping == "" {
		return nil
	}
	options, err := json.Marshal(readingOf(opts.Read))
	if err != nil {
		return err
	}
	return tx.PutMapping(ctx, store.Mapping{Name: opts.SaveMapping, Options: options})
}
