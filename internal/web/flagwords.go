package web

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// The readers of files name flags in their remedies, and a route keeps such texts as its warnings.
// A failed route or task keeps its reason as plain text too. So the pages reword them when they show them.

// quotedOrFlag matches a quoted text, which is the user's and stays as it is, or a flag with the word after it.
var quotedOrFlag = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|(^|[ (])--([a-z][a-z-]*)( LAT,LON| [\w-]+(?:=\w*)?)?`)

// wordsForPages are remedies that name something other than a flag of the import.
var wordsForPages = []struct {
	pattern *regexp.Regexp
	words   string
}{
	{regexp.MustCompile(`with: fairmile rates set .*`), "on the Rates page"},
	{regexp.MustCompile(`import it with --plan`), "press “Plan the routes” when you import it"},
	{regexp.MustCompile(`the setting timezone`), "the server's time zone"},
	{regexp.MustCompile(`(--column \w+=\w*) --column`), "$1 and --column"},
	{regexp.MustCompile(`; [^;\n]*: fairmile [a-z].*`), ""},
	{regexp.MustCompile(`within router\.max_snap_metres of`), "near"},
	{regexp.MustCompile(`raise (router\.max_snap_metres|the server's max_matrix_distance)`), "ask whoever runs Fairmile to allow a greater distance"},
	{regexp.MustCompile(`; (check|set) [^;\n]*router\.(url|engine)[^;\n]*`), "; ask whoever runs Fairmile to check its road server"},
}

// uploadLabels are the upload page's labels of the files that flags name.
var uploadLabels = map[string]string{
	"distances": "Distance table",
	"durations": "Driving time table",
	"solution":  "Planner's solution",
}

// withoutFlags rewords a message about a file, so that it names the import page's fields in place of flags.
func withoutFlags(message string) string {
	for _, phrase := range wordsForPages {
		message = phrase.pattern.ReplaceAllString(message, phrase.words)
	}
	return quotedOrFlag.ReplaceAllStringFunc(message, func(match string) string {
		parts := quotedOrFlag.FindStringSubmatch(match)
		before, flag, next := parts[1], parts[2], strings.TrimSpace(parts[3])
		words, tookNext := wordFlag(flag, next)
		switch {
		case words == "":
			return match
		case tookNext:
			return before + words
		}
		return before + words + parts[3]
	})
}

// wordFlag words a flag, and reports whether the next word was its value. The words are empty for an unknown flag.
func wordFlag(flag, next string) (words string, tookNext bool) {
	if flag == "column" {
		return wordColumn(next), true
	}
	if label, isFile := uploadLabels[flag]; isFile {
		return fmt.Sprintf("the upload field “%s”", label), false
	}
	name := strings.ReplaceAll(flag, "-", "_")
	i := slices.IndexFunc(importSettings, func(s importSetting) bool { return s.Name == name })
	if i < 0 {
		return "", false
	}
	setting := importSettings[i]
	words = fmt.Sprintf("the import setting “%s”", setting.Label)
	for _, option := range setting.Options {
		if option.Value == next {
			return fmt.Sprintf("%s at “%s”", words, option.Label), true
		}
	}
	switch {
	case next == "ID":
		return "its id in " + words, true
	case next == "LAT,LON":
		return "its latitude and longitude there", true
	case next != "" && strings.ContainsAny(next[:1], "0123456789"):
		return fmt.Sprintf("%s (%s)", words, next), true
	}
	return words, false
}

// wordColumn words the value of --column, such as route=HEADER.
func wordColumn(mapping string) string {
	name, header, _ := strings.Cut(mapping, "=")
	if name == "" || name == "NAME" {
		return "the import's column choices"
	}
	words := fmt.Sprintf("the column choice “%s”", columnLabel(name))
	switch header {
	case "HEADER":
		return words
	case "":
		return fmt.Sprintf("%s at “%s”", words, leaveOut)
	}
	return fmt.Sprintf("%s at “%s”", words, header)
}
