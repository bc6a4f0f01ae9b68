package model

import (
	"strconv"
	"strings"
)

// Counted writes "1 route" or "2,000 routes".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Rounded(float64(n)) + " " + noun + "s"
}

// JoinWithAnd writes "a, b and c".
func JoinWithAnd(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Few names up to four items in a sentence. Of more, it writes "a, b, c and 5 others".
func Few(items []string) string {
	const most = 4
	if len(items) <= most {
		return JoinWithAnd(items)
	}
	named, rest := items[:most-1], items[most-1:]
	return strings.Join(named, ", ") + " and " + Counted(len(rest), "other")
}

// ListFirst quotes the first of some items, and counts the rest: "a, b and 5 more".
func ListFirst(items []string, most int, quote func(string) string) string {
	var quoted []string
	for _, item := range items[:min(len(items), most)] {
		quoted = append(quoted, quote(item))
	}
	text := strings.Join(quoted, ", ")
	if rest := len(items) - len(quoted); rest > 0 {
		text += " and " + Rounded(float64(rest)) + " more"
	}
	return text
}

// QuotedFew is [ListFirst] for ids.
func QuotedFew(ids []string) string {
	const most = 5
	return ListFirst(ids, most, strconv.Quote)
}
