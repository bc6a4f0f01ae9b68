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
	// BesideNotices replaces Warnings wherever the file's notices are shown too.
	// It only counts the warnings that those notices have given already.
	BesideNotices []string `json:"-"`
}

// Checked is what was found out about one route after it was read.
type Checked struct {
	// Driven is nil while a road server has yet to be asked.
	Driven model.DrivenLegs
	// Warnings leaves out those that reading the file gave, which the route itself holds.
	Warnings []string
}

// NewReview reviews a batch whose routes have their sources of distances. checked is indexed like the routes.
func NewReview(batch ingest.Batch, checked []Checked) Review {
	var all, fromReading, fromChecks model.WarnedRoutes
	for i, route := range batch.Routes {
		all.Add(route.Date, route.ID, slices.Concat(route.Warnings, checked[i].Warnings))
		fromReading.Add(route.Date, route.ID, route.Warnings)
		fromChecks.Add(route.Date, route.ID, checked[i].Warnings)
	}
	review := Review{Understood: understand(batch, checked), Warnings: all.Describe()}
	if len(fromReading) == 0 || len(batch.Notices) == 0 {
		review.BesideNotices = review.Warnings
		return review
	}
	doubted := model.Counted(len(fromReading), "route")
	noted := fmt.Sprintf("The notes on this file cast doubt on %s. The warning shows wherever the figures do.", doubted)
	review.BesideNotices = append([]string{noted}, fromChecks.Describe()...)
	return review
}
