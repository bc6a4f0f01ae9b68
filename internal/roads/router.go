package roads

import (
	"context"
	"errors"

	"fairmile/internal/plan"
)

// ErrUnavailable means that the road server is down or busy, so trying later may work.
var ErrUnavailable = errors.New("the road server is unavailable")

type engine struct {
	profile  string
	maxPairs int
}

var engines = map[string]engine{"osrm": {"driving", 10000}, "valhalla": {"truck", 2500}}

// Router asks one OSRM or Valhalla server. It is safe for concurrent use.
type Router struct {
	config RouterConfig
}

// NewRouter checks the settings. It doesn't contact the server.
func NewRouter(c RouterConfig) (*Router, error) {
	if !c.Enabled() {
		return nil, plan.Errorf(plan.ErrInvalid, "no road server is configured; set router.engine and router.url")
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return &Router{config: c.withDefaults(engines[c.Engine])}, nil
}

// Name identifies the router's answers by engine, profile and map, as in
// "osrm/driving/2026-10". It leaves the address out, so the server may move.
func (r *Router) Name() string {
	name := r.config.Engine + "/" + r.config.Profile
	if r.config.Map != "" {
		name += "/" + r.config.Map
	}
	return name
}

func (r Resolver) fillFromRouter(context.Context, *table, string) error {
	return plan.Errorf(plan.ErrInvalid, "road servers can't be asked yet")
}
