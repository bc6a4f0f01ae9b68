package vrp

import "slices"

// Where an order is, when it isn't on a route.
const (
	// leftOut orders are part of the state, and pay their penalty.
	leftOut = -1
	// loose orders are waiting to be inserted in this step.
	loose = -2
)

// noRoom is the room of an empty route, so that insertions pass it over.
const noRoom = -never

// state is the plan that a search stands on. A step changes it in place, and then commits or rolls back.
type state struct {
	*table
	routes []*route
	// routeOf has each order's index in routes, or leftOut or loose.
	routeOf []int32
	// room has what each route can still take in the main dimension. It is negative for one that is overloaded.
	room []int64
	// free counts each class's vehicles that have no route.
	free []int
	// left lists the orders that were left out at the last commit.
	left []node
	sums

	// changed has the routes that this step has checked out.
	changed routeSet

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
	// broken counts the broken routes.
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

// reset takes away all routes, and leaves every order loose.
func (s *state) reset(vehicles []int) {
	s.free = append(s.free[:0], vehicles...)
	s.spare = append(s.spare, s.routes...)
	s.routes = s.routes[:0]
	s.room = s.room[:0]
	s.left = s.left[:0]
	s.routeOf = resized(s.routeOf, len(s.members))
	for n := range s.routeOf {
		s.routeOf[n] = loose
	}
	s.sums = sums{}
	s.commit()
}

func (s *state) spareRoute() *route {
	if len(s.spare) == 0 {
		return s.blankRoute()
	}
	r := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return r
}

// reserve makes sure that so many routes can be in use without allocating.
func (s *state) reserve(routes int) {
	s.spare = slices.Grow(s.spare, max(0, routes-len(s.spare)))
	for len(s.spare)+len(s.routes) < routes {
		s.spare = append(s.spare, s.blankRoute())
	}
}

// blankRoute has room for all but very long routes, since it will stand in for many different ones.
func (t *table) blankRoute() *route {
	const visits = 56
	r := &route{visits: make([]visit, 0, visits), otherLoads: make([]int64, len(t.classes[0].otherCapacities))}
	if t.timed {
		r.times = make([]timing, 0, visits)
	}
	return r
}

// open adds an empty route, and returns its index. It takes a vehicle only once it has an order.
func (s *state) open(class int) int {
	r := s.spareRoute()
	r.class = class
	r.visits = append(r.visits[:0], visit{}, visit{})
	s.measure(r)
	s.routes = append(s.routes, r)
	s.room = append(s.room, noRoom)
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
	s.changed |= setOf(int32(index))
	if !s.touched(index) {
		s.edits = append(s.edits, edit{index, r})
		s.routes[index] = s.spareRoute()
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

func (s *state) noteRoom(index int) {
	r := s.routes[index]
	s.room[index] = noRoom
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
	s.listLeftOut()
	s.changed = 0
	s.edits = s.edits[:0]
	s.moves = s.moves[:0]
	s.committed = s.sums
	s.committedCount = len(s.routes)
	s.committedFree = append(s.committedFree[:0], s.free...)
}

func (s *state) listLeftOut() {
	s.left = slices.DeleteFunc(s.left, func(n node) bool { return s.routeOf[n] != leftOut })
	for _, m := range s.moves {
		if s.routeOf[m.order] == leftOut && !slices.Contains(s.left, m.order) {
			s.left = append(s.left, m.order)
		}
	}
}

func (s *state) dropEmptyRoutes() {
	for index := len(s.routes) - 1; index >= 0; index-- {
		if s.room[index] != noRoom {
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
	s.spare = append(s.spare, s.routes[s.committedCount:]...)
	s.routes = s.routes[:s.committedCount]
	s.room = s.room[:s.committedCount]
	for k := len(s.moves) - 1; k >= 0; k-- {
		s.routeOf[s.moves[k].order] = s.moves[k].from
	}
	s.changed = 0
	s.edits = s.edits[:0]
	s.moves = s.moves[:0]
	s.sums = s.committed
	copy(s.free, s.committedFree)
}
