package importing

import (
	"context"
	"maps"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
	"fairmile/internal/roads"
	"fairmile/internal/uses/intake"
	"fairmile/internal/uses/planning"
)

// Others says what becomes of a week's stored routes that a file doesn't name.
type Others string

// Unless someone decides, the others are kept. A file that repeats their deliveries needs a decision.
const (
	Undecided  Others = ""
	KeepOthers Others = "keep"
	DropOthers Others = "drop"
)

// Proposal is an upload, with the way in which someone wants it imported.
type Proposal struct {
	Upload        Staged
	Read          ingest.Options
	DistancesFrom roads.Preference
	Others        Others

	// plan, if set, has the routes to import for the upload's orders.
	plan *planning.Plan
}

func (p Proposal) options() RouteOptions {
	return RouteOptions{Options: Options{Read: p.Read}, ReplaceWeek: p.Others == DropOthers, DistancesFrom: p.DistancesFrom}
}

// Preview is what a proposal would do.
type Preview struct {
	Report
	// Repeats are the doubts that need a decision on the others. They aren't among the report's own.
	Repeats []intake.Doubt
	// Alternatives has both outcomes of that decision, for each of the report's weeks.
	Alternatives []Alternatives
	Shown        Shown
}

// HasOthers reports whether any of the weeks has stored routes that the file doesn't name.
func (p Preview) HasOthers() bool {
	return slices.ContainsFunc(p.Alternatives, func(a Alternatives) bool { return a.Added != a.Replaced })
}

// Shown identifies a preview, so that [Importer.Confirm] can import exactly that.
type Shown struct {
	Settings, Outcome string
}

// Preview works out what a proposal would do, and stores nothing.
func (im Importer) Preview(ctx context.Context, p Proposal) (Preview, error) {
	var preview Preview
	opts := p.options()
	opts.DryRun = true
	opts.inspect = func(o outcome) error {
		preview.Repeats = o.repeats
		for _, pending := range o.weeks {
			preview.Alternatives = append(preview.Alternatives, pending.alternatives())
		}
		preview.Shown = Shown{Settings: p.settingsDigest(len(o.repeats) > 0), Outcome: o.digest()}
		return nil
	}
	report, err := im.importProposal(ctx, p, opts)
	report.Doubts = withoutRepeats(report.Doubts)
	preview.Report = report
	return preview, err
}

func withoutRepeats(doubts []intake.Doubt) []intake.Doubt {
	return slices.DeleteFunc(doubts, func(d intake.Doubt) bool { return d.Kind == intake.Repeated })
}

// settingsDigest covers the upload and all that a person can set. A preview that shows
// both outcomes for the others stands for either of them.
func (p Proposal) settingsDigest(showsBoth bool) string {
	read := p.Read
	h := model.NewHasher("proposal").Text(p.Upload.ID, string(p.DistancesFrom))
	h.Flag(showsBoth).Flag(!showsBoth && p.Others == DropOthers)
	h.Text(read.Week.String(), read.Date.String(), read.Depot, read.Sheet, read.Encoding)
	h.Text(read.DateOrder, read.Decimal, read.DistanceUnit, read.DurationUnit, read.Rounding)
	for _, name := range slices.Sorted(maps.Keys(read.Columns)) {
		h.Text(name, read.Columns[name])
	}
	return h.Sum().String()
}

// outcome is an import whose work is done, and which has yet to be committed or rolled back.
type outcome struct {
	weeks     pendingRevisions
	directory DirectoryChange
	// givenMatrix is the id of the matrix that came with the routes, or 0.
	givenMatrix    int64
	repeats, dates []intake.Doubt
}

// digest covers all of the outcome that depends on what is stored. It is the same whether the others are kept or dropped.
// Notices are left out, so that setting the rates that a preview asked for doesn't outdate it.
func (o outcome) digest() string {
	h := model.NewHasher("outcome")
	h.Int(int64(o.directory.NewCustomers), int64(o.directory.NewLocations), int64(o.directory.UpdatedLocations))
	for _, doubt := range slices.Concat(o.repeats, o.dates) {
		h.Text(string(doubt.Kind), doubt.Weeks[0].String())
	}
	for _, pending := range o.weeks {
		h.Text(pending.Week.String()).Flag(pending.Closed).Flag(pending.Changed)
		h.Int(int64(pending.Added), int64(pending.Replaced), int64(len(pending.others)))
		for _, head := range slices.Concat(pending.others, pending.superseded) {
			h.Digest(model.DigestOf(head.Digest))
		}
		for i, route := range pending.unsaved {
			digest := pending.unsavedDigests[i]
			// A new matrix gets another id in each try.
			if o.givenMatrix != 0 && route.Distances.Matrix == o.givenMatrix {
				route.Distances.Matrix = 0
				digest = route.Digest()
			}
			h.Digest(digest)
		}
	}
	return h.Sum().String()
}
