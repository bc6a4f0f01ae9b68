package jobs

import (
	"context"
	"encoding/json"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/importing"
	"fairmile/internal/uses/planning"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/saving"
	"fairmile/internal/uses/whatif"
)

// TaskKind is a use that takes too long for a client to wait on, with its request and its result.
type TaskKind[Request, Result any] struct {
	store.TaskKind
	// use picks the use out of those of whoever asked.
	use func(Uses) longUse[Request, Result]
	// change stands in for use where the task stores something.
	change func(Uses) changingUse[Request, Result]
	// upload, unless nil, names the staged files that only this task needs. They go when it ends, however it ends.
	upload func(Request) string
	// about says in a few words what a request asks for.
	about func(context.Context, *store.Reader, Request) (string, error)
	// recheck, unless nil, holds a stored result against what has changed since, whenever it is fetched.
	recheck func(*Result, context.Context, *store.Reader) error
}

type longUse[Request, Result any] = func(ctx context.Context, req Request, progress func(done, total int)) (Result, error)

// changingUse is a longUse that calls finish in the transaction that makes its change. So the change is made
// if and only if the task finishes: a cancelled task has stored nothing, and one that a dead worker left is done just once.
type changingUse[Request, Result any] = func(
	ctx context.Context, req Request, progress func(done, total int), finish func(store.Tx, Result) error,
) (Result, error)

// The kinds of task. Whoever may see a kind sees everyone's tasks of it, since a result
// holds nothing that the same role couldn't ask for or read by itself.
var (
	Verification = TaskKind[audit.VerifyRequest, audit.Verification]{
		TaskKind: store.TaskKind{Name: "verification", ToStart: model.Verify, ToSee: model.Read},
		use:      func(u Uses) longUse[audit.VerifyRequest, audit.Verification] { return u.Auditor.Verify },
		about:    aboutVerification,
	}
	Ranking = TaskKind[whatif.RankRequest, whatif.Ranking]{
		TaskKind: store.TaskKind{Name: "ranking", ToStart: model.AskWhatIf, ToSee: model.AskWhatIf},
		use:      func(u Uses) longUse[whatif.RankRequest, whatif.Ranking] { return u.Analyst.Rank },
		about:    aboutRanking,
		recheck:  (*whatif.Ranking).Recheck,
	}
	Replan = TaskKind[whatif.ReplanRequest, whatif.Outcome]{
		TaskKind: store.TaskKind{Name: "replan", ToStart: model.AskWhatIf, ToSee: model.AskWhatIf},
		use:      func(u Uses) longUse[whatif.ReplanRequest, whatif.Outcome] { return u.Analyst.Replan },
		about:    aboutReplan,
		recheck:  (*whatif.Outcome).Recheck,
	}
	Saving = TaskKind[saving.Request, saving.Saving]{
		TaskKind: store.TaskKind{Name: "saving", ToStart: model.AskWhatIf, ToSee: model.AskWhatIf},
		use:      func(u Uses) longUse[saving.Request, saving.Saving] { return u.Savings.Find },
		about:    aboutSaving,
		recheck:  (*saving.Saving).Recheck,
	}
	Report = TaskKind[report.Request, report.Report]{
		TaskKind: store.TaskKind{Name: "report", ToStart: model.TakeReports, ToSee: model.Read},
		use:      func(u Uses) longUse[report.Request, report.Report] { return u.Reporter.Build },
		about:    aboutReport,
		recheck:  (*report.Report).Recheck,
	}
	// Plan plans routes, and stores none of them.
	Plan = TaskKind[importing.PlanRequest, planning.Plan]{
		TaskKind: store.TaskKind{Name: "plan", ToStart: model.Compute, ToSee: model.Compute},
		use:      func(u Uses) longUse[importing.PlanRequest, planning.Plan] { return u.Importer.PlanOnly },
		upload:   func(req importing.PlanRequest) string { return req.Upload },
		about:    aboutPlan,
	}
	// PlannedImport plans routes and imports them.
	PlannedImport = TaskKind[importing.PlanRequest, importing.PlanReport]{
		TaskKind: store.TaskKind{Name: "planned-import", ToStart: model.Import, ToSee: model.Import},
		change:   func(u Uses) changingUse[importing.PlanRequest, importing.PlanReport] { return u.Importer.PlanUpload },
		upload:   func(req importing.PlanRequest) string { return req.Upload },
		about:    aboutPlan,
	}
	// DraftPlan plans routes for someone to look at before they import them.
	DraftPlan = TaskKind[importing.PlanRequest, importing.Draft]{
		TaskKind: store.TaskKind{Name: "draft-plan", ToStart: model.Import, ToSee: model.Import},
		use:      func(u Uses) longUse[importing.PlanRequest, importing.Draft] { return u.Importer.DraftUpload },
		about:    aboutPlan,
	}
)

// anyTaskKind is a TaskKind whose request and result are JSON.
type anyTaskKind struct {
	store.TaskKind
	run          func(ctx context.Context, uses Uses, request json.RawMessage, hooks taskHooks) (json.RawMessage, error)
	forgetUpload func(ctx context.Context, s *store.Store, id int64) error
}

// taskHooks are how a task at work reports to its worker.
type taskHooks struct {
	progress func(done, total int)
	finish   func(tx store.Tx, result json.RawMessage) error
}

var taskKinds = map[string]anyTaskKind{
	Verification.Name:  Verification.untyped(),
	Ranking.Name:       Ranking.untyped(),
	Replan.Name:        Replan.untyped(),
	Saving.Name:        Saving.untyped(),
	Report.Name:        Report.untyped(),
	Plan.Name:          Plan.untyped(),
	PlannedImport.Name: PlannedImport.untyped(),
	DraftPlan.Name:     DraftPlan.untyped(),
}

func (k TaskKind[Request, Result]) untyped() anyTaskKind {
	return anyTaskKind{TaskKind: k.TaskKind, run: k.run, forgetUpload: k.forgetUpload}
}

func (k TaskKind[Request, Result]) run(ctx context.Context, uses Uses, request json.RawMessage, hooks taskHooks) (json.RawMessage, error) {
	var req Request
	if err := json.Unmarshal(request, &req); err != nil {
		return nil, err
	}
	result, err := k.call(ctx, uses, req, hooks)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
}

func (k TaskKind[Request, Result]) call(ctx context.Context, uses Uses, req Request, hooks taskHooks) (Result, error) {
	if k.change == nil {
		return k.use(uses)(ctx, req, hooks.progress)
	}
	return k.change(uses)(ctx, req, hooks.progress, func(tx store.Tx, result Result) error {
		encoded, err := json.Marshal(result)
		if err != nil {
			return err
		}
		return hooks.finish(tx, encoded)
	})
}

// forgetUpload deletes the files that only a task needed, if it has any.
func (k TaskKind[Request, Result]) forgetUpload(ctx context.Context, s *store.Store, id int64) error {
	if k.upload == nil {
		return nil
	}
	task, err := s.Task(ctx, k.TaskKind, id)
	if err != nil {
		return err
	}
	var req Request
	if err := json.Unmarshal(task.Request, &req); err != nil {
		return err
	}
	return s.DeleteUploads(ctx, k.upload(req))
}

func aboutVerification(_ context.Context, _ *store.Reader, req audit.VerifyRequest) (string, error) {
	if req.Week.IsZero() {
		return "the whole record", nil
	}
	return req.Week.String(), nil
}

func aboutRanking(_ context.Context, _ *store.Reader, req whatif.RankRequest) (string, error) {
	return fmt.Sprintf("%s on run %d", model.Counted(len(req.Prospects), "prospect"), req.Run), nil
}

func aboutReplan(_ context.Context, _ *store.Reader, req whatif.ReplanRequest) (string, error) {
	return fmt.Sprintf("a what-if on run %d", req.Run), nil
}

func aboutSaving(_ context.Context, _ *store.Reader, req saving.Request) (string, error) {
	if req.Date.IsZero() {
		return req.Week.String(), nil
	}
	return req.Date.String(), nil
}

func aboutReport(ctx context.Context, s *store.Reader, req report.Request) (string, error) {
	customers, err := s.CustomerIndexOf(ctx, []string{req.Customer})
	return customers.Name(req.Customer) + ", " + req.Period.InWords(), err
}

func aboutPlan(_ context.Context, _ *store.Reader, req importing.PlanRequest) (string, error) {
	return req.File, nil
}
