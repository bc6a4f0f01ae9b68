package roads

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync/atomic"

	"fairmile/internal/model"
)

// Router asks one OSRM or Valhalla server. It is safe for concurrent use.
type Router struct {
	config RouterConfig
	name   string
	engine engine
	base   *url.URL
	client *http.Client
	// inFlight has a slot for each request that may be under way.
	inFlight chan struct{}
	// maxPairs starts as configured, and falls when the server refuses a block as too big.
	maxPairs atomic.Int64
}

// engine is the protocol of one kind of server.
type engine struct {
	// profile and maxPairs are the defaults.
	profile  string
	maxPairs int
	// service answers for a whole block.
	service
	// retry answers for one pair that service called unreachable. It is nil where that answer is final.
	retry *service
}

// service is one kind of request that a server takes.
type service struct {
	request func(c RouterConfig, b block) (request, error)
	// parse reads a JSON reply with status 200 or 400.
	parse func(body []byte, b block) (answer, error)
}

var engines = map[string]engine{
	"osrm": {
		profile:  "driving",
		maxPairs: 100 * 100,
		service:  service{osrmRequest, parseOSRM},
	},
	"valhalla": {
		profile:  "truck",
		maxPairs: 2500,
		service:  service{valhallaRequest, parseValhalla},
		retry:    &service{valhallaRouteRequest, parseValhallaRoute},
	},
}

// NewRouter checks the settings. It doesn't contact the server.
func NewRouter(c RouterConfig) (*Router, error) {
	if !c.Enabled() {
		return nil, model.Errorf(model.ErrInvalid, "no road server is configured; set router.engine and router.url")
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	// Validate has parsed it.
	base, _ := url.Parse(c.URL)
	e := engines[c.Engine]
	c = c.withDefaults(e)
	name, err := c.name()
	if err != nil {
		return nil, err
	}
	r := &Router{
		config:   c,
		name:     name,
		engine:   e,
		base:     base,
		client:   newClient(c),
		inFlight: make(chan struct{}, c.Concurrency),
	}
	r.maxPairs.Store(int64(c.MaxPairs))
	return r, nil
}

// Name identifies the router's answers by engine, profile, costing options and map, as in "osrm/driving/2026-10"
// or "valhalla/truck(height=4,weight=40)". It leaves the address out, so the server may move.
func (r *Router) Name() string { return r.name }

// errTooBig means that the server wants fewer pairs at a time.
var errTooBig = errors.New("it refuses the request as too big")

// pairError is a refusal that is due to some pair in a block, without saying which.
type pairError struct{ cause string }

func (e pairError) Error() string { return e.cause }

// fetch asks for one of a route's blocks, and hands over each part of the answer
// as it arrives. A refused block is halved, which either brings it within the
// server's limits or leads to the pair at fault.
func (r *Router) fetch(ctx context.Context, route model.Route, b block, deliver func([]model.Road) error) error {
	inHalves := func() error {
		first, second := b.halves()
		if err := r.fetch(ctx, route, first, deliver); err != nil {
			return err
		}
		return r.fetch(ctx, route, second, deliver)
	}
	switch {
	case b.trivial():
		return nil
	case b.pairs() > int(r.maxPairs.Load()):
		return inHalves()
	}

	a, err := r.ask(ctx, r.engine.service, b)
	_, dueToPair := errors.AsType[pairError](err)
	switch {
	case err == nil:
		if err := r.checkSnaps(route, a.snaps); err != nil {
			return err
		}
		return deliver(a.roads)
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ErrUnavailable):
		return err
	case errors.Is(err, errTooBig) && b.pairs() > 1:
		lowered := min(r.maxPairs.Load(), int64(b.pairs()-1))
		r.maxPairs.Store(lowered)
		return inHalves()
	case dueToPair && b.pairs() > 1:
		return inHalves()
	case dueToPair:
		from, to := b.from[0], b.to[0]
		problem := problemAt(route, to, "the road server can't go from %s to %s: %s", describe(from), describe(to), r.redact(err))
		return asError(problem)
	default:
		return model.Errorf(model.ErrInvalid, "the road server %s can't be used: %s", r.Name(), r.redact(err))
	}
}

// checkSnaps catches a position off the map, for which a server picks some far road and answers as usual.
func (r *Router) checkSnaps(route model.Route, snaps []snap) error {
	var problems []model.Problem
	reported := map[string]bool{}
	for _, s := range snaps {
		km := greatCircle(s.place.Position, s.road)
		if km*1000 > r.config.MaxSnapMetres && !reported[s.place.ID] {
			reported[s.place.ID] = true
			problems = append(problems, problemAt(route, s.place,
				"location %s is %.3f km from the nearest road on the server's map; "+
					"are lat and lon swapped? If it is right, raise router.max_snap_metres",
				describe(s.place), km))
		}
	}
	return asError(problems...)
}

func describe(place model.Location) string {
	return fmt.Sprintf("%q (lat %g, lon %g)", place.ID, place.Position.Y, place.Position.X)
}
