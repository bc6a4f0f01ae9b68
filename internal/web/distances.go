package web

import (
	"strconv"
	"strings"

	"fairmile/internal/model"
)

// describeDistances rewords a list of sources, such as "great-circle (estimate), matrix 3", for the pages.
func describeDistances(sources string) string {
	if sources == "" {
		return "none"
	}
	var words []string
	for name := range strings.SplitSeq(sources, ", ") {
		kind, which, _ := strings.Cut(name, " ")
		matrix, _ := strconv.ParseInt(which, 10, 64) // Only a matrix has a number.
		source := model.Source{Kind: model.SourceKind(kind), Matrix: matrix, Router: which}
		words = append(words, source.InWords())
	}
	return strings.Join(words, ", ")
}
