package audit

import (
	"context"
	"strings"

	"fairmile/internal/store"
)

// eventsPerPage is how many events are read at a time.
const eventsPerPage = 5000

// checkChain checks every link of the chain, and returns the number of events and the last one's hash.
func (v *verifier) checkChain(ctx context.Context) (events int, head string, err error) {
	var last store.Event
	foundHead := false
	paging := store.Paging{Limit: eventsPerPage}
	for {
		page, err := v.store.Events(ctx, "", paging)
		if err != nil {
			return 0, "", err
		}
		for _, event := range page.Items {
			v.checkLink(last, event)
			foundHead = foundHead || strings.EqualFold(event.Hash, v.Head)
			last = event
		}
		events += len(page.Items)
		if page.Next == "" {
			break
		}
		paging.Cursor = page.Next
	}
	if v.Head != "" && !foundHead {
		v.reportf("the chain doesn't hold the head %s: it was cut short or rewritten", v.Head)
	}
	return events, last.Hash, nil
}

// checkLink checks that an event follows from the one before it.
func (v *verifier) checkLink(previous, event store.Event) {
	missing := event.Seq - previous.Seq - 1
	switch {
	case missing == 1:
		v.reportf("event %d was removed", event.Seq-1)
	case missing > 1:
		v.reportf("events %d to %d were removed", previous.Seq+1, event.Seq-1)
	case event.Hash != event.HashAfter(previous.Hash):
		v.reportf("event %d (%s %d) was changed or moved: its hash doesn't follow from the one before",
			event.Seq, event.Kind, event.Subject)
	}
}

// checkRows checks that each event still has its row, as it was, and each row its event.
func (v *verifier) checkRows(ctx context.Context) error {
	mismatches, err := v.store.Mismatches(ctx)
	for _, m := range mismatches {
		switch {
		case m.Seq == 0:
			v.reportf("%s %d has no event, so the row was added or the event removed: %s", m.Kind, m.Subject, m.Stored)
		case m.Stored == "":
			v.reportf("%s %d was removed; event %d has it as %s", m.Kind, m.Subject, m.Seq, m.Recorded)
		default:
			v.reportf("%s %d was changed: event %d has %s, and the database %s", m.Kind, m.Subject, m.Seq, m.Recorded, m.Stored)
		}
	}
	return err
}
