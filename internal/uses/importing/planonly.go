package importing

import (
	"context"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/uses/planning"
)

// PreparePlanOnly stages some files, and makes the request for [Importer.PlanOnly]. It refuses at once what it can.
func (im Importer) PreparePlanOnly(ctx context.Context, file planning.FileRequest) (PlanRequest, error) {
	if err := file.ValidateForTask(model.Wording{Commands: "fairmile plan FILE"}); err != nil {
		return PlanRequest{}, err
	}
	if _, err := ingest.ReadOrders(ctx, file.Input, file.Read); err != nil {
		return PlanRequest{}, err
	}
	upload, err := im.Stage(ctx, file.Input)
	return PlanRequest{
		Upload:        upload,
		File:          file.Input.Routes.Name,
		Reading:       readingOf(file.Read),
		Date:          file.Read.Date,
		DistancesFrom: file.DistancesFrom,
		Planning:      file.Options,
	}, err
}

// PlanOnly is [planning.Service.PlanFile] as a task. It is here because its files wait as an import's do.
func (im Importer) PlanOnly(ctx context.Context, req PlanRequest, progress func(done, total int)) (planning.Plan, error) {
	upload, err := im.Staged(ctx, req.Upload)
	if err != nil {
		return planning.Plan{}, err
	}
	opts := req.options(progress)
	// Nothing is stored, so unlike an import it keeps the file's own ids.
	read := req.ReadOptions()
	read.Zone = im.Zone
	return planning.Service{Planner: im.Planner, Store: im.Store}.PlanFile(ctx, planning.FileRequest{
		Input:         upload.Input,
		Read:          read,
		Options:       opts.Planning,
		DistancesFrom: opts.DistancesFrom,
		Format:        planning.CSV,
		Progress:      opts.Progress,
	})
}
