package roads

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"time"

	"fairmile/internal/model"
)

// RouterConfig is the [router] table of the settings. A zero field takes its default.
type RouterConfig struct {
	// Engine is "osrm" or "valhalla". Without one there is no road server.
	Engine string `koanf:"engine"`
	// URL is the server's base address. A user and password in it are sent as
	// basic authentication, and a query, such as an API key, goes with every request.
	URL string `koanf:"url"`
	// Profile is OSRM's profile (default "driving") or Valhalla's costing (default "truck").
	Profile string `koanf:"profile"`
	// CostingOptions describe the vehicle to Valhalla.
	CostingOptions CostingOptions `koanf:"costing_options"`
	// Map labels the server's map data. Change it when the data changes, or
	// the answers stored from the old map go on being used.
	Map string `koanf:"map"`
	// MaxPairs bounds sources × destinations in a request. The default is the
	// engine's own: 10,000 for OSRM, 2,500 for Valhalla. Too high a value costs refused requests.
	MaxPairs int `koanf:"max_pairs"`
	// MaxSnapMetres is how far a position may lie from the road that the server
	// puts it on. The default is 1,000. Too high a value lets a wrong position pass.
	MaxSnapMetres float64 `koanf:"max_snap_metres"`
	// Timeout bounds one request. The default is a minute.
	Timeout time.Duration `koanf:"timeout"`
	// Attempts is how often a request is tried while the server is down or busy. The default is 4.
	Attempts int `koanf:"attempts"`
	// Backoff is the wait before the second attempt, and doubles after it. The default is 500 ms.
	Backoff time.Duration `koanf:"backoff"`
	// Concurrency bounds this process's requests in flight. The default is 4.
	Concurrency int `koanf:"concurrency"`
}

// Enabled reports whether the settings name a road server at all.
func (c RouterConfig) Enabled() bool { return c.Engine != "" || c.URL != "" }

var profilePattern = regexp.MustCompile(`^[A-Za-z0-9_-]*$`)

// Validate refuses settings that can't work. Settings that name no server are valid.
func (c RouterConfig) Validate() error {
	if !c.Enabled() {
		return nil
	}
	var faults []error
	if _, ok := engines[c.Engine]; !ok {
		faults = append(faults, fmt.Errorf(`router.engine is %q; it must be "osrm" or "valhalla"`, c.Engine))
	}
	// The message quotes neither the address nor the parser's error, since either may hold a password.
	if !isHTTPAddress(c.URL) {
		faults = append(faults, errors.New("router.url must be an address such as http://localhost:5000"))
	}
	if !profilePattern.MatchString(c.Profile) {
		faults = append(faults, fmt.Errorf("router.profile is %q; it may hold only letters, digits, - and _", c.Profile))
	}
	if c.Engine == "osrm" && c.CostingOptions.isSet() {
		faults = append(faults, errors.New("router.costing_options is for Valhalla; "+
			"remove it, and give OSRM the vehicle in the profile that prepares its data"))
	}
	faults = append(faults, c.CostingOptions.faults()...)
	for _, limit := range []struct {
		name string
		ok   bool
	}{
		{"max_pairs", c.MaxPairs >= 0},
		{"max_snap_metres", c.MaxSnapMetres >= 0},
		{"attempts", c.Attempts >= 0},
		{"concurrency", c.Concurrency >= 0},
	} {
		if !limit.ok {
			faults = append(faults, fmt.Errorf("router.%s can't be negative", limit.name))
		}
	}
	// A bare number in the settings would be read as nanoseconds.
	if c.Timeout != 0 && c.Timeout < time.Millisecond {
		faults = append(faults, errors.New(`router.timeout must be a positive time with its unit, such as "30s"`))
	}
	if c.Backoff != 0 && c.Backoff < time.Millisecond {
		faults = append(faults, errors.New(`router.backoff must be a positive time with its unit, such as "500ms"`))
	}
	if len(faults) > 0 {
		return model.Errorf(model.ErrInvalid, "%w", errors.Join(faults...))
	}
	return nil
}

func isHTTPAddress(address string) bool {
	u, err := url.Parse(address)
	if err != nil {
		return false
	}
	return (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != ""
}

// name is made of every setting that decides what the server answers.
func (c RouterConfig) name() (string, error) {
	name := c.Engine + "/" + c.Profile
	if c.CostingOptions.isSet() {
		label, err := c.CostingOptions.label()
		if err != nil {
			return "", err
		}
		name += "(" + label + ")"
	}
	if c.Map != "" {
		name += "/" + c.Map
	}
	return name, nil
}

func (c RouterConfig) withDefaults(e engine) RouterConfig {
	c.Profile = cmp.Or(c.Profile, e.profile)
	c.MaxPairs = cmp.Or(c.MaxPairs, e.maxPairs)
	c.MaxSnapMetres = cmp.Or(c.MaxSnapMetres, 1000)
	c.Timeout = cmp.Or(c.Timeout, time.Minute)
	c.Attempts = cmp.Or(c.Attempts, 4)
	c.Backoff = cmp.Or(c.Backoff, 500*time.Millisecond)
	c.Concurrency = cmp.Or(c.Concurrency, 4)
	return c
}
