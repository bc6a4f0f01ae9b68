package ingest

import "fairmile/internal/plan"

func (r *reading) matrix(distances File, _ *File) *plan.Matrix {
	doc := r.open(distances)
	if doc == nil {
		return nil
	}
	t := doc.table([]field{fieldFrom, fieldTo, fieldDistance})
	if t == nil {
		return nil
	}
	m := &plan.Matrix{Name: distances.Name}
	set := func(from, to string, c *column, r row) {
		if km, ok := c.float(r); ok && km < 0 {
			t.problem(c.spot(r), "a distance can't be negative")
		} else if ok {
			m.Set(from, to, plan.Untimed(km))
		}
	}
	for _, r := range t.body {
		if from, to := t.columns[fieldFrom], t.columns[fieldTo]; from != nil && to != nil {
			set(from.id(r), to.id(r), t.columns[fieldDistance], r)
			continue
		}
		for j, label := range t.rows[0].cells[1:] {
			set(r.at(0).text, label.text, &column{t, j + 1, label.text}, r)
		}
	}
	return m
}
