package cli

import (
	"runtime/debug"

	"fairmile/internal/model"
)

// packagedVersion is set by make dist.
var packagedVersion string

// version returns packagedVersion if it is set, and otherwise the module's version,
// which go build takes from the checkout's tags and commit.
func version() string {
	if packagedVersion != "" {
		return packagedVersion
	}
	info, ok := debug.ReadBuildInfo()
	if ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "dev"
}

type versionCmd struct{}

func (*versionCmd) Run(con *console) error {
	type versions struct {
		Version string `json:"version"`
		Engine  int    `json:"engine"`
	}
	return printItem(con, versions{Version: version(), Engine: model.Engine})
}
