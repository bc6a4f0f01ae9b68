package web

import "strings"

var distanceWords = strings.NewReplacer(
	"great-circle (estimate)", "estimated from straight lines",
	"own-legs (estimate)", "as driven, and estimated for other trips",
	"euclidean", "straight lines on a grid",
	"matrix ", "from distance table ",
	"router ", "by road, from ",
)

// describeDistances rewords a list of sources, such as "great-circle (estimate), matrix 3", for the pages.
func describeDistances(sources string) string { return distanceWords.Replace(sources) }
