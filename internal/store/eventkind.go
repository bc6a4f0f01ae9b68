package store

import "fairmile/internal/model"

// eventKind is one kind of event. Its query gives the subject, actor, time and facts of every row
// that should have such an event. The same query writes the event and later verifies it,
// so its facts must never change: a new fact needs a new kind.
type eventKind struct {
	name string
	// action is what a principal must be allowed to do to cause one.
	action model.Action
	query  string
}

func (k eventKind) source() string { return `(` + k.query + `) source (subject, actor, at, facts)` }

var eventKinds = []eventKind{
	imported, matrixAdded, ratesSet, ratesRetired, runFinished, runCancelled, runCompared, weekClosed, weekRestated, tokenCreated, tokenRevoked,
	customerMerged, customerUnmerged, routesWithdrawn, weekReverted, weekRestatedEmpty, importPlanned,
}

// EventKinds names every kind of event.
func EventKinds() []string { return mapSlice(eventKinds, func(k eventKind) string { return k.name }) }

const (
	runFacts = `jsonb_build_object('week', run.week, 'revision', (SELECT number FROM revisions WHERE id = revision_id), 'basis', basis)`

	closingFacts = `
		SELECT c.id, c.created_by, c.created_at, jsonb_strip_nulls(jsonb_build_object(
			'week', week, 'run', run_id, 'digest', encode(digest, 'hex'), 'reason', nullif(reason, ''),
			'replaces_run', (SELECT run_id FROM closings WHERE id = c.replaces)))
		FROM closings c JOIN runs ON runs.id = run_id`
)

var (
	imported = eventKind{"import", model.Import, `
		SELECT id, created_by, created_at, jsonb_build_object('file', file, 'sha256', encode(sha256, 'hex'), 'revisions', (
			SELECT jsonb_agg(jsonb_build_object('week', week, 'revision', number, 'routes', routes, 'stops', stops, 'digest', encode(digest, 'hex'))
				ORDER BY week, number)
			FROM revisions WHERE import_id = imports.id))
		FROM imports`}

	matrixAdded = eventKind{"matrix.added", model.Import, `
		SELECT id, created_by, created_at, jsonb_build_object('name', name, 'locations', locations, 'legs', legs, 'digest', encode(digest, 'hex'))
		FROM matrices`}

	ratesSet = eventKind{"rates.set", model.SetRates, `
		SELECT id, created_by, created_at, jsonb_build_object(
			'from', effective_from, 'vehicle', vehicle, 'currency', currency, 'decimals', decimals, 'per_km', per_km::text,
			'per_hour', per_hour::text, 'per_route', per_route::text, 'per_stop', per_stop::text, 'co2e_per_km', co2e_per_km::text)
		FROM rate_cards`}

	ratesRetired = eventKind{"rates.retired", model.SetRates, `
		SELECT id, retired_by, retired_at, jsonb_build_object('from', effective_from, 'vehicle', vehicle)
		FROM rate_cards WHERE retired_at IS NOT NULL`}

	runFinished = eventKind{"run.finished", model.Compute, `
		SELECT id, created_by, ended_at, ` + runFacts + ` || jsonb_build_object(
			'engine', engine, 'currency', currency, 'decimals', decimals, 'digest', encode(digest, 'hex'))
		FROM runs run WHERE status = 'finished'`}

	runCancelled = eventKind{"run.cancelled", model.Compute, `
		SELECT id, cancelled_by, ended_at, ` + runFacts + ` FROM runs run WHERE status = 'cancelled'`}

	// runCompared tells that a run has got all of its costly proxies.
	runCompared = eventKind{"run.compared", model.Compute, `
		SELECT id, created_by, seal.created_at, ` + runFacts + ` || jsonb_build_object('digest', encode(seal.digest, 'hex'))
		FROM late_seals seal JOIN runs run ON run.id = run_id`}

	weekClosed   = eventKind{"week.closed", model.CloseWeeks, closingFacts + ` WHERE replaces IS NULL`}
	weekRestated = eventKind{"week.restated", model.CloseWeeks, closingFacts + ` WHERE replaces IS NOT NULL`}

	// weekRestatedEmpty tells that a closed week has given up its figures, after its routes were withdrawn.
	weekRestatedEmpty = eventKind{"week.restated_empty", model.CloseWeeks, `
		SELECT c.id, c.created_by, c.created_at, jsonb_build_object(
			'week', week, 'revision', number, 'reason', reason, 'replaces_run', (SELECT run_id FROM closings WHERE id = c.replaces))
		FROM closings c LEFT JOIN revisions v ON v.id = empty_revision_id WHERE run_id IS NULL`}

	// The fingerprint binds a token to its secret, and is no help in finding it.
	tokenCreated = eventKind{"token.created", model.ManageTokens, `
		SELECT id, created_by, created_at, jsonb_build_object(
			'name', name, 'role', role, 'expires', to_char(expires_at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"'),
			'fingerprint', left(encode(sha256(sha256), 'hex'), 32))
		FROM tokens`}

	tokenRevoked = eventKind{"token.revoked", model.ManageTokens, `
		SELECT id, revoked_by, revoked_at, jsonb_build_object('name', name) FROM tokens WHERE revoked_at IS NOT NULL`}
)
