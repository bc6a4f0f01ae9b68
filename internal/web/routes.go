package web

import (
	"fairmile/internal/app/gate"
	"fairmile/internal/model"
)

// route is a page, and who may have it.
type route struct {
	handler handler
	gate.Rule
	// public routes need no session.
	public bool
}

func public(h handler) route { return route{handler: h, public: true} }

// to is a route for those who may do an action.
func to(action model.Action, h handler) route {
	return route{handler: h, Rule: gate.Rule{Action: action}}
}

func (r route) readingFiles() route {
	r.Files = true
	return r
}

func (s *site) routes() map[string]route {
	return map[string]route{
		"GET /sign-in":   public(s.signInPage),
		"POST /sign-in":  public(orAgain(s.signIn, s.signInPage)),
		"POST /sign-out": to(model.Read, s.signOut),
		"/":              to(model.Read, s.notFound),
		"GET /{$}":       to(model.Read, s.home),

		"GET /weeks":                 to(model.Read, s.chooseWeek),
		"GET /weeks/{week}":          to(model.Read, s.weekPage),
		"POST /weeks/{week}/run":     to(model.Compute, orAgain(s.runWeek, s.weekPage)),
		"POST /weeks/{week}/close":   to(model.CloseWeeks, orAgain(s.closeWeek, s.weekPage)),
		"POST /weeks/{week}/restate": to(model.CloseWeeks, orAgain(s.restateWeek, s.weekPage)),

		"GET /customers":              to(model.Read, s.customersPage),
		"GET /customers/{id}":         to(model.Read, s.customerPage),
		"GET /customers/{id}/changes": to(model.Read, s.changesPage),

		"POST /customers/{id}/reports": to(model.TakeReports, orAgain(s.startReport, s.customerPage)),
		"GET /reports/{id}":            to(model.Read, s.reportPage),
		"GET /reports/{id}/file":       to(model.Read, s.reportFile),
		"GET /portfolio":               to(model.TakeReports, s.portfolioFile),

		"GET /runs":                      to(model.Read, s.runsPage),
		"GET /runs/{id}":                 to(model.Read, s.runPage),
		"POST /runs/{id}/cancel":         to(model.Compute, orAgain(s.cancelRun, s.runPage)),
		"GET /runs/{id}/route":           to(model.Read, s.routePage),
		"GET /runs/{id}/route/stability": to(model.Read, s.stabilityPage),

		"GET /what-if":           to(model.AskWhatIf, s.whatIfPage),
		"GET /what-if/grid":      to(model.AskWhatIf, s.grid),
		"POST /what-if":          to(model.AskWhatIf, orAgain(s.saveScenario, s.whatIfPage)),
		"GET /scenarios":         to(model.AskWhatIf, s.scenariosPage),
		"POST /scenarios/delete": to(model.AskWhatIf, orAgain(s.deleteScenario, s.scenariosPage)),

		"GET /import":           to(model.Import, s.uploadPage),
		"POST /import":          to(model.Import, orAgain(s.upload, s.uploadPage)).readingFiles(),
		"GET /import/{id}":      to(model.Import, s.previewPage).readingFiles(),
		"POST /import/{id}":     to(model.Import, orAgain(s.confirmImport, s.previewPage)).readingFiles(),
		"GET /templates/{name}": to(model.Read, s.template),

		"GET /rates":           to(model.Read, s.ratesPage),
		"POST /rates":          to(model.SetRates, orAgain(s.setRates, s.ratesPage)),
		"POST /rates/withdraw": to(model.SetRates, orAgain(s.withdrawRates, s.ratesPage)),

		"GET /movers":             to(model.Read, s.moversPage),
		"GET /audit":              to(model.Read, s.auditPage),
		"POST /verifications":     to(model.Verify, orAgain(s.verify, s.auditPage)),
		"GET /verifications/{id}": to(model.Read, s.verificationPage),

		"GET /tokens":         to(model.ManageTokens, s.tokensPage),
		"POST /tokens":        to(model.ManageTokens, orAgain(s.createToken, s.tokensPage)),
		"POST /tokens/revoke": to(model.ManageTokens, orAgain(s.revokeToken, s.tokensPage)),
	}
}
