package cli

import (
	"context"
	"fmt"
	"io"
	"strings"

	"fairmile/internal/app"
	"fairmile/internal/model"
	"fairmile/internal/uses/report"
)

// reportFlags are those of both reports.
type reportFlags struct {
	From         model.Week `placeholder:"W" help:"The first week. The default is a year before the last."`
	To           model.Week `placeholder:"W" help:"The last week. The default is the latest computed."`
	Out          string     `placeholder:"FILE" help:"Write a .pdf, .xlsx or .html file. Without it, the figures are printed."`
	TargetMargin float64    `placeholder:"PERCENT" help:"The margin to aim for. The default is target_margin."`
	grossMarginFlag
	knownOnFlag
}

func (f reportFlags) period() model.Period { return model.Period{First: f.From, Last: f.To} }

func (f reportFlags) format() report.Format { return report.Format(extensionOf(f.Out)) }

// Validate refuses a file that can't be written before any work is done.
func (f reportFlags) Validate() error {
	if f.Out == "" {
		return nil
	}
	if f.format().Validate() != nil {
		return fmt.Errorf("--out: %q must end in .pdf, .xlsx or .html", f.Out)
	}
	return checkOutFolder(f.Out)
}

// save writes a report to the file that --out names.
func (f reportFlags) save(con *console, write func(io.Writer, report.Format) error) error {
	return con.save(f.Out, func(w io.Writer) error { return write(w, f.format()) })
}

// printCautions says on stderr what page one of a report says.
func (con *console) printCautions(cautions report.Cautions, total report.Figures) {
	con.printOutdated(cautions.Outdated)
	for _, alert := range cautions.Alerts {
		for _, line := range alert.Lines {
			con.infof("warning: %s", strings.TrimPrefix(line, "Warning: "))
		}
	}
	if total.LacksGoods() {
		con.notef("To state a gross margin, add --gross-margin PERCENT.")
	}
	con.printNotes(cautions.Notes)
}

type reportCmd struct {
	Customer string `required:"" placeholder:"ID" help:"The customer, by id or name, with all its locations."`
	reportFlags
	ForCustomer bool        `help:"Make the edition to hand over: no other customers, no margins, no negotiating range."`
	RuleOfThumb model.Basis `placeholder:"M" help:"How cost is split today: ${proxies}. The default is rule_of_thumb."`
}

func (c *reportCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	knownAt, err := c.knownAt(con)
	if err != nil {
		return err
	}
	req := report.Request{
		Customer:     c.Customer,
		Period:       c.period(),
		KnownAt:      knownAt,
		TargetMargin: c.TargetMargin,
		GrossMargin:  c.GrossMargin,
		ForCustomer:  c.ForCustomer,
		RuleOfThumb:  c.RuleOfThumb,
	}
	bar := con.newProgress()
	r, err := uses.Reporter.Build(ctx, req, bar.counter("step"))
	bar.clear()
	if err != nil {
		return err
	}
	con.printCautions(r.Cautions(), r.Total)
	if c.Out != "" {
		return c.save(con, r.Write)
	}
	return printData(con, r, r.Locations)
}

type portfolioCmd struct{ reportFlags }

func (c *portfolioCmd) Run(ctx context.Context, con *console, uses app.Uses) error {
	knownAt, err := c.knownAt(con)
	if err != nil {
		return err
	}
	req := report.PortfolioRequest{Period: c.period(), KnownAt: knownAt, TargetMargin: c.TargetMargin, GrossMargin: c.GrossMargin}
	p, err := uses.Reporter.Portfolio(ctx, req)
	if err != nil {
		return err
	}
	con.printCautions(p.Cautions(), p.Total)
	if c.Out != "" {
		return c.save(con, p.Write)
	}
	if con.Format != "json" && con.Format != "csv" {
		p = p.ForPeople()
	}
	return printData(con, p, p.Customers)
}
