package demo

import (
	"math/rand/v2"
)

// Every name here is invented.
var (
	chains = []string{"Quillberry Market", "Tumblewick Stores", "Nimblefold Express", "Ottermint Coffee", "Brindlepip Bakers"}

	adjectives = []string{
		"Amber", "Bashful", "Brisk", "Candid", "Cobalt", "Dapper", "Drowsy", "Earnest", "Frugal", "Gallant", "Humming",
		"Indigo", "Jaunty", "Lanky", "Mellow", "Nimble", "Plucky", "Quizzical", "Russet", "Tidy", "Umber", "Wistful",
	}
	mascots = []string{
		"Abacus", "Avocet", "Bobbin", "Curlew", "Dormouse", "Gherkin", "Grayling", "Ladle", "Lapwing", "Marmot",
		"Medlar", "Newt", "Parsnip", "Pipit", "Quince", "Sextant", "Stoat", "Tapir", "Trivet", "Turnip",
	}
	trades = []string{"Bakery", "Cafe", "Deli", "Grocer", "Kitchen", "Larder", "Pantry", "Stores", "Tearoom"}
)

// shuffledNames lists a name for every pair of adjective and mascot, so that none repeats.
func shuffledNames(rng *rand.Rand) []string {
	var names []string
	for _, adjective := range adjectives {
		for _, mascot := range mascots {
			names = append(names, adjective+" "+mascot+" "+pick(rng, trades))
		}
	}
	rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names
}
