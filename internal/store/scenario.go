package store

import (
	"context"
	"encoding/json"
	"time"

	"fairmile/internal/model"

	"github.com/jackc/pgx/v5"
)

// SavedScenario is a what-if kept under a name.
type SavedScenario struct {
	Name    string    `json:"name"`
	SavedBy string    `json:"saved_by"`
	SavedAt time.Time `json:"saved_at"`
	// Changes are package whatif's, which this package doesn't look into.
	Changes json.RawMessage `json:"-"`
}

// Scenarios lists the saved scenarios by name, without their changes.
func (s *Reader) Scenarios(ctx context.Context, p Paging) (Page[SavedScenario], error) {
	return paginate(p, func(s SavedScenario) string { return s.Name }, func(after string, limit *int) ([]SavedScenario, error) {
		return all(ctx, s.to(model.AskWhatIf), pgx.RowToStructByNameLax[SavedScenario],
			`SELECT name, saved_by, saved_at FROM scenarios WHERE name > $1 ORDER BY name LIMIT $2`, after, limit)
	})
}

// Scenario returns one saved scenario.
func (s *Reader) Scenario(ctx context.Context, name string) (SavedScenario, error) {
	scenario, err := one(ctx, s.to(model.AskWhatIf), pgx.RowToStructByName[SavedScenario], `SELECT * FROM scenarios WHERE name = $1`, name)
	return scenario, ifNotFound(err, "there is no scenario %q", name)
}

// PutScenario saves a scenario, in place of any of that name.
func (s *Store) PutScenario(ctx context.Context, name string, changes json.RawMessage) error {
	return s.to(model.AskWhatIf).exec(ctx, `
		INSERT INTO scenarios (name, changes, saved_by) VALUES ($1, $2, $3)
		ON CONFLICT (name) DO UPDATE SET changes = $2, saved_by = $3, saved_at = now()`, name, changes, s.who.Actor)
}

// DeleteScenario forgets a scenario.
func (s *Store) DeleteScenario(ctx context.Context, name string) error {
	_, err := one(ctx, s.to(model.AskWhatIf), pgx.RowTo[string], `DELETE FROM scenarios WHERE name = $1 RETURNING name`, name)
	return ifNotFound(err, "there is no scenario %q", name)
}
