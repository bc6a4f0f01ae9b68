package config

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/go-viper/mapstructure/v2"
	"github.com/knadh/koanf/parsers/toml/v2"
	"github.com/knadh/koanf/providers/env/v2"
	"github.com/knadh/koanf/providers/file"
	"github.com/knadh/koanf/v2"
	"github.com/shopspring/decimal"

	"fairmile/internal/model"
)

const envPrefix = "FAIRMILE_"

// Load reads the settings in the file at path, then those in the environment.
// With no path it reads fairmile/fairmile.toml in the user's configuration
// folder, if that exists.
func Load(path string) (Config, error) {
	config := Default()
	if path == "" {
		path = defaultFile()
	}
	if path != "" {
		unknown, err := config.merge(file.Provider(path), toml.Parser())
		if err != nil {
			return Config{}, fmt.Errorf("%s: %w", path, err)
		}
		if len(unknown) > 0 {
			return Config{}, fmt.Errorf("%s: there is no setting %q; configs/fairmile.toml lists them all", path, unknown[0])
		}
	}
	if url := os.Getenv("DATABASE_URL"); url != "" {
		config.DatabaseURL = url
	}
	// Other programs and the tests have FAIRMILE_ variables too, so unknown ones pass.
	if _, err := config.merge(env.Provider(".", env.Opt{Prefix: envPrefix, TransformFunc: envKey}), nil); err != nil {
		return Config{}, fmt.Errorf("%s variables: %w", envPrefix, err)
	}
	config.Fleet = config.Fleet.Finite()
	return config, nil
}

// merge overlays one source of settings, and returns the keys that aren't settings.
func (c *Config) merge(provider koanf.Provider, parser koanf.Parser) (unknown []string, err error) {
	k := koanf.New(".")
	if err := k.Load(provider, parser); err != nil {
		return nil, err
	}
	var metadata mapstructure.Metadata
	err = k.UnmarshalWithConf("", c, koanf.UnmarshalConf{DecoderConfig: &mapstructure.DecoderConfig{
		DecodeHook: mapstructure.ComposeDecodeHookFunc(
			durationWithUnit,
			fromAnyValue,
			mapstructure.TextUnmarshallerHookFunc(),
			mapstructure.StringToBasicTypeHookFunc(), // the environment has only strings
		),
		Metadata: &metadata,
	}})
	slices.Sort(metadata.Unused)
	if wrong, ok := errors.AsType[*mapstructure.DecodeError](err); ok {
		err = fmt.Errorf("%s: %w", wrong.Name(), plainly(wrong.Unwrap()))
	}
	return metadata.Unused, err
}

// plainly says what a setting should be, where the standard library only says that it isn't.
func plainly(err error) error {
	text := err.Error()
	switch {
	case strings.Contains(text, "ParseBool"):
		return errors.New("it must be true or false")
	case strings.Contains(text, "ParseInt"), strings.Contains(text, "ParseUint"):
		return errors.New("it must be a whole number")
	case strings.Contains(text, "ParseFloat"):
		return errors.New("it must be a number")
	case strings.Contains(text, "expected a map"):
		return errors.New("it is a table; give each of its settings a line, or a variable, of its own")
	case strings.Contains(text, "slog: level"):
		return errors.New("it must be debug, info, warn or error")
	}
	return err
}

// durationWithUnit refuses a bare number, which would otherwise count nanoseconds.
func durationWithUnit(from, to reflect.Value) (any, error) {
	if to.Type() != reflect.TypeFor[time.Duration]() {
		return from.Interface(), nil
	}
	return time.ParseDuration(fmt.Sprint(from.Interface()))
}

// fromAnyValue reads the settings that TOML lets people write with or without quotes, and a list from a variable.
func fromAnyValue(from, to reflect.Value) (any, error) {
	text := fmt.Sprint(from.Interface())
	switch to.Type() {
	case reflect.TypeFor[model.TimeOfDay]():
		return text, nil
	case reflect.TypeFor[decimal.Decimal]():
		rate, err := decimal.NewFromString(text)
		if err != nil {
			return nil, errors.New("it must be a number")
		}
		return rate, nil
	case reflect.TypeFor[[]string]():
		if from.Kind() == reflect.String {
			return strings.Split(text, ","), nil
		}
	}
	return from.Interface(), nil
}

// envKey turns FAIRMILE_ROUTER_URL into router.url. An empty variable is unset.
func envKey(name, value string) (string, any) {
	if value == "" {
		return "", nil
	}
	key := strings.ToLower(strings.TrimPrefix(name, envPrefix))
	for _, table := range []string{"router.costing_options", "router", "capacities", "plan_rates"} {
		if rest, ok := strings.CutPrefix(key, strings.ReplaceAll(table, ".", "_")+"_"); ok {
			return table + "." + rest, value
		}
	}
	return key, value
}

func defaultFile() string {
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	path := filepath.Join(dir, "fairmile", "fairmile.toml")
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return ""
	}
	return path
}
