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

// keepPromise fails if now breaks a released file. Otherwise the file must be up to date, so that what was added is a promise too.
func keepPromise(t *testing.T, name, now string, breaks func(then, now string) []string) {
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

func TestReleasedAPIStillWorks(t *testing.T) {
	t.Parallel()
	s := newUserWithDatabase(t).serveWith("")
	var indented bytes.Buffer
	if err := json.Indent(&indented, []byte(s.must(s.send("GET /openapi.json", nil))), "", " "); err != nil {
		t.Fatal(err)
	}
	now := regexp.MustCompile(`(?m)^  "version": ".*"`).ReplaceAllString(indented.String(), `  "version": "released"`)

	breaks := func(then, now string) (found []string) {
		spec := func(text string) *load.SpecInfo {
			return &load.SpecInfo{Spec: fixture.Must(openapi3.NewLoader().LoadFromData([]byte(text)))(t)}
		}
		changes, sources, err := diff.GetWithOperationsSourcesMap(diff.NewConfig(), spec(then), spec(now))
		// A client may rely on a field that is only there sometimes.
		strict := checker.WithSeverityLevels(map[string]checker.Level{checker.ResponseOptionalPropertyRemovedId: checker.ERR})
		for _, c := range checker.CheckBackwardCompatibility(checker.NewConfig(checker.GetAllChecks(), strict), fixture.Must(changes, err)(t), sources) {
			found = append(found, c.GetOperation()+" "+c.GetPath()+": "+c.GetUncolorizedText(checker.NewDefaultLocalizer()))
		}
		return found
	}
	keepPromise(t, "openapi.json", now, breaks)

	// The check must be able to fail: for a route, a parameter, and a field that is always there or only sometimes.
	for _, name := range []string{`/api/v1/portfolio"`, `"dry_run",`, `"amount_low"`, `"next_cursor"`} {
		if len(breaks(now, strings.ReplaceAll(now, name, name[:2]+"x"+name[2:]))) == 0 {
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
	for _, setting := range regexp.MustCompile(`(?m)^(?:# )?(\w+) = `).FindAllStringSubmatch(read(t, refdata.ModuleRoot(t), "configs/fairmile.toml"), -1) {
		names = append(names, "setting "+setting[1])
	}
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	slices.Sort(names)
	keepPromise(t, "names.txt", strings.Join(slices.Compact(names), "\n")+"\n", missing)
}
