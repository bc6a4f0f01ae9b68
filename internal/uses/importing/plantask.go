package importing

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/store"
	"fairmile/internal/uses/planning"
)

// PlanRequest asks to plan the orders of an upload. It waits in the queue as JSON, so its names never change.
type PlanRequest struct {
	Upload string `json:"upload"`
	// File names the upload's file of orders.
	File          string           `json:"file"`
	Reading       Reading          `json:"reading"`
	Week          model.Week       `json:"week,omitzero"`
	Date          model.Date       `json:"date,omitzero"`
	DistancesFrom roads.Preference `json:"distances_from,omitempty"`
	Planning      planning.Options `json:"planning"`

	SaveMapping string `json:"save_mapping,omitempty"`
	DryRun      bool   `json:"dry_run,omitempty"`
	ReplaceWeek bool   `json:"replace_week,omitempty"`
	AddToDriven bool   `json:"add_to_driven,omitempty"`
}

// PreparePlan stages some files, and makes the request for [Importer.PlanUpload]. It refuses at once what it can.
func (im Importer) PreparePlan(ctx context.Context, in ingest.Input, opts PlanOptions) (PlanRequest, error) {
	req, err := im.newPlanRequest(ctx, in, opts)
	if err != nil {
		return PlanRequest{}, err
	}
	req.Upload, err = im.Stage(ctx, in)
	return req, err
}

func (im Importer) newPlanRequest(ctx context.Context, in ingest.Input, opts PlanOptions) (PlanRequest, error) {
	if err := opts.Planning.ValidateForTask(model.Wording{Commands: "fairmile import FILE --plan"}); err != nil {
		return PlanRequest{}, err
	}
	file, err := im.readPlannable(ctx, in, opts)
	if err != nil {
		return PlanRequest{}, err
	}
	return PlanRequest{
		File:          in.Routes.Name,
		Reading:       readingOf(file.read),
		Week:          file.read.Week,
		Date:          file.read.Date,
		DistancesFrom: opts.DistancesFrom,
		Planning:      opts.Planning,
		SaveMapping:   opts.SaveMapping,
		DryRun:        opts.DryRun,
		ReplaceWeek:   opts.ReplaceWeek,
		AddToDriven:   opts.AddToDriven,
	}, nil
}

// ReadOptions are those that the upload is read with.
func (req PlanRequest) ReadOptions() ingest.Options {
	read := req.Reading.options()
	read.Week = req.Week
	read.Date = req.Date
	return read
}

// options reports progress in percent.
func (req PlanRequest) options(progress func(done, total int)) PlanOptions {
	return PlanOptions{
		RouteOptions: RouteOptions{
			Options:       Options{Read: req.ReadOptions(), SaveMapping: req.SaveMapping, DryRun: req.DryRun},
			ReplaceWeek:   req.ReplaceWeek,
			DistancesFrom: req.DistancesFrom,
		},
		Planning:    req.Planning,
		AddToDriven: req.AddToDriven,
		Progress:    func(state planning.Progress) { progress(int(100*state.Done), 100) },
	}
}

// PlanUpload is [Importer.Plan] as a task. Unless it is a dry run, it calls finish as the last step of the import's transaction.
func (im Importer) PlanUpload(
	ctx context.Context, req PlanRequest, progress func(done, total int), finish func(store.Tx, PlanReport) error,
) (PlanReport, error) {
	upload, err := im.Staged(ctx, req.Upload)
	if err != nil {
		return PlanReport{}, err
	}
	return im.planAndImport(ctx, upload.Input, req.options(progress), finish)
}
