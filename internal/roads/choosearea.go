package roads

import (
	"slices"

	"fairmile/internal/model"
)

// BindArea sets an area's source by the rules for a route, and returns its matrix if it has one.
// A stop that a source can't locate is left unserved, so here that doesn't rule the source out.
func (c Chooser) BindArea(area *Area) (*model.Matrix, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	if c.Given.Matrix != nil {
		area.Source = c.Given.source()
		return c.Given.Matrix, nil
	}
	if area.Source.Kind != "" { // the file's format dictates it
		return nil, nil
	}

	lacksPosition := func(l model.Location) bool { return !l.Position.Known() }
	positioned := slices.DeleteFunc(slices.Clone(area.Stops), lacksPosition)
	if slices.ContainsFunc(area.Depots, lacksPosition) {
		positioned = nil
	}
	stored, known, complete := c.bestStoredFor(*area)
	servesMore := known > len(positioned) || (known == len(positioned) && complete)
	if stored.Matrix != nil && (servesMore || c.Prefer == OnlyMatrix) {
		area.Source = stored.source()
		return stored.Matrix, nil
	}
	if c.Prefer == OnlyMatrix {
		return nil, asError(model.Problem{File: area.File, Message: "no stored matrix knows its depots and orders; give one with --distances"})
	}
	area.Source = c.byPosition(area.Depots)
	return nil, nil
}

// bestStoredFor finds the matrix that knows the depots and the most stops. Of several,
// it takes the newest with every leg among those, or failing that the newest.
func (c Chooser) bestStoredFor(area Area) (best StoredMatrix, known int, complete bool) {
	if !c.Prefer.allows(OnlyMatrix) {
		return StoredMatrix{}, 0, false
	}
	for _, m := range c.Stored {
		isUnknown := func(l model.Location) bool { return !m.Matrix.Has(l.ID) }
		stops := slices.DeleteFunc(slices.Clone(area.Stops), isUnknown)
		if len(stops) == 0 || len(stops) < known || slices.ContainsFunc(area.Depots, isUnknown) {
			continue
		}
		hasAll := hasEveryLeg(m.Matrix, slices.Concat(area.Depots, stops))
		if len(stops) > known || (hasAll && !complete) {
			best = m
			known = len(stops)
			complete = hasAll
		}
	}
	return best, known, complete
}

func hasEveryLeg(m *model.Matrix, places []model.Location) bool {
	for _, from := range places {
		for _, to := range places {
			if _, ok := m.Leg(from.ID, to.ID); !ok {
				return false
			}
		}
	}
	return true
}
