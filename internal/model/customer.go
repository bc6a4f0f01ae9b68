package model

import (
	"strings"
)

// Label names a customer or a location so that it can't be taken for another: "Greenway Foods (C1001)".
// It is the id alone where there is no other name.
func Label(id, name string) string {
	if name == "" || name == id {
		return id
	}
	return name + " (" + id + ")"
}

// Namesakes counts the customers or locations of one list that bear each name, in upper or lower case.
type Namesakes map[string]int

// Add counts a bearer of a name.
func (n Namesakes) Add(name string) { n[strings.ToLower(name)]++ }

// Distinct is the name alone, or its [Label] if another bears it too.
func (n Namesakes) Distinct(id, name string) string {
	if n[strings.ToLower(name)] > 1 {
		return Label(id, name)
	}
	return name
}

// AmbiguousCustomer is the error for a name that several customers have.
func AmbiguousCustomer(name string, ids []string) error {
	return Errorf(ErrInvalid, "%s are called %q; give one's id: %s", Counted(len(ids), "customer"), name, QuotedFew(ids))
}
