package e2e_test

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/oasdiff/oasdiff/checker"
	"github.com/oasdiff/oasdiff/diff"
	"github.com/oasdiff/oasdiff/load"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// checkCompatible fails if now breaks a released file. Otherwise the file must be
// up to date, so that later changes are checked against what was added too.
func checkCompatible(t *testing.T, name, now string, breaks func(then, now string) []string) {
	t.Helper()
	then := read(t, released, name)
	for _, broken := range breaks(then, now) {
		t.Errorf("%s is broken: %s", name, broken)
	}
	switch {
	case t.Failed() || then == now:
	case *record:
		save(t, now, released, name)
	default:
		t.Errorf("%s has grown; run make record", name)
	}
}

// breakingChanges lists what a client of one OpenAPI document could no longer rely on in another.
func breakingChanges(t *testing.T, then, now string) []string {
	t.Helper()
	parse := func(text string) *load.SpecInfo {
		spec, err := openapi3.NewLoader().LoadFromData([]byte(text))
		return &load.SpecInfo{Spec: fixture.Must(spec, err)(t)}
	}
	changes, sources, err := diff.GetWithOperationsSourcesMap(diff.NewConfig(), parse(then), parse(now))
	if err != nil {
		t.Fatal(err)
	}
	// A client may rely on a field that is only there sometimes.
	strict := checker.WithSeverityLevels(map[string]checker.Level{checker.ResponseOptionalPropertyRemovedId: checker.ERR})
	config := checker.NewConfig(checker.GetAllChecks(), strict)

	var found []string
	for _, c := range checker.CheckBackwardCompatibility(config, changes, sources) {
		text := c.GetUncolorizedText(checker.NewDefaultLocalizer())
		found = append(found, c.GetOperation()+" "+c.GetPath()+": "+text)
	}
	return found
}

func TestReleasedAPIStillWorks(t *testing.T) {
	t.Parallel()
	s := newUserWithDatabase(t).serveWith("")
	served := s.must(s.send("GET /openapi.json", nil))
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(served), "", " "); err != nil {
		t.Fatal(err)
	}
	version := regexp.MustCompile(`(?m)^  "version": ".*"`)
	now := version.ReplaceAllString(indented.String(), `  "version": "released"`)

	breaks := func(then, now string) []string { return breakingChanges(t, then, now) }
	checkCompatible(t, "openapi.json", now, breaks)

	// The check must be able to fail: for a route, a parameter, and a field that is always there or only sometimes.
	for _, name := range []string{`/api/v1/portfolio"`, `"dry_run",`, `"amount_low"`, `"next_cursor"`} {
		renamed := strings.ReplaceAll(now, name, name[:2]+"x"+name[2:])
		if len(breaks(now, renamed)) == 0 {
			t.Errorf("renaming %s passes for compatible", name)
		}
	}
}

// completions asks the binary, as a shell does, how a command line can go on.
func (u *user) completions(line string) []string {
	return strings.Fields(u.with("COMP_LINE=fairmile " + line).run("").stdout)
}

func TestReleasedCommandsFlagsAndSettingsRemain(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	var names []string
	var walk func(command string, inherited []string)
	walk = func(command string, inherited []string) {
		flags := u.completions(command + "--")
		names = append(names, "fairmile "+command)
		for _, flag := range flags {
			if !slices.Contains(inherited, flag) {
				names = append(names, "fairmile "+command+flag)
			}
		}
		for _, sub := range u.completions(command) {
			if strings.Count(command, " ") < 2 {
				walk(command+sub+" ", flags)
			}
		}
	}
	walk("", nil)
	config := read(t, refdata.ModuleRoot(t), "configs/fairmile.toml")
	settingLine := regexp.MustCompile(`(?m)^(?:# )?(\w+) = `)
	for _, setting := range settingLine.FindAllStringSubmatch(config, -1) {
		names = append(names, "setting "+setting[1])
	}
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	slices.Sort(names)
	names = slices.Compact(names)
	checkCompatible(t, "names.txt", strings.Join(names, "\n")+"\n", missing)
}
