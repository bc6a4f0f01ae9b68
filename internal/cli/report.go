package cli

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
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
	knownOnFlag
}

func (f reportFlags) period() model.Period { return model.Period{First: f.From, Last: f.To} }

func (f reportFlags) format() report.Format {
	return report.Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(f.Out), ".")))
}

// Validate refuses a file that can't be written before any work is done.
func (f reportFlags) Validate() error {
	if f.Out == "" {
		return nil
	}
	if f.format().Validate() != nil {
		return fmt.Errorf("--out: %q must end in .pdf, .xlsx or .html", f.Out)
	}
	if info, err := os.Stat(filepath.Dir(f.Out)); err != nil || !info.IsDir() {
		return fmt.Errorf("--out: there is no folder %q", filepath.Dir(f.Out))
	}
	return nil
}

// save writes beside the file and renames, so that the file is whole or as it was.
func (f reportFlags) save(a *console, write func(io.Writer, report.Format) error) error {
	var content bytes.Buffer
	if err := write(&content, f.format()); err != nil {
		return err
	}
	draft, err := os.OpenFile(filepath.Join(filepath.Dir(f.Out), ".fairmile-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("can't write %s: %w", f.Out, err)
	}
	_, err = content.WriteTo(draft)
	if err = errors.Join(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), f.Out)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("can't write %s: %w", f.Out, err), os.Remove(draft.Name()))
	}
	a.sayf("Wrote %s.", f.Out)
	return nil
}

type reportCmd struct {
	Customer string `required:"" placeholder:"ID" help:"The customer, with all its locations."`
	reportFlags
	ForCustomer bool        `help:"Make the edition to hand over: no other customers, no margins, no negotiating range."`
	RuleOfThumb model.Basis `placeholder:"M" help:"How cost is split today: ${proxies}. The default is rule_of_thumb."`
}

func (c *reportCmd) Run(ctx context.Context, a *console, u app.Uses) (err error) {
	req := report.Request{
		Customer: c.Customer, Period: c.period(), ForCustomer: c.ForCustomer,
		TargetMargin: c.TargetMargin, RuleOfThumb: c.RuleOfThumb,
	}
	if req.KnownAt, err = c.moment(a); err != nil {
		return err
	}
	bar := a.newProgress()
	r, err := u.Reporter.Build(ctx, req, func(done, total int) { bar.showf("%d of %s", done, count(total, "step")) })
	bar.clear()
	if err != nil {
		return err
	}
	a.note(r.Caveats)
	if c.Out != "" {
		return c.save(a, r.Write)
	}
	return emit(a, r, r.Locations)
}

type portfolioCmd struct{ reportFlags }

func (c *portfolioCmd) Run(ctx context.Context, a *console, u app.Uses) (err error) {
	req := report.PortfolioRequest{Period: c.period(), TargetMargin: c.TargetMargin}
	if req.KnownAt, err = c.moment(a); err != nil {
		return err
	}
	p, err := u.Reporter.Portfolio(ctx, req)
	if err != nil {
		return err
	}
	a.note(p.Caveats)
	if c.Out != "" {
		return c.save(a, p.Write)
	}
	return emit(a, p, p.Customers)
}
