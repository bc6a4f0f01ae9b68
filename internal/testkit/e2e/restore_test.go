package e2e_test

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"fairmile/internal/store/localpg"
	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

// laterPostgres is the folder of PostgreSQL 18's programs, where the Makefile installs them.
func laterPostgres(t *testing.T) string {
	t.Helper()
	cache := cmp.Or(os.Getenv("XDG_CACHE_HOME"), filepath.Join(os.Getenv("HOME"), ".cache"))
	bin := filepath.Join(cache, "fairmile", "postgresql-18", "bin")
	if _, err := os.Stat(bin); err != nil {
		refdata.Unavailable(t, "PostgreSQL 18 (make test-slow installs it with micromamba)", err)
	}
	return bin
}

func (u *user) withFirstOnPath(dir string) *user {
	return u.with("PATH=" + strings.Join([]string{dir, filepath.Dir(binary), os.Getenv("PATH")}, ":"))
}

// admin runs SQL in the user's database as the superuser. Unlike a fixture, it migrates nothing.
func (u *user) admin(sql string) (rows int64) {
	u.tb.Helper()
	conn := fixture.Must(pgx.Connect(u.tb.Context(), u.database))(u.tb)
	defer conn.Close(u.tb.Context())
	return fixture.Must(conn.Exec(u.tb.Context(), sql))(u.tb).RowsAffected()
}

// owner is a user who owns their database, and has no other privilege.
type owner struct {
	*user
	role string
	url  string
}

func newOwner(t *testing.T) owner {
	u := newUserWithDatabase(t).quick()
	proxy := newProxy(t, u.database)
	role := "owner_" + strings.ToLower(rand.Text())
	create := fmt.Sprintf(`CREATE ROLE %s LOGIN PASSWORD 'secret'; ALTER DATABASE %s OWNER TO %[1]s`, role, proxy.config.Database)
	u.admin(create)
	conn := fixture.Must(pgx.Connect(t.Context(), u.database))(t)
	t.Cleanup(func() {
		ctx := context.Background()
		defer conn.Close(ctx)
		drop := fmt.Sprintf(`REASSIGN OWNED BY %s TO CURRENT_USER; DROP OWNED BY %[1]s; DROP ROLE %[1]s`, role)
		fixture.Must(conn.Exec(ctx, drop))(t)
	})
	address := fmt.Sprintf("postgres://%s:secret@%s/%s?sslmode=disable", role, proxy.listener.Addr(), proxy.config.Database)
	return owner{user: u.with("DATABASE_URL=" + address), role: role, url: address}
}

// withParameters returns the owner with more parameters in their URL.
func (o owner) withParameters(query string) *user {
	return o.with("DATABASE_URL=" + o.url + "&" + query)
}

// dumpWhole saves the whole database, as the first release's backup did.
func (o owner) dumpWhole(pgDump string) (file string) {
	o.tb.Helper()
	file = filepath.Join(o.dir, "whole.dump")
	cmd := o.command(pgDump, "--format=custom", "--no-owner", "--no-privileges", "--file="+file, "--dbname="+o.url)
	if out, err := cmd.CombinedOutput(); err != nil {
		o.tb.Fatalf("pg_dump: %v\n%s", err, out)
	}
	return file
}

// serversClient finds a client program of the test server's version.
func (u *user) serversClient(name string) string {
	db := fixture.Join(u.tb, u.database)
	major := fixture.Must(db.DB.ServerMajor(u.tb.Context()))(u.tb)
	return fixture.Must(localpg.Client(u.tb.Context(), name, major))(u.tb).Path
}

func TestLaterClientProgramsRestoreToAnEarlierServer(t *testing.T) {
	t.Parallel()
	clients := laterPostgres(t)
	source := newOwner(t)
	source.withClosedWeek()
	file := source.dumpWhole(filepath.Join(clients, "pg_dump"))
	whole := read(t, file)

	target := newOwner(t).withFirstOnPath(clients)
	target.write("short.dump", whole[:len(whole)-2000])
	target.refuses("restore short.dump", "end of file")
	if tables := target.admin(`SELECT FROM pg_tables WHERE schemaname = 'public'`); tables != 0 {
		t.Errorf("a failed restore left %d tables", tables)
	}
	source.restoreAs(target, file)
}

// superusersExtension installs an extension that only a superuser may.
// Like PostGIS, it gets a table whose rows pg_dump saves.
const superusersExtension = `
	CREATE EXTENSION pg_stat_statements;
	CREATE TABLE reference_systems AS SELECT 4326 AS id;
	GRANT SELECT ON reference_systems TO PUBLIC;
	ALTER EXTENSION pg_stat_statements ADD TABLE reference_systems;
	UPDATE pg_extension SET extconfig = ARRAY['reference_systems'::regclass::oid], extcondition = '{""}' WHERE extname = 'pg_stat_statements'`

func TestABackupRestoresWithoutTheSuperusersExtensions(t *testing.T) {
	t.Parallel()
	source := newOwner(t)
	source.admin(superusersExtension)
	source.withClosedWeek()
	released := source.dumpWhole(source.serversClient("pg_dump"))
	source.restoreAs(newOwner(t).user, released)

	// This database has the extension too, and an empty Fairmile that the restore must replace.
	alike := newOwner(t)
	alike.admin(superusersExtension)
	alike.run("migrate")
	source.restoreAs(alike.user, released)
	if rows := alike.admin(`SELECT FROM reference_systems`); rows != 1 {
		t.Errorf("the extension's table has %d rows", rows)
	}

	// Today's backup needn't be able to read the rest, and pg_restore alone can load it.
	source.admin(`CREATE SCHEMA monitoring; CREATE TABLE monitoring.samples ()`)
	source.run("backup own.dump")
	byHand := newOwner(t)
	pgRestore := source.command(source.serversClient("pg_restore"), "--exit-on-error", "--no-owner", "--dbname="+byHand.url, "own.dump")
	if out, err := pgRestore.CombinedOutput(); err != nil {
		t.Fatalf("pg_restore: %v\n%s", err, out)
	}
	byHand.run("verify --digests-only --head " + source.run("events head").stdout)

	source.admin(`CREATE VIEW slow AS SELECT query FROM pg_stat_statements`)
	source.run("backup dependent.dump")
	newOwner(t).refuses("restore "+filepath.Join(source.dir, "dependent.dump"), "nothing was restored", "pg_stat_statements", "its extension")
}

func TestBackupAndRestoreFollowTheURLsSearchPath(t *testing.T) {
	t.Parallel()
	const pgxParameters = "statement_timeout=60000&timezone=Asia/Tokyo&app.tenant=north&pool_max_conns=5&max_protocol_version=3.0&search_path="
	shared := newOwner(t)
	shared.admin(`CREATE SCHEMA "North Sea" AUTHORIZATION ` + shared.role)
	north := shared.withParameters(pgxParameters + url.PathEscape(`"North Sea"`)).withClosedWeek()
	north.admin(`INSERT INTO "North Sea".coalition_cache (key, data) VALUES ('k', 'v')`)
	shared.run("token create neighbour") // in another Fairmile, in the schema public

	plain := north.moveTo(newOwner(t).user)
	if rows := plain.admin(`SELECT FROM public.coalition_cache`); rows != 0 {
		t.Errorf("the backup held %d rows of the cache", rows)
	}

	// The schema south doesn't exist yet, and the record's text must not move with the tables.
	plain.run("token create public.runs")
	south := plain.moveTo(shared.withParameters(pgxParameters + "south"))
	south.run("token list").prints("public.runs")
	south.run("run --force --week " + week)
	if tokens := shared.admin(`SELECT FROM public.tokens`); tokens != 1 {
		t.Errorf("the neighbour has %d tokens", tokens)
	}

	whole := shared.dumpWhole(shared.serversClient("pg_dump"))
	elsewhere := newOwner(t)
	elsewhere.withParameters("search_path=east").refuses("restore "+whole, "North Sea", "south", "search_path")
	elsewhere.admin(`CREATE SCHEMA south AUTHORIZATION ` + elsewhere.role)
	south.restoreAs(elsewhere.withParameters("search_path=south"), whole)
}

func TestBackupAndRestoreTakeTheURLsRole(t *testing.T) {
	t.Parallel()
	// The login has no privilege of its own in the other two databases.
	login := newOwner(t)
	source := newOwner(t)
	target := newOwner(t)
	login.admin(fmt.Sprintf(`ALTER ROLE %s NOINHERIT; GRANT %s, %s TO %[1]s`, login.role, source.role, target.role))
	through := func(o owner) *user {
		return o.with("DATABASE_URL=" + strings.Replace(o.url, o.role, login.role, 1) + "&role=" + o.role)
	}
	through(source).withClosedWeek().moveTo(through(target))
	target.run("token create direct")
}
