package cli

import (
	"fairmile/internal/ingest"
)

type templateCmd struct {
	Name string `arg:"" optional:"" help:"The file to write here, such as stops.xlsx. Without it, they are listed."`
}

func (c *templateCmd) Run(con *console) error {
	if c.Name == "" {
		return listTemplates(con)
	}
	template, err := ingest.TemplateNamed(c.Name)
	if err != nil {
		return err
	}
	data, err := template.Bytes()
	if err != nil {
		return err
	}
	// A file of that name is likely to be the user's own work, so it is never replaced.
	if err := createFile(template.Name, data); err != nil {
		return err
	}
	con.infof("Wrote %s.", template.Name)
	return nil
}

func listTemplates(con *console) error {
	type row struct {
		Name        string `json:"name"`
		Description string `json:"description"`
	}
	var rows []row
	for _, template := range ingest.Templates() {
		rows = append(rows, row{Name: template.Name, Description: template.Description})
	}
	return printList(con, rows)
}
