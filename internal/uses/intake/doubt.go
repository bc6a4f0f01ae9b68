package intake

import "fairmile/internal/model"

// DoubtKind is an everyday slip that an import can recognise.
type DoubtKind string

// The kinds of doubt. The API gives these names.
const (
	// Repeated means that stored deliveries come again under other route names.
	Repeated DoubtKind = "repeated_deliveries"
	// FarDates means that dates are far in the future, or far from the stored weeks.
	FarDates DoubtKind = "far_dates"
	// Prospects means that the file may be a list of prospects.
	Prospects DoubtKind = "prospects"
)

// Doubt is a reason to think that importing a file is a mistake, though the file can be read.
type Doubt struct {
	Kind    DoubtKind    `json:"kind" enum:"repeated_deliveries,far_dates,prospects"`
	Weeks   []model.Week `json:"weeks" nullable:"false" doc:"The weeks of the import that it is about."`
	Message string       `json:"message" doc:"What was found, and the way back."`
	// Finding is the message without the way back, which a page offers as a link or a choice.
	Finding string `json:"-"`
}

// NewDoubt makes a doubt. Both texts are whole sentences, and only wayBack may name a command or a flag.
func NewDoubt(kind DoubtKind, weeks []model.Week, finding, wayBack string) Doubt {
	return Doubt{Kind: kind, Weeks: weeks, Message: finding + " " + wayBack, Finding: finding}
}
