package config_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"fairmile/internal/alloc"
	"fairmile/internal/app/config"
	"fairmile/internal/roads"
)

const example = "../../../configs/fairmile.toml"

// load reads a file with only the given variables set.
func load(t *testing.T, path string, env ...string) (config.Config, error) {
	t.Helper()
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "FAIRMILE_") || name == "DATABASE_URL" {
			t.Setenv(name, "")
		}
	}
	for _, variable := range env {
		name, value, _ := strings.Cut(variable, "=")
		t.Setenv(name, value)
	}
	loaded, err := config.Load(path)
	if err == nil {
		err = loaded.Validate()
	}
	return loaded, err
}

func file(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "settings.toml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestTheExampleStatesEveryDefault(t *testing.T) {
	loaded, err := load(t, example)
	if err != nil || !reflect.DeepEqual(loaded, config.Default()) {
		t.Errorf("got %+v, %v\nwant %+v", loaded, err, config.Default())
	}
	text, err := os.ReadFile(example)
	if err != nil {
		t.Fatal(err)
	}
	var check func(reflect.Type)
	check = func(settings reflect.Type) {
		for field := range settings.Fields() {
			if name := field.Tag.Get("koanf"); name == ",squash" || name == "router" || name == "plan_rates" || name == "costing_options" {
				check(field.Type)
			} else if !strings.Contains(string(text), name+" = ") && !strings.Contains(string(text), "["+name+".") {
				t.Errorf("the example lacks %s", name)
			}
		}
	}
	check(reflect.TypeFor[config.Config]())
}

func TestTheEnvironmentWinsOverTheFile(t *testing.T) {
	got, err := load(t, file(t, "seed = 7\nmethod = 'moat'\nwait_for_router = '5s'\ndatabase_url = 'postgres://file'\n[router]\nengine = 'osrm'"),
		"FAIRMILE_SEED=9", "FAIRMILE_ROUTER_URL=http://127.0.0.1:5000", "DATABASE_URL=postgres://env", "FAIRMILE_TEST_OTHER=1")
	if err != nil || got.Seed != 9 || got.Method != alloc.Moat || got.RouterWait != 5*time.Second || got.DatabaseURL != "postgres://env" ||
		got.Router.Engine != "osrm" || got.Router.URL != "http://127.0.0.1:5000" || got.Tolerance != config.Default().Tolerance {
		t.Errorf("got %+v, %v", got, err)
	}
}

const valhalla = "[router]\nengine = 'valhalla'\nurl = 'http://127.0.0.1:8002'\nmap = '2026-10'\n[router.costing_options]\n"

func TestCostingOptionsComeFromBothSourcesAndNameTheRouter(t *testing.T) {
	for _, c := range []struct {
		options string
		env     []string
		want    string
	}{
		{"", nil, "valhalla/truck/2026-10"},
		{"weight = 40\nheight = 4.0", nil, "valhalla/truck(height=4,weight=40)/2026-10"},
		{"use_tolls = 0\nhazmat = false", nil, "valhalla/truck(hazmat=false,use_tolls=0)/2026-10"},
		{
			"weight = 40\nheight = 4",
			[]string{"FAIRMILE_ROUTER_COSTING_OPTIONS_HEIGHT=3.2", "FAIRMILE_ROUTER_COSTING_OPTIONS_AXLE_COUNT=3"},
			"valhalla/truck(axle_count=3,height=3.2,weight=40)/2026-10",
		},
	} {
		loaded, err := load(t, file(t, valhalla+c.options), c.env...)
		if err != nil {
			t.Fatal(err)
		}
		router, err := roads.NewRouter(loaded.Router)
		if err != nil {
			t.Fatal(err)
		}
		if router.Name() != c.want {
			t.Errorf("%q with %q: got %s, want %s", c.options, c.env, router.Name(), c.want)
		}
	}
}

func TestABadSettingIsNamed(t *testing.T) {
	for content, want := range map[string]string{
		"precision = 0.1":                  `no setting "precision"`,
		"[router]\nhost = 'x'":             `no setting "router.host"`,
		valhalla + "heigth = 4":            `no setting "router.costing_options.heigth"`,
		valhalla + "weight = 40000":        "weight is 40000; it must be from 0 to 100 tonnes",
		valhalla + "height = nan":          "height is NaN",
		valhalla + "hazmat = 'some'":       "true or false",
		"[router]\ncosting_options = '{}'": "it is a table",
		strings.Replace(valhalla, "valhalla", "osrm", 1) + "height = 4": "is for Valhalla",
		"method = 'fair'":              `"fair" is not a method`,
		"threads = 'many'":             "threads",
		"threads = 0":                  "threads is 0",
		"seed = -1":                    "seed",
		"circuity = 0.5":               "circuity is 0.5",
		"wait_for_router = 120":        "wait_for_router",
		"timezone = 'Europe/Atlantis'": "IANA",
		"listen":                       "settings.toml",
	} {
		if _, err := load(t, file(t, content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}
