package web

import "fairmile/internal/model"

// mapView is what static/map.js draws.
type mapView struct {
	Label  string    `json:"label"`
	Planar bool      `json:"planar"`
	Tiles  Tiles     `json:"tiles"`
	Lines  []mapLine `json:"lines"`
	Marks  []mapMark `json:"marks"`
	// Grids has the URL of each depot's grid of estimated costs.
	Grids map[string]string `json:"grids,omitempty"`
	// Pick makes a click fill in the form's position and send it.
	Pick bool `json:"pick"`

	// frame is that of the first position added. Positions in another frame are left out.
	frame model.Frame
}

// mapPoint is [y, x], as Leaflet takes it.
type mapPoint [2]float64

type mapLine struct {
	Points []mapPoint `json:"points"`
	Kind   lineKind   `json:"kind"`
	// Colour, from 1 to routeColours, tells a plan's routes apart. 0 keeps the kind's own.
	Colour int `json:"colour,omitempty"`
}

// routeColours is how many colours static/site.css has for routes.
const routeColours = 8

// lineKind gives a line its own dashes as well as its own colour.
type lineKind string

const (
	drivenLine   lineKind = "driven"
	cheapestLine lineKind = "cheapest"
	plannedLine  lineKind = "planned"
	faintLine    lineKind = "faint"
	// faintPlanLine is a stored route that was planned, among others in the background.
	faintPlanLine lineKind = "faintPlan"
	// boldPlanLine is one that stands out from them.
	boldPlanLine lineKind = "boldPlan"
)

// backgroundLine is the kind of line for one of many stored routes.
func backgroundLine(planned bool) lineKind {
	if planned {
		return faintPlanLine
	}
	return faintLine
}

// foregroundLine is the kind of line for a stored route that stands out from the others.
func foregroundLine(planned bool) lineKind {
	if planned {
		return boldPlanLine
	}
	return drivenLine
}

type mapMark struct {
	At    mapPoint `json:"at"`
	Kind  markKind `json:"kind"`
	Title string   `json:"title"`
	// Text, if any, is written on the mark.
	Text string `json:"text,omitempty"`
	// Colour is as in mapLine.
	Colour int `json:"colour,omitempty"`
}

// markKind gives a mark its own shape or size.
type markKind string

const (
	depotMark    markKind = "depot"
	stopMark     markKind = "stop"
	customerMark markKind = "own"
	prospectMark markKind = "prospect"
	dotMark      markKind = "dot"
	unservedMark markKind = "unserved"
)

func (s *site) newMap(label string) *mapView {
	return &mapView{Label: label, Tiles: s.tiles, Lines: []mapLine{}, Marks: []mapMark{}}
}

// point converts a position. It reports false if the position is unknown, or is not in the map's frame.
func (m *mapView) point(p model.Position) (mapPoint, bool) {
	if m.frame == "" {
		m.frame = p.Frame
		m.Planar = p.Frame == model.Planar
	}
	return mapPoint{p.Y, p.X}, p.Known() && p.Frame == m.frame
}

func (m *mapView) addMark(kind markKind, p model.Position, title, text string) {
	m.add(mapMark{Kind: kind, Title: title, Text: text}, p)
}

// add puts a mark at a position, if the map can show that.
func (m *mapView) add(mark mapMark, p model.Position) {
	if at, ok := m.point(p); ok {
		mark.At = at
		m.Marks = append(m.Marks, mark)
	}
}

func (m *mapView) addDepot(id string, p model.Position) { m.addMark(depotMark, p, "Depot "+id, "") }

func (m *mapView) addLine(kind lineKind, places []model.Location) {
	positions := make([]model.Position, len(places))
	for i, place := range places {
		positions[i] = place.Position
	}
	m.trace(mapLine{Kind: kind}, positions)
}

// trace draws a line through those of some positions that the map can show.
func (m *mapView) trace(line mapLine, positions []model.Position) {
	for _, position := range positions {
		if at, ok := m.point(position); ok {
			line.Points = append(line.Points, at)
		}
	}
	if len(line.Points) > 1 {
		m.Lines = append(m.Lines, line)
	}
}

// Drawn reports whether there is anything to draw.
func (m *mapView) Drawn() bool { return len(m.Marks) > 0 }
