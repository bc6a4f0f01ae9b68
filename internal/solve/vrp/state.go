package vrp

import "slices"

// Where an order is, when it isn't on a route.
const (
	// leftOut orders are part of the state, and pay their penalty.
	leftOut = -1
	// loose orders are waiting to be inserted in this step, or aren't being planned at all.
	loose = -2
)

// state is the plan that a search stands on. A step changes it in place, and then commits or rolls back.
type state struct {
	*table
	// orders are those of the table that are being planned.
	orders []node
	routes []*route
	// routeOf has each order's index in routes, or leftOut or loose.
	routeOf []int32
	// room has what each route can still take in the main dimension. It is negative for one that is overloaded.
	room []int64
	// free counts each class's vehicles that have no route.
	free []int
	left []node
	sums

	// What a rollback restores.
	committed      sums
	committedCount int
	committedFree  []int
	edits          []edit
	moves          []move

	// spare routes are reused, so that a step allocates nothing.
	spare []*route
}

// sums are what a state is judged by.
type sums struct {
	// cost includes the penalties of the orders that are left out.
	cost     int64
	overload int64
	// broken counts the routes that are.
	broken int
}

// edit keeps a route as it was before this step.
type edit struct {
	index    int
	original *route
}

// move keeps where an order was before it was moved in this step.
type move struct {
	order node
	from  int32
}

// reset empties the state for some orders of its table, all of which are then loose.
func (s *state) reset(orders []node, vehicles []int) {
	s.orders = append(s.orders[:0], orders...)
	s.free = append(s.free[:0], vehicles...)
	s.spare = append(s.spare, s.routes...)
	s.routes = s.routes[:0]
	s.room = s.room[:0]
	s.left = s.left[:0]
	s.routeOf = slices.Grow(s.routeOf[:0], len(s.members))[:len(s.members)]
	for n := range s.routeOf {
		s.routeOf[n] = loose
	}
	s.sums = sums{}
	s.commit()
}

func (s *state) newRoute() *route {
	if len(s.spare) == 0 {
		return &route{otherLoads: make([]int64, len(s.classes[0].otherCapacities))}
	}
	r := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return r
}

// open adds an empty route, and returns its index. It takes a vehicle only once it has an order.
func (s *state) open(class int) int {
	r := s.newRoute()
	r.class = class
	r.visits = append(r.visits[:0], visit{}, visit{})
	s.measure(r)
	s.routes = append(s.routes, r)
	s.room = append(s.room, -never)
	return len(s.routes) - 1
}

// touched reports whether this step has changed or opened a route.
func (s *state) touched(index int) bool {
	for _, e := range s.edits {
		if e.index == index {
			return true
		}
	}
	return index >= s.committedCount
}

// checkOut returns a route to be changed, and takes it out of the sums until checkIn.
func (s *state) checkOut(index int) *route {
	r := s.routes[index]
	if !s.touched(index) {
		s.edits = append(s.edits, edit{index, r})
		s.routes[index] = s.newRoute()
		s.routes[index].copyFrom(r)
		r = s.routes[index]
	}
	if r.len() > 0 {
		s.free[r.class]++
		s.cost -= r.cost
		s.overload -= max(0, -s.room[index])
	}
	if r.broken {
		s.broken--
	}
	return r
}

// checkIn takes back a route that has been changed and measured.
func (s *state) checkIn(index int) {
	r := s.routes[index]
	s.noteRoom(index)
	if r.len() > 0 {
		s.free[r.class]--
		s.cost += r.cost
		s.overload += max(0, -s.room[index])
	}
	if r.broken {
		s.broken++
	}
}

// noteRoom gives an empty route no room, so that an insertion passes it over.
func (s *state) noteRoom(index int) {
	r := s.routes[index]
	s.room[index] = -never
	if r.len() > 0 {
		s.room[index] = s.classes[r.class].capacity - r.load
	}
}

// assign records where an order now is.
func (s *state) assign(n node, to int) {
	from := s.routeOf[n]
	s.moves = append(s.moves, move{n, from})
	s.routeOf[n] = int32(to)
	if from == leftOut {
		s.cost -= s.nodes[n].penalty
	}
	if to == leftOut {
		s.cost += s.nodes[n].penalty
	}
}

// commit makes the step's changes last.
func (s *state) commit() {
	for _, e := range s.edits {
		s.spare = append(s.spare, e.original)
	}
	s.dropEmptyRoutes()
	s.left = slices.DeleteFunc(s.left, func(n node) bool { return s.routeOf[n] != leftOut })
	for _, m := range s.moves {
		if s.routeOf[m.order] == leftOut && !slices.Contains(s.left, m.order) {
			s.left = append(s.left, m.order)
		}
	}
	s.edits = s.edits[:0]
	s.moves = s.moves[:0]
	s.committed = s.sums
	s.committedCount = len(s.routes)
	s.committedFree = append(s.committedFree[:0], s.free...)
}

func (s *state) dropEmptyRoutes() {
	for index := len(s.routes) - 1; index >= 0; index-- {
		if s.room[index] != -never {
			continue
		}
		last := len(s.routes) - 1
		s.spare = append(s.spare, s.routes[index])
		for _, v := range s.routes[last].orders() {
			s.routeOf[v.node] = int32(index)
		}
		s.routes[index] = s.routes[last]
		s.room[index] = s.room[last]
		s.routes = s.routes[:last]
		s.room = s.room[:last]
	}
}

// rollBack undoes the step.
func (s *state) rollBack() {
	for _, e := range s.edits {
		s.spare = append(s.spare, s.routes[e.index])
		s.routes[e.index] = e.original
		s.noteRoom(e.index)
	}
	for _, opened := range s.routes[s.committedCount:] {
		s.spare = append(s.spare, opened)
	}
	s.routes = s.routes[:s.committedCount]
	s.room = s.room[:s.committedCount]
	for k := len(s.moves) - 1; k >= 0; k-- {
		s.routeOf[s.moves[k].order] = s.moves[k].from
	}
	s.edits = s.edits[:0]
	s.moves = s.moves[:0]
	s.sums = s.committed
	copy(s.free, s.committedFree)
}
