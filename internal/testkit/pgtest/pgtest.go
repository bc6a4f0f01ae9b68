// Package pgtest gives each test an empty database on a real PostgreSQL.
package pgtest

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/store"
	"fairmile/internal/store/localpg"
	"fairmile/internal/testkit/refdata"
)

const serverVariable = "FAIRMILE_TEST_DATABASE_URL"

// URL creates a database, which is dropped when the test ends, and returns its
// connection string. The server is the one in FAIRMILE_TEST_DATABASE_URL, or else
// a throwaway cluster that lasts as long as the test binary.
func URL(tb testing.TB) string {
	tb.Helper()
	return create(tb, func() (string, error) { return "template0", nil })
}

// QuickURL is [URL] for a test that will migrate the database. On a throwaway
// cluster it has been migrated already, since a copy takes half of the time.
func QuickURL(tb testing.TB) string {
	tb.Helper()
	if os.Getenv(serverVariable) != "" {
		return URL(tb)
	}
	return create(tb, migratedTemplate)
}

var migratedTemplate = sync.OnceValues(func() (string, error) {
	const name = "template1"
	server, err := throwawayURL()
	if err != nil {
		return "", err
	}
	s, err := store.Open(context.Background(), withDatabase(server, name))
	if err != nil {
		return "", err
	}
	defer s.Close()
	_, err = s.Migrate(context.Background())
	return name, err
})

func create(tb testing.TB, chooseTemplate func() (string, error)) string {
	tb.Helper()
	server, err := serverURL()
	if errors.Is(err, localpg.ErrNotInstalled) {
		refdata.Unavailable(tb, "PostgreSQL", err)
	}
	if err != nil {
		tb.Fatal(err)
	}

	template, err := chooseTemplate()
	if err != nil {
		tb.Fatal(err)
	}
	name := "fairmile_test_" + strings.ToLower(rand.Text())
	if err := execute(server, "CREATE DATABASE "+name+" TEMPLATE "+template+" ENCODING 'UTF8'"); err != nil {
		tb.Fatalf("creating a test database: %v", err)
	}
	tb.Cleanup(func() {
		if err := execute(server, "DROP DATABASE IF EXISTS "+name+" WITH (FORCE)"); err != nil {
			tb.Errorf("dropping the test database: %v", err)
		}
	})
	return withDatabase(server, name)
}

func serverURL() (string, error) {
	if server := os.Getenv(serverVariable); server != "" {
		return server, nil
	}
	return throwawayURL()
}

// throwawayURL never closes its cluster, which stops and deletes itself when the
// process ends, however it ends.
var throwawayURL = sync.OnceValues(func() (string, error) {
	dir, err := os.MkdirTemp("", "fairmile-test-")
	if err != nil {
		return "", err
	}
	cluster, err := localpg.StartThrowaway(context.Background(), dir, nil)
	if err != nil {
		return "", errors.Join(err, os.RemoveAll(dir))
	}
	return cluster.URL("postgres"), nil
})

func execute(server, sql string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, server)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, sql)
	return err
}

// withDatabase points a URL, or a string of keyword=value pairs, at another database.
func withDatabase(server, name string) string {
	u, err := url.Parse(server)
	if err != nil || u.Scheme == "" {
		return fmt.Sprintf("%s dbname=%s", server, name)
	}
	u.Path = "/" + name
	if query := u.Query(); query.Has("dbname") {
		query.Del("dbname")
		u.RawQuery = query.Encode()
	}
	return u.String()
}
