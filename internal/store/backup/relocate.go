package backup

import (
	"regexp"
	"strings"
)

// relocation moves an archive's objects to another Postgres schema, which pg_restore has no option for.
// It relies on pg_dump writing the schema before every name.
type relocation struct {
	// qualified matches a name with the archive's schema before it, and captures the name. It is nil if nothing moves.
	qualified *regexp.Regexp
	// own holds the names that the archive creates. Any other, such as an extension's type, stays where it is.
	own    map[string]bool
	target string
}

func newRelocation(a archive, target string) relocation {
	if a.namespace == target {
		return relocation{}
	}
	schema := `(?:\b` + regexp.QuoteMeta(a.namespace) + `|` + regexp.QuoteMeta(quote(a.namespace)) + `)`
	r := relocation{
		qualified: regexp.MustCompile(schema + `\.("[^"]+"|\w+)`),
		own:       map[string]bool{},
		target:    target,
	}
	for _, e := range a.entries {
		r.own[firstWord(e.object)] = true
	}
	return r
}

// apply rewrites statements. It must not be given a table's rows.
func (r relocation) apply(sql string) string {
	if r.qualified == nil {
		return sql
	}
	return r.qualified.ReplaceAllStringFunc(sql, func(whole string) string {
		name := r.qualified.FindStringSubmatch(whole)[1]
		if !r.own[firstWord(strings.Trim(name, `"`))] {
			return whole
		}
		return quote(r.target) + "." + name
	})
}

// firstWord cuts a name at its first space or bracket. In a table of
// contents, nothing else separates a name from its arguments or its owner.
func firstWord(name string) string {
	if end := strings.IndexAny(name, " ("); end >= 0 {
		return name[:end]
	}
	return name
}
