package alloc

// MaxExactStops is the most stops that the subset table takes.
const MaxExactStops = 25

// Resources say what a method may use. They never change a result.
type Resources struct {
	Threads int
}
