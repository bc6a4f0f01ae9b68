package whatif

import (
	"errors"
	"fmt"

	"fairmile/internal/model"
)

// field is a part of a request: its path in JSON, such as add[2].route, and its label on a page.
type field struct{ path, label string }

// part returns a field within f.
func (f field) part(name, label string) field {
	return field{path: f.path + "." + name, label: f.label + ", " + label}
}

// invalidf says what is wrong with a field, after its name. An argument may be a [model.Wording].
func (f field) invalidf(format string, args ...any) error {
	name := model.Wording{Commands: f.path, Pages: f.label}
	return model.Errorf(model.ErrInvalid, "%s: %v", name, model.Errorf(model.ErrInvalid, format, args...))
}

// wrap puts the field's name before an error about invalid input, and leaves any other error as it is.
func (f field) wrap(err error) error {
	if errors.Is(err, model.ErrInvalid) {
		return f.invalidf("%v", err)
	}
	return err
}

func prospectField(i int, p Prospect) field {
	return field{path: fmt.Sprintf("add[%d] (%q)", i, p.Location), label: model.Label(p.Location, p.Name)}
}

func removeField(i int) field { return field{path: fmt.Sprintf("remove[%d]", i), label: "Lose"} }

func rescheduleField(i int, name string) field {
	return field{path: fmt.Sprintf("reschedule[%d].%s", i, name), label: "Reschedule"}
}

func windowField(i int) field {
	return field{path: fmt.Sprintf("windows[%d].id", i), label: "New window"}
}
