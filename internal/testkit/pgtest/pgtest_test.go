package pgtest

import (
	"errors"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

func TestEachDatabaseIsFreshAndIsDropped(t *testing.T) {
	var dropped string
	t.Run("two at once", func(t *testing.T) {
		dropped = URL(t)
		for _, database := range []string{dropped, URL(t)} {
			// The connection stays open, which must not block the drop.
			conn, err := pgx.Connect(t.Context(), database)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := conn.Exec(t.Context(), "CREATE TABLE same_name (id int)"); err != nil {
				t.Fatal(err)
			}
		}
	})
	if dropped == "" {
		t.Skip("no database was made")
	}
	const noSuchDatabase = "3D000"
	_, err := pgx.Connect(t.Context(), dropped)
	if refusal, ok := errors.AsType[*pgconn.PgError](err); !ok || refusal.Code != noSuchDatabase {
		t.Errorf("connecting after the test: %v", err)
	}
}

func TestWithDatabaseKeepsEverythingElse(t *testing.T) {
	for _, server := range []string{
		"postgres://ann:pw@localhost:6543/old",
		"postgres://ann:pw@localhost:6543?dbname=old",
		"host=localhost port=6543 user=ann password=pw dbname=old",
	} {
		c, err := pgx.ParseConfig(withDatabase(server, "fresh"))
		if err != nil {
			t.Fatal(err)
		}
		if c.Database != "fresh" || c.Host != "localhost" || c.Port != 6543 || c.User != "ann" || c.Password != "pw" {
			t.Errorf("%s became %s", server, c.ConnString())
		}
	}
}
