package plan

// Legs holds the leg between every two of a route's places, indexed like
// [Route.Places]. Legs that no trip could use are left zero.
type Legs [][]Leg
