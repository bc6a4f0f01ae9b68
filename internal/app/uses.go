package app

import (
	"time"

	"fairmile/internal/ingest"
	"fairmile/internal/jobs"
	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/access"
	"fairmile/internal/uses/adhoc"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/customers"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/rates"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/runs"
	"fairmile/internal/uses/saving"
	"fairmile/internal/uses/whatif"
)

// Uses is all that a front may do for one principal: read the store, or call a use.
// Each has its configured defaults, and reaches the database only as that principal.
type Uses struct {
	Store *store.Reader

	Importer  importing.Importer
	Plans     planning.Service
	Merger    customers.Merger
	Rates     rates.Cards
	Runner    runs.Runner
	Distances runs.Distances
	Auditor   audit.Auditor
	Analyst   whatif.Analyst
	Savings   saving.Finder
	Reporter  report.Reporter
	Tokens    access.Tokens
	Tasks     jobs.Tasks
}

// For returns the uses of a principal. It is cheap enough to call for each request. The database must be open.
func (a *App) For(who model.Principal) Uses { return a.ForStating(who, 0) }

// ForStating is [App.For] with a stated gross margin in place of the configured one. Zero keeps that one.
func (a *App) ForStating(who model.Principal, stated model.GrossMargin) Uses {
	s := a.DB.As(who)
	s.Reader = s.WithGrossMargin(stated.Or(a.Config.GrossMargin)).WithSettings(a.Config.Settings)
	runner := runs.Runner{Store: s, Settings: a.Config.Settings, Fleet: a.Config.Fleet, Enqueue: a.queue.AddGames}
	auditor := audit.Auditor{Store: s, Solver: a.Solver, MoverThreshold: a.Config.MoverThreshold}
	analyst := whatif.Analyst{Store: s, Solver: a.Solver, Router: a.Router, Fleet: a.Config.Fleet, Baselines: &a.baselines}

	importer := importing.Importer{
		Store:      s,
		Runner:     runner,
		Planner:    a.Planner(),
		Zone:       a.Zone(),
		Circuity:   a.Config.Circuity,
		Now:        time.Now,
		UploadRoom: a.Config.Limits.UploadRoom(),
	}
	if a.Router != nil {
		importer.Router = a.Router.Name()
	}
	reporter := report.Reporter{
		Store:        s,
		Auditor:      auditor,
		Analyst:      analyst,
		Threads:      a.Solver.Threads,
		TargetMargin: a.Config.TargetMargin,
		RuleOfThumb:  a.Config.RuleOfThumb,
		Company:      a.Company(),
	}
	return Uses{
		Store:     s.Reader,
		Importer:  importer,
		Plans:     planning.Service{Planner: a.Planner(), Store: s},
		Merger:    customers.Merger{Store: s},
		Rates:     rates.Cards{Store: s},
		Runner:    runner,
		Distances: runs.Distances{Store: s, Router: a.Router},
		Auditor:   auditor,
		Analyst:   analyst,
		Savings:   saving.Finder{Store: s, Router: a.Router, Fleet: a.Config.Fleet, Threads: a.Solver.Threads},
		Reporter:  reporter,
		Tokens:    access.Tokens{Store: s},
		Tasks:     a.queue.Tasks(s, a.Config.MaxTasks),
	}
}

// Company is the one whose name and logo head the reports.
func (a *App) Company() report.Company {
	return report.Company{Name: a.Config.CompanyName, LogoFile: a.Config.CompanyLogo}
}

// Authenticator finds the principal behind a secret. The database must be open.
func (a *App) Authenticator() access.Authenticator { return access.Authenticator{DB: a.DB} }

// Planner plans with all that comes from the settings. It needs no database.
func (a *App) Planner() planning.Planner {
	cards, _ := a.Config.PlanRates.Cards() // The settings are valid.
	return planning.Planner{
		Fleet:         a.Config.Fleet,
		Settings:      a.Config.Settings,
		FallbackRates: cards,
		Router:        a.Router,
		Threads:       a.Solver.Threads,
	}
}

// FileRequest starts a request to split a file's routes, with all that comes from the settings. It needs no database.
func (a *App) FileRequest(read ingest.Options, overrides model.Overrides) adhoc.Request {
	read.Zone = a.Zone()
	return adhoc.Request{
		Read:     read,
		Router:   a.Router,
		Settings: a.Config.With(overrides),
		Threads:  a.Solver.Threads,
		Memory:   a.Solver.Memory,
	}
}
