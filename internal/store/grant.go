package store

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"fairmile/internal/model"
)

// Role says what a token may do. Each may do all that those before it may.
type Role string

// The roles, from the least trusted.
const (
	// Viewer reads figures and takes reports.
	Viewer Role = "viewer"
	// Analyst imports, runs, verifies and asks what-ifs.
	Analyst Role = "analyst"
	// Admin sets rates, closes weeks and manages tokens.
	Admin Role = "admin"
)

var roles = []Role{Viewer, Analyst, Admin}

// Covers reports whether r may do what needs another role. Nobody covers a role that doesn't exist.
func (r Role) Covers(needed Role) bool {
	return slices.Contains(roles, needed) && slices.Index(roles, r) >= slices.Index(roles, needed)
}

// Grant is what a new token is made with.
type Grant struct {
	Name    string `json:"name" doc:"Who or what will use it. It is recorded with all that the token does."`
	Role    Role   `json:"role,omitempty" enum:"viewer,analyst,admin" doc:"The default is viewer."`
	Expires string `json:"expires,omitempty" example:"90d" doc:"How long it lasts, as 90d or 12h, or never. The default is 90d."`
}

const maxTokenName = 200

var daysPattern = regexp.MustCompile(`^(\d{1,4})d$`)

// settle checks a grant and fills in its defaults. A life of 0 never ends.
func (g *Grant) settle() (life time.Duration, err error) {
	g.Role = cmp.Or(g.Role, Viewer)
	g.Expires = cmp.Or(g.Expires, "90d")
	switch {
	case strings.TrimSpace(g.Name) == "" || utf8.RuneCountInString(g.Name) > maxTokenName:
		return 0, model.Errorf(model.ErrInvalid, "a token needs a name of up to %d characters, to say who did what", maxTokenName)
	case !slices.Contains(roles, g.Role):
		return 0, model.Errorf(model.ErrInvalid, "%q is not a role; choose viewer, analyst or admin", g.Role)
	case g.Expires == "never":
		return 0, nil
	}
	if match := daysPattern.FindStringSubmatch(g.Expires); match != nil {
		days, _ := strconv.Atoi(match[1]) // the pattern has checked it
		life = time.Duration(days) * 24 * time.Hour
	} else {
		life, err = time.ParseDuration(g.Expires)
	}
	if err != nil || life < time.Second {
		return 0, model.Errorf(model.ErrInvalid, "expires is %q; write it as 90d, 12h or 30m, or never", g.Expires)
	}
	return life, nil
}
