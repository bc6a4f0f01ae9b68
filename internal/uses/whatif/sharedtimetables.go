package whatif

import "sync"

// sharedTimetables keeps stored routes once they are solved and timed, so that the drafts of a ranking needn't each do that again.
// A nil one keeps nothing.
type sharedTimetables struct {
	mu     sync.Mutex
	routes map[*draftRoute]solvedRoute
}

func newSharedTimetables() *sharedTimetables {
	return &sharedTimetables{routes: map[*draftRoute]solvedRoute{}}
}

func (s *sharedTimetables) load(r *draftRoute) (solvedRoute, bool) {
	if s == nil || !r.asStored {
		return solvedRoute{}, false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	solved, ok := s.routes[r]
	return solved, ok
}

func (s *sharedTimetables) store(r *draftRoute, solved solvedRoute) {
	if s == nil || !r.asStored {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.routes[r] = solved
}
