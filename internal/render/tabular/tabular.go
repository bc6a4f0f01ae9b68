// Package tabular prints a slice of structs as CSV or as a table for the
// terminal. Columns take their names from the json tags, so that every format
// says the same; the tag table:"-" keeps one out of the narrower table,
// and table:"if-set" does so unless a row's value is other than zero.
// The tag csv:"last" puts a field's columns after all others, so that an
// embedded struct can grow without shifting the columns that follow it.
package tabular

import (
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
	// path leads from a row to the column's field, as [reflect.Value.FieldByIndex] takes it.
	path []int
	// minor columns are left out of a table.
	minor bool
	// ifSet columns are left out of a table whose rows all have the zero value.
	ifSet bool
	// last columns follow all others.
	last bool
	// numeric columns are set flush right. They hold no text, so they need no guard against formulas.
	numeric bool
}

var (
	textMarshaler = reflect.TypeFor[encoding.TextMarshaler]()
	numericTypes  = []reflect.Type{reflect.TypeFor[model.Amount](), reflect.TypeFor[decimal.Decimal]()}
)

// columnsOf flattens a struct type. A nested struct's columns carry its name as a prefix.
func columnsOf(t reflect.Type, parent column) []column {
	var columns []column
	for field := range dereference(t).Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if !field.IsExported() || name == "-" {
			continue
		}
		c := column{
			name:  parent.name + name,
			path:  slices.Concat(parent.path, field.Index),
			minor: parent.minor || field.Tag.Get("table") == "-",
			ifSet: field.Tag.Get("table") == "if-set",
			last:  parent.last || field.Tag.Get("csv") == "last",
		}
		fieldType := dereference(field.Type)
		switch {
		case fieldType.Kind() == reflect.Slice && isRecord(fieldType.Elem()):
			// A list of records doesn't fit in one cell, so it is left out.
		case isRecord(fieldType):
			if !field.Anonymous {
				c.name += "_"
			}
			columns = appendUnhidden(columns, columnsOf(fieldType, c))
		default:
			c.numeric = isNumeric(fieldType)
			columns = append(columns, c)
		}
	}
	return withLastAtTheEnd(columns)
}

func withLastAtTheEnd(columns []column) []column {
	var first, last []column
	for _, c := range columns {
		if c.last {
			last = append(last, c)
		} else {
			first = append(first, c)
		}
	}
	return append(first, last...)
}

// appendUnhidden appends nested columns. As in JSON, a field hides an embedded one of the same name.
func appendUnhidden(columns, nested []column) []column {
	for _, c := range nested {
		hidden := slices.ContainsFunc(columns, func(outer column) bool { return outer.name == c.name })
		if !hidden {
			columns = append(columns, c)
		}
	}
	return columns
}

func dereference(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func isNumeric(t reflect.Type) bool {
	zero := reflect.Zero(t)
	return zero.CanInt() || zero.CanUint() || zero.CanFloat() || slices.Contains(numericTypes, t)
}

// isRecord reports whether a type is a struct of several values, unlike a date or a decimal.
func isRecord(t reflect.Type) bool { return t.Kind() == reflect.Struct && !t.Implements(textMarshaler) }

// cell formats a row's value in the column, briefly for people or in full for programs.
func (c column) cell(row reflect.Value, brief bool) string {
	value, err := reflect.Indirect(row).FieldByIndexErr(c.path)
	if err != nil { // a struct on the way is absent
		return ""
	}
	return format(value, brief)
}

// isSetIn reports whether a row's value in the column is other than zero.
func (c column) isSetIn(row reflect.Value) bool {
	value, err := reflect.Indirect(row).FieldByIndexErr(c.path)
	return err == nil && !value.IsZero()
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
	if brief {
		return formatBriefly(v.Interface())
	}
	return formatInFull(v.Interface())
}

func formatInFull(value any) string {
	switch value := value.(type) {
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case time.Time:
		return value.UTC().Format(time.RFC3339)
	}
	return fmt.Sprint(value)
}

func formatBriefly(value any) string {
	switch value := value.(type) {
	case float64:
		text := strconv.FormatFloat(value, 'f', 4, 64)
		text = strings.TrimRight(text, "0")
		return strings.TrimSuffix(text, ".")
	case time.Time:
		return value.Local().Format(time.DateTime)
	case bool:
		if value {
			return "yes"
		}
		return "no"
	}
	return fmt.Sprint(value)
}
