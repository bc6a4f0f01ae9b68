package whatif

import (
	"strconv"

	"fairmile/internal/model"
)

// quoted names someone in a sentence.
func quoted(id, name string) string { return strconv.Quote(model.Label(id, name)) }

func nameProspects(prospects []Added) string {
	names := make([]string, len(prospects))
	for i, prospect := range prospects {
		names[i] = quoted(prospect.Location, prospect.Name)
	}
	return model.Few(names)
}
