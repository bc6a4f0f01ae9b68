package jobs

import (
	"context"
	"encoding/json"
	"fmt"

	"fairmile/internal/model"
	"fairmile/internal/store"
	"fairmile/internal/uses/audit"
	"fairmile/internal/uses/report"
	"fairmile/internal/uses/whatif"
)

// TaskKind is a use that takes too long for a client to wait on, with its request and its result.
type TaskKind[Request, Result any] struct {
	store.TaskKind
	// use picks the use out of those of whoever asked.
	use func(Uses) longUse[Request, Result]
	// about says in a few words what a request asks for.
	about func(context.Context, *store.Reader, Request) (string, error)
	// recheck, unless nil, holds a stored result against what has changed since, whenever it is fetched.
	recheck func(*Result, context.Context, *store.Reader) error
}

type longUse[Request, Result any] = func(ctx context.Context, req Request, progress func(done, total int)) (Result, error)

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
	Report = TaskKind[report.Request, report.Report]{
		TaskKind: store.TaskKind{Name: "report", ToStart: model.TakeReports, ToSee: model.Read},
		use:      func(u Uses) longUse[report.Request, report.Report] { return u.Reporter.Build },
		about:    aboutReport,
		recheck:  (*report.Report).Recheck,
	}
)

// anyTaskKind is a TaskKind whose request and result are JSON.
type anyTaskKind struct {
	store.TaskKind
	run func(ctx context.Context, uses Uses, request json.RawMessage, progress func(done, total int)) (json.RawMessage, error)
}

var taskKinds = map[string]anyTaskKind{
	Verification.Name: {Verification.TaskKind, Verification.run},
	Ranking.Name:      {Ranking.TaskKind, Ranking.run},
	Report.Name:       {Report.TaskKind, Report.run},
}

func (k TaskKind[Request, Result]) run(ctx context.Context, uses Uses, request json.RawMessage, progress func(done, total int)) (json.RawMessage, error) {
	var req Request
	if err := json.Unmarshal(request, &req); err != nil {
		return nil, err
	}
	result, err := k.use(uses)(ctx, req, progress)
	if err != nil {
		return nil, err
	}
	return json.Marshal(result)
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

func aboutReport(ctx context.Context, s *store.Reader, req report.Request) (string, error) {
	customers, err := s.CustomerIndexOf(ctx, []string{req.Customer})
	return customers.Name(req.Customer) + ", " + req.Period.InWords(), err
}
