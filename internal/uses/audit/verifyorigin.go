package audit

import (
	"slices"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// checkOrigins checks that an import or an undoing made each revision, and that each undoing did what it says.
// It passes over a revision whose routes were changed, since that has its own finding.
func (v *verifier) checkOrigins(revisions []store.Revision) {
	type key struct {
		week   model.Week
		number int
	}
	intact := map[key]revision{}
	for _, r := range v.intactRevisions {
		intact[key{r.Week, r.Number}] = r
	}
	for _, r := range revisions {
		week := r.Week
		if r.CreatedBy == "" {
			v.reportf("%s revision %d comes from no import and no undoing, so it was added or its origin removed", week, r.Number)
			continue
		}
		switch r.Cause {
		case store.ByRevert:
			earlier, checked := intact[key{week, r.BackTo}]
			if checked && !r.HasRoutesOf(earlier.Revision) {
				v.reportf("%s revision %d says that it went back to revision %d, but has other routes", week, r.Number, r.BackTo)
			}
		case store.ByWithdrawal:
			previous, checked := intact[key{week, r.Number - 1}]
			left := slices.DeleteFunc(slices.Clone(previous.routes), r.Withdraws)
			if checked && !store.RevisionDigest(left).Is(r.Digest) {
				v.reportf("%s revision %d doesn't have the routes that its withdrawal leaves of revision %d", week, r.Number, previous.Number)
			}
		case store.ByImport: // Its event holds its digest.
		}
	}
}
