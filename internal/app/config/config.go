// Package config reads Fairmile's settings: a flag over the environment over a
// file over the default. configs/fairmile.toml explains each setting.
package config

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"time"
	_ "time/tzdata" // a container may have no zone files

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/roads"
)

// Config holds every setting.
type Config struct {
	DatabaseURL string `koanf:"database_url"`
	DataDir     string `koanf:"data_dir"`

	Listen      string      `koanf:"listen"`
	TLSCert     string      `koanf:"tls_cert"`
	TLSKey      string      `koanf:"tls_key"`
	BehindProxy bool        `koanf:"behind_proxy"`
	SignInLink  bool        `koanf:"sign_in_link"`
	Limits      gate.Limits `koanf:",squash"`

	LogFormat string     `koanf:"log_format"`
	LogLevel  slog.Level `koanf:"log_level"`

	TileURL    string `koanf:"tile_url"`
	TileCredit string `koanf:"tile_credit"`

	Schedule string `koanf:"schedule"`
	Timezone Zone   `koanf:"timezone"`

	MoverThreshold float64     `koanf:"mover_threshold"`
	TargetMargin   float64     `koanf:"target_margin"`
	RuleOfThumb    model.Basis `koanf:"rule_of_thumb"`
	// GrossMargin stands in for the cost of goods at stops that have none.
	GrossMargin model.GrossMargin `koanf:"gross_margin"`

	CompanyName string `koanf:"company_name"`
	CompanyLogo string `koanf:"company_logo"`

	Threads  int   `koanf:"threads"`
	MemoryMB int64 `koanf:"memory_mb"`
	CacheMB  int64 `koanf:"cache_mb"`

	Heartbeat time.Duration `koanf:"heartbeat"`
	MaxTasks  int           `koanf:"max_tasks"`

	model.Settings `koanf:",squash"`

	Fleet     model.Fleet `koanf:",squash"`
	PlanRates PlanRates   `koanf:"plan_rates"`

	Router     roads.RouterConfig `koanf:"router"`
	RouterWait time.Duration      `koanf:"wait_for_router"`
}

// Zone is a time zone, given by its IANA name.
type Zone struct{ *time.Location }

// UnmarshalText looks the name up.
func (z *Zone) UnmarshalText(name []byte) (err error) {
	if z.Location, err = time.LoadLocation(string(name)); err != nil {
		return fmt.Errorf("%q is not a time zone; use an IANA name such as Europe/Brussels", name)
	}
	return nil
}

// Default returns the settings that apply where nothing else is said.
func Default() Config {
	return Config{
		DataDir:  defaultDataDir(),
		Listen:   "127.0.0.1:8080",
		Schedule: "0 2 * * MON",
		Timezone: Zone{time.UTC},
		Threads:  runtime.GOMAXPROCS(0),
		MemoryMB: 1536,
		CacheMB:  1024,
		Settings: model.DefaultSettings(),

		SignInLink: true,
		Limits:     gate.DefaultLimits(),
		LogFormat:  "text",
		Heartbeat:  5 * time.Second,
		MaxTasks:   10,

		MoverThreshold: 10,
		TargetMargin:   20,
		RouterWait:     2 * time.Minute,
	}
}

// Validate names the first setting that is out of range.
func (c Config) Validate() error {
	const maxThreads, maxMB = 1024, 1 << 30
	switch {
	case c.Threads < 1 || c.Threads > maxThreads:
		return fmt.Errorf("threads is %d; it must be from 1 to %d", c.Threads, maxThreads)
	case c.MemoryMB < 1 || c.MemoryMB > maxMB:
		return fmt.Errorf("memory_mb is %d; it must be from 1 to %d", c.MemoryMB, maxMB)
	case c.CacheMB < 0 || c.CacheMB > maxMB:
		return fmt.Errorf("cache_mb is %d; it must be from 0, which turns the cache off, to %d", c.CacheMB, maxMB)
	case (c.TLSCert == "") != (c.TLSKey == ""):
		return errors.New("give both tls_cert and tls_key, or neither")
	case c.LogFormat != "text" && c.LogFormat != "json":
		return fmt.Errorf("log_format is %q; it must be text or json", c.LogFormat)
	case c.Heartbeat < 100*time.Millisecond || c.Heartbeat > time.Minute:
		return fmt.Errorf("heartbeat is %s; it must be from 100ms to 1m", c.Heartbeat)
	case c.MaxTasks < 1:
		return fmt.Errorf("max_tasks is %d; it must be at least 1", c.MaxTasks)
	case !(c.MoverThreshold > 0):
		return fmt.Errorf("mover_threshold is %v; it must be a percentage above 0", c.MoverThreshold)
	case !(c.TargetMargin > 0 && c.TargetMargin <= 99):
		return fmt.Errorf("target_margin is %v; it must be a percentage above 0 and at most 99", c.TargetMargin)
	case c.GrossMargin.Check() != nil:
		return fmt.Errorf("gross_margin is %v; it must be a percentage from 1 to 100, such as 25", c.GrossMargin)
	case c.RuleOfThumb == model.Shapley:
		return errors.New("rule_of_thumb must be a proxy, such as quantity or equal")
	}
	_, ratesErr := c.PlanRates.Cards()
	return errors.Join(c.Limits.Validate(), c.Settings.Validate(), c.Router.Validate(), c.Fleet.Validate(), ratesErr)
}

// defaultDataDir is the platform's place for a user's application data, or empty if there is no home.
func defaultDataDir() string {
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "fairmile")
	}
	home, err := os.UserHomeDir()
	switch {
	case err != nil:
		return ""
	case runtime.GOOS == "darwin":
		return filepath.Join(home, "Library", "Application Support", "fairmile")
	}
	return filepath.Join(home, ".local", "share", "fairmile")
}
