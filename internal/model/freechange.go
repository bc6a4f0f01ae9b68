package model

import "slices"

// FreeChange names what differs between two versions of a route, as "windows and sizes", provided that no cost
// depends on any of it. It is empty if they differ in anything else, or not at all.
func FreeChange(was, is Route) string {
	if was.costed().Digest() != is.costed().Digest() {
		return ""
	}
	sameWindow := func(a, b Stop) bool { return a.Window == b.Window }
	sameSize := func(a, b Size) bool { return a.Dimension == b.Dimension && a.Amount.Equal(b.Amount) }
	sameSizes := func(a, b Stop) bool { return slices.EqualFunc(a.Sizes, b.Sizes, sameSize) }

	var changed []string
	if !slices.EqualFunc(was.Stops, is.Stops, sameWindow) {
		changed = append(changed, "windows")
	}
	if !slices.EqualFunc(was.Stops, is.Stops, sameSizes) {
		changed = append(changed, "sizes")
	}
	if was.Planned != is.Planned {
		changed = append(changed, "status ("+was.DrivenOrPlanned()+", now "+is.DrivenOrPlanned()+")")
	}
	return JoinWithAnd(changed)
}

// costed returns a copy of the route without what the route game ignores.
func (r Route) costed() Route {
	r.Planned = false
	return r.WithoutWindowsOrSizes()
}

// WithoutWindowsOrSizes returns a copy of the route whose stops have neither.
func (r Route) WithoutWindowsOrSizes() Route {
	r.Stops = slices.Clone(r.Stops)
	for i := range r.Stops {
		r.Stops[i].Window = Window{}
		r.Stops[i].Sizes = nil
	}
	return r
}
