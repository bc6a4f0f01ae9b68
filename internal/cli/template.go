package cli

import (
	"errors"
	"os"

	"fairmile/internal/ingest"
)

type templateCmd struct {
	Name string `arg:"" optional:"" help:"The file to write here, such as stops.xlsx. Without it, they are listed."`
}

func (c *templateCmd) Run(a *console) error {
	if c.Name == "" {
		type row struct {
			Name        string `json:"name"`
			Description string `json:"description"`
		}
		var rows []row
		for _, t := range ingest.Templates() {
			rows = append(rows, row{t.Name, t.Description})
		}
		return emitList(a, rows)
	}
	template, err := ingest.TemplateNamed(c.Name)
	if err != nil {
		return err
	}
	data, err := template.Bytes()
	if err != nil {
		return err
	}
	// A file of that name is likely to be the user's own work.
	file, err := os.OpenFile(template.Name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(template.Name))
	}
	a.sayf("Wrote %s.", template.Name)
	return nil
}
