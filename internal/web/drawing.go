package web

import "fairmile/internal/model"

// drawing is what static/map.js draws. Coordinates are [y, x], as Leaflet takes them.
type drawing struct {
	Label  string            `json:"label"`
	Planar bool              `json:"planar"`
	Tiles  Tiles             `json:"tiles"`
	Lines  []drawnLine       `json:"lines"`
	Marks  []mark            `json:"marks"`
	Grids  map[string]string `json:"grids,omitempty"`
	// Pick makes a click fill in the form's position and send it.
	Pick bool `json:"pick"`

	frame model.Frame
}

type drawnLine struct {
	Points [][2]float64 `json:"points"`
	// Kind is driven, cheapest or faint. Each has its own dashes as well as its own colour.
	Kind string `json:"kind"`
}

type mark struct {
	At [2]float64 `json:"at"`
	// Kind is depot, stop, own or prospect. Each has its own shape or size.
	Kind  string `json:"kind"`
	Title string `json:"title"`
	// Text, if any, is written on the mark.
	Text string `json:"text,omitempty"`
}

func (s *site) newDrawing(label string) *drawing {
	return &drawing{Label: label, Tiles: s.tiles, Lines: []drawnLine{}, Marks: []mark{}}
}

// at converts a position, and reports false if it is unknown or of another frame than the first.
func (d *drawing) at(p model.Position) ([2]float64, bool) {
	if d.frame == "" {
		d.frame = p.Frame
		d.Planar = p.Frame == model.Planar
	}
	return [2]float64{p.Y, p.X}, p.Known() && p.Frame == d.frame
}

func (d *drawing) mark(p model.Position, kind, title, text string) {
	if at, ok := d.at(p); ok {
		d.Marks = append(d.Marks, mark{at, kind, title, text})
	}
}

func (d *drawing) line(kind string, places []model.Location) {
	line := drawnLine{Kind: kind}
	for _, place := range places {
		if at, ok := d.at(place.Position); ok {
			line.Points = append(line.Points, at)
		}
	}
	if len(line.Points) > 1 {
		d.Lines = append(d.Lines, line)
	}
}

// Drawn reports whether there is anything to draw.
func (d *drawing) Drawn() bool { return len(d.Marks) > 0 }
