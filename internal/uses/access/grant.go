package access

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"fairmile/internal/model"
)

// Grant is what a new token is made with.
type Grant struct {
	Name    string     `json:"name" doc:"Who or what will use it. It is recorded with all that the token does."`
	Role    model.Role `json:"role,omitempty" enum:"viewer,analyst,admin" doc:"The default is viewer."`
	Expires string     `json:"expires,omitempty" example:"90d" doc:"How long it lasts, as 90d or 12h, or never. The default is 90d."`
}

const maxNameLength = 200

var daysPattern = regexp.MustCompile(`^(\d{1,4})d$`)

func (g Grant) role() model.Role { return cmp.Or(g.Role, model.Viewer) }

func (g Grant) checkHolder() error {
	if strings.TrimSpace(g.Name) == "" || utf8.RuneCountInString(g.Name) > maxNameLength {
		return model.Errorf(model.ErrInvalid, "a token needs a name of up to %d characters, to say who did what", maxNameLength)
	}
	if !g.role().Exists() {
		return model.Errorf(model.ErrInvalid, "%q is not a role; choose viewer, analyst or admin", g.Role)
	}
	return nil
}

// life is how long the token lasts. It is 0 for one that never expires.
func (g Grant) life() (life time.Duration, err error) {
	expires := cmp.Or(g.Expires, "90d")
	if expires == "never" {
		return 0, nil
	}
	if match := daysPattern.FindStringSubmatch(expires); match != nil {
		days, _ := strconv.Atoi(match[1]) // the pattern has checked it
		life = time.Duration(days) * 24 * time.Hour
	} else {
		life, err = time.ParseDuration(expires)
	}
	if err != nil || life < time.Second {
		return 0, model.Errorf(model.ErrInvalid, "expires is %q; write it as 90d, 12h or 30m, or never", expires)
	}
	return life, nil
}
