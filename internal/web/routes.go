package web

import (
	"fairmile/internal/app/gate"
	"fairmile/internal/store"
)

// route is a page, and who may have it.
type route struct {
	handler handler
	gate.Rule
	// public routes need no session.
	public bool
}

func anyone(h handler) route  { return route{handler: h, public: true} }
func viewer(h handler) route  { return route{handler: h, Rule: gate.Rule{Role: store.Viewer}} }
func analyst(h handler) route { return route{handler: h, Rule: gate.Rule{Role: store.Analyst}} }
func admin(h handler) route   { return route{handler: h, Rule: gate.Rule{Role: store.Admin}} }

func (r route) readingFiles() route {
	r.Files = true
	return r
}

func (s *site) routes() map[string]route {
	return map[string]route{
		"GET /sign-in":   anyone(s.signInPage),
		"POST /sign-in":  anyone(orAgain(s.signIn, s.signInPage)),
		"POST /sign-out": viewer(s.signOut),
		"/":              viewer(s.notFound),
		"GET /{$}":       viewer(s.home),

		"GET /weeks":                 viewer(s.chooseWeek),
		"GET /weeks/{week}":          viewer(s.weekPage),
		"POST /weeks/{week}/run":     analyst(orAgain(s.runWeek, s.weekPage)),
		"POST /weeks/{week}/close":   admin(orAgain(s.closeWeek, s.weekPage)),
		"POST /weeks/{week}/restate": admin(orAgain(s.restateWeek, s.weekPage)),

		"GET /customers":              viewer(s.customersPage),
		"GET /customers/{id}":         viewer(s.customerPage),
		"GET /customers/{id}/changes": viewer(s.changesPage),

		"POST /customers/{id}/reports": viewer(orAgain(s.startReport, s.customerPage)),
		"GET /reports/{id}":            viewer(s.reportPage),
		"GET /reports/{id}/file":       viewer(s.reportFile),
		"GET /portfolio":               viewer(s.portfolioFile),

		"GET /runs":                      viewer(s.runsPage),
		"GET /runs/{id}":                 viewer(s.runPage),
		"POST /runs/{id}/cancel":         analyst(orAgain(s.cancelRun, s.runPage)),
		"GET /runs/{id}/route":           viewer(s.routePage),
		"GET /runs/{id}/route/stability": viewer(s.stabilityPage),

		"GET /what-if":           analyst(s.whatIfPage),
		"GET /what-if/grid":      analyst(s.grid),
		"POST /what-if":          analyst(orAgain(s.saveScenario, s.whatIfPage)),
		"GET /scenarios":         analyst(s.scenariosPage),
		"POST /scenarios/delete": analyst(orAgain(s.deleteScenario, s.scenariosPage)),

		"GET /import":           analyst(s.uploadPage),
		"POST /import":          analyst(orAgain(s.upload, s.uploadPage)).readingFiles(),
		"GET /import/{id}":      analyst(s.previewPage).readingFiles(),
		"POST /import/{id}":     analyst(orAgain(s.confirmImport, s.previewPage)).readingFiles(),
		"GET /templates/{name}": viewer(s.template),

		"GET /rates":           viewer(s.ratesPage),
		"POST /rates":          admin(orAgain(s.setRates, s.ratesPage)),
		"POST /rates/withdraw": admin(orAgain(s.withdrawRates, s.ratesPage)),

		"GET /movers":             viewer(s.moversPage),
		"GET /audit":              viewer(s.auditPage),
		"POST /verifications":     analyst(orAgain(s.verify, s.auditPage)),
		"GET /verifications/{id}": viewer(s.verificationPage),

		"GET /tokens":         admin(s.tokensPage),
		"POST /tokens":        admin(orAgain(s.createToken, s.tokensPage)),
		"POST /tokens/revoke": admin(orAgain(s.revokeToken, s.tokensPage)),
	}
}
