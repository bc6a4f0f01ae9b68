package api

import (
	"time"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// Several routes share these parameters. They are exported because Huma reads only exported embedded types.

// ByID is the path of a customer or a location.
type ByID struct {
	ID string `path:"id" minLength:"1" maxLength:"200" doc:"Percent-encoded. Most clients drop the ids . and .. from a path, so those may be written ~/dot and ~/dot-dot."`
}

// ByNumber is the path of something that the database numbered.
type ByNumber struct {
	ID int64 `path:"id" minimum:"1"`
}

// ByWeek is the path of a week.
type ByWeek struct {
	Week model.Week `path:"week" example:"2026-W51"`
}

// OnRun picks a finished run of a week.
type OnRun struct {
	ByWeek
	Run int64 `query:"run" minimum:"1" doc:"The default is the week's current run."`
}

func (q OnRun) runQuery() store.RunQuery { return store.RunQuery{Week: q.Week, ID: q.Run} }

// Paging is the query of every list.
type Paging struct {
	Cursor string `query:"cursor" doc:"The next_cursor of the page before."`
	Limit  int    `query:"limit" default:"100" minimum:"1" maximum:"5000"`
}

func (p Paging) paging() store.Paging { return store.Paging(p) }

// AsKnownOn is the query that asks for the figures as they stood at an earlier time.
type AsKnownOn struct {
	AsKnownOn string `query:"as_known_on" example:"2026-12-14" doc:"Answer as one would have at this time, or at the end of this day."`
}

func (q AsKnownOn) knownAt(zone *time.Location) (time.Time, error) {
	return model.ParseMoment(q.AsKnownOn, zone)
}
