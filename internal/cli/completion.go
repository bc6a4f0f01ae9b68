package cli

import "embed"

// completions are scripts that ask the binary itself, so they never go out of date.
// Where it has no answer, they offer file names.
//
//go:embed completions
var completions embed.FS

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish. Load it as in: source <(fairmile completion bash)"`
}

func (c *completionCmd) Run(con *console) error {
	script, err := completions.ReadFile("completions/" + c.Shell)
	if err != nil {
		return err
	}
	_, err = con.stdout.Write(script)
	return err
}
