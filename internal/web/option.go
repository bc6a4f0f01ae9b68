package web

// option is a choice in a list, whose label differs from what the form sends.
type option struct{ Value, Label string }

// optionGroup is some options under a heading.
type optionGroup struct {
	Label   string
	Options []option
}
