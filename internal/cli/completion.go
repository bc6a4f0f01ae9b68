package cli

import "embed"

// completions have a shell ask the binary itself, so that they never go out of date. Where it has no answer, files are offered.
//
//go:embed completions
var completions embed.FS

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish. Load it as in: source <(fairmile completion bash)"`
}

func (c *completionCmd) Run(a *console) error {
	script, err := completions.ReadFile("completions/" + c.Shell)
	if err == nil {
		_, err = a.stdout.Write(script)
	}
	return err
}
