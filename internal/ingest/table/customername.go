package table

import (
	"slices"

	"fairmile/internal/ingest/source"
	"fairmile/internal/ingest/value"
)

// FieldCustomerName is what a customer is called, where another column gives its number.
// It is not among the synonyms, because a column with one of its headers is the customer itself if there is no other.
const FieldCustomerName Field = "customer_name"

// customerNameHeaders lists the headers of FieldCustomerName, the surest first.
var customerNameHeaders = []string{
	"customer name", "client name", "account name", "sold to name", "kundenname", "nom client", "nombre cliente", "klantnaam",
	"client", "kunde", "cliente", "klant", "kund", "klient", "odbiorca",
}

// findCustomerName looks for the customers' names beside the column that identifies them.
func (t *Table) findCustomerName(l Layout) {
	customers := t.Columns[FieldCustomer]
	if customers == nil || t.IsMapped(FieldCustomerName) || !slices.Contains(l.Fields, FieldCustomerName) {
		return
	}
	for _, header := range customerNameHeaders {
		if i := indexOfHeader(t.Header, header); i >= 0 && i != customers.Index {
			names := t.NewColumn(i)
			if names.Header == string(FieldCustomerName) || names.IsReadable(func(c *Column, r Row) { c.Name(r) }) {
				t.Columns[FieldCustomerName] = names
			}
			return
		}
	}
}

// CustomerNames maps each customer's id to the name that most of its rows give. It is nil if the table has no such column.
// A customer whose rows don't agree gets no name, since those are probably the names of its branches.
func (t *Table) CustomerNames() map[string]string {
	ids, texts := t.Columns[FieldCustomer], t.Columns[FieldCustomerName]
	if ids == nil || texts == nil || t.Failed() {
		return nil
	}
	type naming struct{ id, name string }
	rowsWith := map[naming]int{}
	rowsOf := map[string]int{}
	for _, r := range t.Body {
		t.Checkpoint()
		if n := (naming{ids.OptionalID(r), texts.Name(r)}); n.id != "" && n.name != "" {
			rowsWith[n]++
			rowsOf[n.id]++
		}
	}
	names := make(map[string]string, len(rowsOf))
	for n, rows := range rowsWith {
		if 2*rows > rowsOf[n.id] {
			names[n.id] = n.name
		}
	}

	var unnamed []string
	for id := range rowsOf {
		switch names[id] {
		case "":
			unnamed = append(unnamed, id)
		case id:
			delete(names, id)
		}
	}
	if len(unnamed) > 0 {
		slices.Sort(unnamed)
		t.Notice(source.Spot{Column: texts.Header}, "no name was kept for %s, whose rows give different ones", value.Quoted(unnamed))
	}
	return names
}
