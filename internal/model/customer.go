package model

import (
	"fmt"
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

// QuotedFew quotes the first few of some ids, and counts the rest.
func QuotedFew(ids []string) string {
	const listed = 5
	var quoted []string
	for _, id := range ids[:min(len(ids), listed)] {
		quoted = append(quoted, fmt.Sprintf("%q", id))
	}
	if len(ids) > listed {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(ids)-listed))
	}
	return strings.Join(quoted, ", ")
}

// AmbiguousCustomer is the error for a name that several customers have.
func AmbiguousCustomer(name string, ids []string) error {
	return Errorf(ErrInvalid, "%s are called %q; give one's id: %s", Counted(len(ids), "customer"), name, QuotedFew(ids))
}
