// Package intake says what was understood of a file of routes, and what looks wrong
// in it. A file can be misread in ways that no reader foresees, and whoever made the
// file will see from a few lines whether it was.
package intake

import (
	"fmt"
	"slices"

	"fairmile/internal/ingest"
	"fairmile/internal/model"
)

// Review is what to know about a file before relying on its figures.
type Review struct {
	Understood *Understood `json:"understood,omitempty" doc:"How the file was taken."`
	Warnings   []string    `json:"warnings,omitempty" doc:"The first few of the routes' warnings, and a count of the rest."`
	// BesideNotices is Warnings for a reader who is shown the file's notices too, and has had the reader's doubts from those.
	BesideNotices []string `json:"-"`
}

// Checked is what was found out about one route after it was read.
type Checked struct {
	// Driven is nil while a road server has yet to be asked.
	Driven model.DrivenLegs
	// Warnings leaves out the route's own, which are the reader's.
	Warnings []string
}

// NewReview reviews a batch whose routes have their sources of distances. checked is indexed like the routes.
func NewReview(batch ingest.Batch, checked []Checked) Review {
	var all, read, found model.WarnedRoutes
	for i, route := range batch.Routes {
		all.Add(route.Date, route.ID, slices.Concat(route.Warnings, checked[i].Warnings))
		read.Add(route.Date, route.ID, route.Warnings)
		found.Add(route.Date, route.ID, checked[i].Warnings)
	}
	review := Review{Understood: understand(batch, checked), Warnings: all.Describe()}
	if len(read) == 0 || len(batch.Notices) == 0 {
		review.BesideNotices = review.Warnings
		return review
	}
	noted := fmt.Sprintf("The notes on this file cast doubt on %s. The warning shows wherever the figures do.", model.Counted(len(read), "route"))
	review.BesideNotices = append([]string{noted}, found.Describe()...)
	return review
}
