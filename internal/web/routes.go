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

// needs makes a route for those who may do an action.
func needs(action model.Action, h handler) route {
	return route{handler: h, Rule: gate.Rule{Action: action}}
}

// withFiles marks a route that reads uploaded files, which the gate limits separately.
func (r route) withFiles() route {
	r.Files = true
	return r
}

func (s *site) routes() map[string]route {
	return map[string]route{
		"GET /sign-in":   public(s.signInPage),
		"POST /sign-in":  public(withForm(s.signIn, s.signInPage)),
		"POST /sign-out": needs(model.Read, s.signOut),
		"/":              needs(model.Read, notFound),
		"GET /{$}":       needs(model.Read, s.home),

		"POST /gross-margin": needs(model.Read, rememberGrossMargin),

		"GET /weeks":                 needs(model.Read, chooseWeek),
		"GET /weeks/{week}":          needs(model.Read, s.weekPage),
		"POST /weeks/{week}/run":     needs(model.Compute, withForm(runWeek, s.weekPage)),
		"POST /weeks/{week}/close":   needs(model.CloseWeeks, withForm(closeWeek, s.weekPage)),
		"POST /weeks/{week}/restate": needs(model.CloseWeeks, withForm(restateWeek, s.weekPage)),

		"GET /weeks/{week}/revisions": needs(model.Read, s.revisionsPage),
		"POST /weeks/{week}/withdraw": needs(model.Import, withForm(withdrawRoutes, s.revisionsPage)),
		"POST /weeks/{week}/revert":   needs(model.Import, withForm(revertWeek, s.revisionsPage)),
		"GET /withdrawn-weeks":        needs(model.Read, s.withdrawnWeeksPage),

		"GET /customers":              needs(model.Read, s.customersPage),
		"GET /customers/{id}":         needs(model.Read, s.customerPage),
		"POST /customers/{id}/name":   needs(model.Import, withForm(renameCustomer, s.customerPage)),
		"GET /customers/{id}/changes": needs(model.Read, s.changesPage),
		"GET /locations/{id}/changes": needs(model.Read, s.locationChangesPage),

		"GET /merges":          needs(model.Read, s.mergesPage),
		"GET /merges/twins":    needs(model.Read, s.twinsHint),
		"POST /merges":         needs(model.Import, withForm(mergeCustomers, s.mergesPage)),
		"POST /merges/all":     needs(model.Import, withForm(mergeAllTwins, s.mergesPage)),
		"POST /merges/dismiss": needs(model.Import, withForm(dismissTwins, s.mergesPage)),
		"POST /merges/undo":    needs(model.Import, withForm(unmergeCustomers, s.mergesPage)),

		"POST /customers/{id}/reports": needs(model.TakeReports, withForm(startReport, s.customerPage)),
		"GET /reports/{id}":            needs(model.Read, s.reportPage),
		"POST /reports/{id}/again":     needs(model.TakeReports, withForm(repeatReport, s.reportPage)),
		"GET /reports/{id}/file":       needs(model.Read, reportFile),
		"GET /portfolio":               needs(model.TakeReports, portfolioFile),

		"GET /outdated":          needs(model.Read, s.outdatedPage),
		"POST /outdated":         needs(model.Compute, withForm(computeOutdated, s.outdatedPage)),
		"POST /outdated/restate": needs(model.CloseWeeks, withForm(restateOutdated, s.outdatedPage)),

		"GET /runs":                      needs(model.Read, s.runsPage),
		"GET /runs/{id}":                 needs(model.Read, s.runPage),
		"POST /runs/{id}/cancel":         needs(model.Compute, withForm(cancelRun, s.runPage)),
		"GET /runs/{id}/route":           needs(model.Read, s.routePage),
		"GET /runs/{id}/route/stability": needs(model.Read, s.stabilityPage),

		"GET /what-if":           needs(model.AskWhatIf, s.whatIfPage),
		"GET /what-if/grid":      needs(model.AskWhatIf, s.gridLayer),
		"POST /what-if":          needs(model.AskWhatIf, withForm(saveScenario, s.whatIfPage)),
		"GET /scenarios":         needs(model.AskWhatIf, s.scenariosPage),
		"POST /scenarios/delete": needs(model.AskWhatIf, withForm(deleteScenario, s.scenariosPage)),
		"GET /prospects":         needs(model.AskWhatIf, s.prospectsPage),
		"POST /prospects":        needs(model.AskWhatIf, withForm(s.startRanking, s.prospectsPage)).withFiles(),
		"GET /rankings/{id}":     needs(model.AskWhatIf, s.rankingPage),

		"POST /weeks/{week}/savings": needs(model.AskWhatIf, withForm(startSaving, s.weekPage)),
		"GET /savings/{id}":          needs(model.AskWhatIf, s.savingPage),
		"POST /replans":              needs(model.AskWhatIf, withForm(startReplan, s.whatIfPage)),
		"GET /replans/{id}":          needs(model.AskWhatIf, s.replanPage),

		"GET /import":               needs(model.Import, s.uploadPage),
		"POST /import":              needs(model.Import, withForm(s.upload, s.uploadPage)).withFiles(),
		"GET /import/{id}":          needs(model.Import, s.previewPage).withFiles(),
		"POST /import/{id}":         needs(model.Import, withForm(s.submitPreview, s.previewPage)).withFiles(),
		"POST /import/{id}/discard": needs(model.Import, discardUpload),
		"GET /templates/{name}":     needs(model.Read, templateFile),
		"GET /imports/{id}":         needs(model.Read, s.importRecordPage),

		"GET /draft-plans/{id}":         needs(model.Import, s.draftPage).withFiles(),
		"POST /draft-plans/{id}":        needs(model.Import, withForm(s.importDraft, s.draftPage)).withFiles(),
		"POST /draft-plans/{id}/cancel": needs(model.Import, withForm(cancelDraft, s.draftPage)),
		"GET /planned-imports/{id}":     needs(model.Import, s.plannedImportPage),

		"GET /rates":           needs(model.Read, s.ratesPage),
		"POST /rates":          needs(model.SetRates, withForm(s.setRates, s.ratesPage)),
		"POST /rates/withdraw": needs(model.SetRates, withForm(withdrawRates, s.ratesPage)),

		"GET /movers":             needs(model.Read, s.moversPage),
		"GET /audit":              needs(model.Read, s.auditPage),
		"POST /verifications":     needs(model.Verify, withForm(startVerification, s.auditPage)),
		"GET /verifications/{id}": needs(model.Read, s.verificationPage),

		"GET /tasks":              needs(model.Read, s.tasksPage),
		"POST /tasks/{id}/cancel": needs(model.QueueTasks, withForm(cancelTask, s.tasksPage)),

		"GET /tokens":         needs(model.ManageTokens, s.tokensPage),
		"POST /tokens":        needs(model.ManageTokens, withForm(s.createToken, s.tokensPage)),
		"POST /tokens/revoke": needs(model.ManageTokens, withForm(revokeToken, s.tokensPage)),
	}
}
