package web

import "regexp"

// optionalRemedies match the parts of a message that need a flag: first an alternative, and then a whole remedy.
var optionalRemedies = []*regexp.Regexp{
	regexp.MustCompile(`, or (?:[^;\n]* )?--[a-z][^;\n]*`),
	regexp.MustCompile(`; (?:[^;\n]* )?--[a-z][^;\n]*`),
}

// withoutOptions rewords a message about a file for a page that has no settings for reading it.
// What is left says what is wrong, which the reader can then correct in the file.
func withoutOptions(message string) string {
	for _, remedy := range optionalRemedies {
		message = remedy.ReplaceAllString(message, "")
	}
	return withoutFlags(message)
}
