package whatif

import (
	"fmt"
	"strconv"

	"fairmile/internal/model"
)

// quoted names someone in a sentence.
func quoted(id, name string) string { return strconv.Quote(model.Label(id, name)) }

// nameFew joins up to three names for a sentence, and of more it gives the first two and a count.
func nameFew(names []string) string {
	switch len(names) {
	case 1:
		return names[0]
	case 2:
		return names[0] + " and " + names[1]
	case 3:
		return fmt.Sprintf("%s, %s and %s", names[0], names[1], names[2])
	}
	return fmt.Sprintf("%s, %s and %s", names[0], names[1], model.Counted(len(names)-2, "other"))
}

func nameProspects(prospects []Added) string {
	names := make([]string, len(prospects))
	for i, prospect := range prospects {
		names[i] = quoted(prospect.Location, prospect.Name)
	}
	return nameFew(names)
}
