package importing

import (
	"context"

	"fairmile/internal/model"
	"fairmile/internal/uses/intake"
)

// These are the reasons for which [Importer.Confirm] imports nothing, though the file is sound.
var (
	ErrSettingsChanged = model.Errorf(model.ErrInvalid,
		"Nothing was imported, because the settings have changed since the preview. Check the new preview, and import again.")
	ErrOutcomeChanged = model.Errorf(model.ErrInvalid,
		"Nothing was imported, because what is stored has changed since the preview. Check the new preview, and import again.")
	ErrUndecided = model.Errorf(model.ErrInvalid,
		"Nothing was imported. Choose whether the file replaces the stored routes or is added to them.")
)

// Confirmation asks to import a proposal as a preview showed it.
type Confirmation struct {
	Proposal
	Shown Shown
	// SaveMapping saves the reading options under a name, unless it is empty.
	SaveMapping string
}

// Confirmed tells what became of a confirmation.
type Confirmed struct {
	Weeks []ImportedWeek
	// Doubts are those that nobody has settled by a choice.
	Doubts []intake.Doubt
}

// ImportedWeek is a week of an import, with the run that computes it.
type ImportedWeek struct {
	Week model.Week
	// Run is 0 for a week that is closed, or that has no rates yet.
	Run int64
}

// Confirm imports an upload if that does just what was shown, and then starts a run of each open week that it changed.
// It doesn't wait for the runs.
func (im Importer) Confirm(ctx context.Context, c Confirmation) (Confirmed, error) {
	if c.Shown.Settings != c.settingsDigest(false) && c.Shown.Settings != c.settingsDigest(true) {
		return Confirmed{}, ErrSettingsChanged
	}
	opts := c.options()
	opts.SaveMapping = c.SaveMapping
	opts.inspect = func(o outcome) error {
		switch {
		case o.digest() != c.Shown.Outcome:
			return ErrOutcomeChanged
		case len(o.repeats) > 0 && c.Others == Undecided:
			return ErrUndecided
		}
		return nil
	}
	report, err := im.importProposal(ctx, c.Proposal, opts)
	if err != nil {
		return Confirmed{}, err
	}
	if err := im.Unstage(ctx, c.Upload.ID); err != nil {
		return Confirmed{}, err
	}
	weeks, err := im.compute(ctx, report.Weeks)
	return Confirmed{Weeks: weeks, Doubts: withoutRepeats(report.Doubts)}, err
}

func (im Importer) compute(ctx context.Context, changes []WeekChange) ([]ImportedWeek, error) {
	weeks := make([]ImportedWeek, len(changes))
	for i, change := range changes {
		weeks[i].Week = change.Week
		if change.Closed {
			continue
		}
		run, err := im.startRun(ctx, change.Week)
		if err != nil {
			return nil, err
		}
		weeks[i].Run = run
	}
	return weeks, nil
}
