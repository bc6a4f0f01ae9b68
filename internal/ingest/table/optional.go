package table

import "fairmile/internal/ingest/source"

// IsReadable reports whether read meets no problem in any row of a column that the file can do without.
// If it meets one, a notice says that the column is left out, and why.
func (c *Column) IsReadable(read func(*Column, Row)) bool {
	trial := c.NewColumn(c.Index) // A column remembers what it has settled, and says so only once.
	problems := c.Rehearse(func() {
		for _, r := range c.Body {
			read(trial, r)
		}
	})
	if len(problems) == 0 {
		return true
	}
	first := problems[0]
	c.Notice(source.Spot{Row: first.Row, Column: c.Header, Value: first.Value}, "the column is left out, because %s", first.Message)
	return false
}
