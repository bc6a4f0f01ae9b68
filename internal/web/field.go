package web

// field is a labelled input for the shared template, filled in with what was last sent.
type field struct {
	Name, Label, Value string
	// Kind is an input's type. A number is typed as text, since browsers' own parsing depends on their language.
	Kind, Example string
	Options       []string
}

func newField(v view, kind, name, label, example string) field {
	return field{Name: name, Label: label, Value: v.Form.Get(name), Kind: kind, Example: example}
}

// newChoice is a field with options. blank is the label of the empty one.
func newChoice(v view, name, label, blank string, options []string) field {
	return field{Name: name, Label: label, Value: v.Form.Get(name), Example: blank, Options: options}
}
