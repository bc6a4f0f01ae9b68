package importing

import (
	"context"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

// LocationsReport tells what an import of locations changed.
type LocationsReport struct {
	DryRun bool `json:"dry_run" doc:"Nothing was stored."`
	DirectoryChange
	Notices []model.Problem `json:"notices" nullable:"false" table:"-"`
	CustomerNews
}

// Locations imports a list of locations. What it leaves out about a stored one stays as it is.
// Routes that are already imported keep the positions and customers that they had.
func (im Importer) Locations(ctx context.Context, file ingest.File, opts Options) (LocationsReport, error) {
	var err error
	if opts.Read, err = im.readOptions(ctx, opts); err != nil {
		return LocationsReport{}, err
	}
	list, read, err := ingest.ReadLocations(ctx, file, opts.Read)
	if err != nil {
		return LocationsReport{}, err
	}
	report, err := im.PutLocations(ctx, file.Name, list, opts)
	report.Notices = slices.Insert(report.Notices, 0, read...)
	return report, err
}

// PutLocations stores locations that have been read from a file already.
func (im Importer) PutLocations(ctx context.Context, file string, list ingest.LocationList, opts Options) (LocationsReport, error) {
	locations := list.Locations
	report := LocationsReport{DryRun: opts.DryRun}
	err := im.transact(ctx, opts, func(tx store.Tx) error {
		dir, err := loadDirectory(ctx, tx, idsOf(locations))
		if err != nil {
			return err
		}
		mentions := make([]mention, len(locations))
		for i, location := range locations {
			dir.fill(&location)
			mentions[i] = mention{Location: location, file: file}
		}
		var notices model.Problems
		report.DirectoryChange, err = dir.update(ctx, tx, slices.Values(mentions), &notices)
		if err != nil {
			return err
		}
		if report.CustomerNews, err = dir.customersOfList(ctx, tx, list, &notices); err != nil {
			return err
		}
		report.Notices = allNotices(nil, notices)
		return tx.StateLocations(ctx, locations)
	})
	return report, err
}

// PutLocation adds or changes one location, and returns it as it is then stored.
func (im Importer) PutLocation(ctx context.Context, location model.Location) (model.Location, error) {
	if _, err := im.PutLocations(ctx, "", ingest.LocationList{Locations: []model.Location{location}}, Options{}); err != nil {
		return model.Location{}, err
	}
	return im.Store.Location(ctx, location.ID)
}

// PutCustomer adds or renames a customer, and returns it as it is then stored.
func (im Importer) PutCustomer(ctx context.Context, id, name string) (store.Customer, error) {
	if err := im.Store.PutCustomer(ctx, id, name); err != nil {
		return store.Customer{}, err
	}
	return im.Store.Customer(ctx, id)
}
