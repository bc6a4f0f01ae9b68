package cli

import (
	"context"
	"runtime/debug"

	"fairmile/internal/model"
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

func (*versionCmd) Run(a *console) error {
	return emitOne(a, struct {
		Version string `json:"version"`
		Engine  int    `json:"engine"`
	}{version(), model.Engine})
}

type migrateCmd struct{}

// Run has only to report: opening the database migrates it.
func (*migrateCmd) Run(ctx context.Context, a *console) error {
	migration, err := a.Open(ctx)
	if err != nil {
		return err
	}
	return emitOne(a, migration)
}
