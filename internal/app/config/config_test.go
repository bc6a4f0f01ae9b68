package config_test

import (
	"fmt"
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

func TestAFleetAndItsRatesComeFromBothSources(t *testing.T) {
	got, err := load(t, file(t, `
		earliest_start = 06:30:00
		[vehicles.van]
		capacities = { pallets = 4 }
		latest_end = "18:00"
		depots = ["DC"]
		[plan_rates]
		currency = "eur"
		per_km = 0.875
		per_route = 50
		[plan_rates.vehicles.van]
		per_route = 0`),
		"FAIRMILE_CAPACITIES_WEIGHT=1000", "FAIRMILE_COUNT=3", "FAIRMILE_PLAN_RATES_PER_HOUR=31.50")
	if err != nil {
		t.Fatal(err)
	}
	van := got.Fleet.For("van")
	if van.Hours().String() != "06:30-18:00" || van.Count != 3 || van.IsAt("North") ||
		!reflect.DeepEqual(van.Capacities, map[string]float64{"pallets": 4, "weight": 1000}) {
		t.Errorf("got %+v", van)
	}
	cards, err := got.PlanRates.Cards()
	if err != nil || len(cards) != 2 {
		t.Fatalf("got %+v, %v", cards, err)
	}
	for i, want := range []string{"van EUR 0.875 31.5 0", " EUR 0.875 31.5 50"} {
		c := cards[i]
		if got := fmt.Sprintf("%s %s %s %s %s", c.Vehicle, c.Currency.Code, c.PerKm, c.PerHour, c.PerRoute); got != want {
			t.Errorf("got %q, want %q", got, want)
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
		"count = -1":                   "count is -1",
		"earliest_start = 'dawn'":      "write it as 06:30",
		"capacities = { Weight = 1 }":  "lower case",
		"[vehicles.van]\ncount = -1":   "vehicles.van: count is -1",
		"[plan_rates]\nper_km = 1":     "both a currency and a rate",
		"[plan_rates]\nper_km = 'x'":   "it must be a number",
		"[plan_rates]\nper_mile = 1":   `no setting "plan_rates.per_mile"`,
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
