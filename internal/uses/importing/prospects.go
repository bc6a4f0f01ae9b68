package importing

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/uses/intake"
)

// ErrProspects marks the refusal of a file that looks like a list of prospects. It matches [model.ErrInvalid] too.
var ErrProspects = model.Errorf(model.ErrInvalid, "a list of prospects")

const priceProspects = "fairmile whatif --week WEEK --add FILE, or fairmile rank FILE --week WEEK"

// prospectSign looks for the signs of a list of prospects. That reads the file again, so it spares those
// that were read as dated routes or as no table at all.
func prospectSign(ctx context.Context, file ingest.File, opts ingest.Options, batch ingest.Batch) ingest.ProspectSign {
	used := batch.Columns.Used
	hasDates := slices.ContainsFunc(used, func(c ingest.UsedColumn) bool { return c.As == "date" })
	if len(batch.Routes) > 0 && (len(used) == 0 || hasDates) {
		return ingest.ProspectSign{}
	}
	return ingest.FindProspectSign(ctx, file, opts)
}

func describeProspects(file ingest.File, sign ingest.ProspectSign) string {
	return fmt.Sprintf("%s looks like a list of prospects: %s.", file.Name, sign.Reason)
}

// refuseProspects explains why a file isn't imported. cause is what else is wrong with it as routes, and may be nil.
func refuseProspects(file ingest.File, sign ingest.ProspectSign, cause error) error {
	refusal := model.Errorf(ErrProspects, "%s %s", describeProspects(file, sign), model.Wording{
		Commands: "To see what they would cost, use a what-if: " + priceProspects,
		Pages:    "Prospects belong in a what-if.",
	})
	if sign.Certain {
		cause = model.Errorf(model.ErrInvalid, "name its depot %s", model.Wording{Commands: "with --depot", Pages: "in the settings below"})
	}
	return errors.Join(refusal, model.Errorf(model.ErrInvalid, "If it does hold routes: %w", cause))
}

func doubtProspects(file ingest.File, sign ingest.ProspectSign, changes []WeekChange) intake.Doubt {
	weeks := make([]model.Week, len(changes))
	for i, change := range changes {
		weeks[i] = change.Week
	}
	wayBack := "If it is one, take back what was imported with fairmile withdraw, and use a what-if: " + priceProspects
	return intake.NewDoubt(intake.Prospects, weeks, describeProspects(file, sign), wayBack)
}
