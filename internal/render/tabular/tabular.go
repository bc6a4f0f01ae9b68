// Package tabular prints a slice of structs as CSV or as a table for the
// terminal. Columns take their names from the json tags, so that every format
// says the same; the tag table:"-" keeps one out of the narrower table.
package tabular

import (
	"cmp"
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

type column struct {
	name string
	path []int
	// minor columns are left out of a table.
	minor bool
	// numeric columns hold nothing that a user wrote.
	numeric bool
}

var (
	textMarshaler = reflect.TypeFor[encoding.TextMarshaler]()
	numericTypes  = []reflect.Type{reflect.TypeFor[model.Amount](), reflect.TypeFor[decimal.Decimal]()}
)

// columnsOf flattens a struct type. A nested struct's columns carry its name as a prefix.
func columnsOf(t reflect.Type, parent column) []column {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	var columns []column
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if !field.IsExported() || name == "-" {
			continue
		}
		c := column{name: parent.name + name, path: slices.Concat(parent.path, field.Index), minor: parent.minor || field.Tag.Get("table") == "-"}
		inner := field.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		switch {
		case inner.Kind() == reflect.Slice && isRecord(inner.Elem()): // has no one cell
		case isRecord(inner):
			if !field.Anonymous {
				c.name += "_"
			}
			for _, nested := range columnsOf(inner, c) {
				// As in JSON, a field hides an embedded one of the same name.
				if !slices.ContainsFunc(columns, func(outer column) bool { return outer.name == nested.name }) {
					columns = append(columns, nested)
				}
			}
		default:
			zero := reflect.Zero(inner)
			c.numeric = zero.CanInt() || zero.CanUint() || zero.CanFloat() || slices.Contains(numericTypes, inner)
			columns = append(columns, c)
		}
	}
	return columns
}

func isRecord(t reflect.Type) bool { return t.Kind() == reflect.Struct && !t.Implements(textMarshaler) }

// cell formats a row's value in the column, briefly for people or in full for programs.
func (c column) cell(row reflect.Value, brief bool) string {
	value, err := reflect.Indirect(row).FieldByIndexErr(c.path)
	if err != nil { // a struct on the way is absent
		return ""
	}
	return format(value, brief)
}

func format(v reflect.Value, brief bool) string {
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			return ""
		}
		return format(v.Elem(), brief)
	case reflect.Slice:
		if v.Type().Elem().Kind() == reflect.Uint8 { // raw JSON
			return string(v.Bytes())
		}
		items := make([]string, v.Len())
		for i := range items {
			items[i] = format(v.Index(i), brief)
		}
		return strings.Join(items, "; ")
	case reflect.Map:
		var items []string
		for key, value := range v.Seq2() {
			items = append(items, format(key, brief)+"="+format(value, brief))
		}
		slices.Sort(items)
		return strings.Join(items, "; ")
	}
	switch value := v.Interface().(type) {
	case float64:
		if brief {
			return briefFloat(value)
		}
		return strconv.FormatFloat(value, 'f', -1, 64)
	case time.Time:
		if brief {
			return value.Local().Format(time.DateTime)
		}
		return value.UTC().Format(time.RFC3339)
	case bool:
		if brief && value {
			return "yes"
		} else if brief {
			return "no"
		}
	}
	return fmt.Sprint(v.Interface())
}

func briefFloat(x float64) string {
	return cmp.Or(strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 4, 64), "0"), "."), "0")
}
