package cli

import (
	"runtime/debug"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// packagedVersion is set by make dist.
var packagedVersion string

// version is the package's or else the module's, which go build takes from the checkout's tags and commit.
func version() string {
	if packagedVersion != "" {
		return packagedVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "dev"
}

type versionCmd struct{}

func (*versionCmd) Run(a *app) error {
	return emitOne(a, struct {
		Version string `json:"version"`
		Engine  int    `json:"engine"`
	}{version(), model.Engine})
}

type migrateCmd struct{}

// Run has only to report: opening the database migrates it.
func (*migrateCmd) Run(a *app, _ *store.Store) error { return emitOne(a, a.migration) }
