package e2e_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/migrations"
)

// withClosedWeek stores, computes and closes a week.
func (u *user) withClosedWeek() *user {
	u.tb.Helper()
	u.write("stops.csv", stops)
	for _, line := range []string{fullRates, "import stops.csv", "run --week " + week, "close --week " + week} {
		u.run(line)
	}
	return u
}

// moveTo backs up one user's database and restores it as another's, which must then verify and take new writes.
func (u *user) moveTo(other *user) *user {
	u.tb.Helper()
	file := filepath.Join(u.dir, "moving.dump")
	u.run("backup", file)
	return u.restoreAs(other, file)
}

// restoreAs is the second half of moveTo, for a file that holds the user's database.
func (u *user) restoreAs(other *user, file string) *user {
	u.tb.Helper()
	other.run("restore", file).says("intact")
	other.run("verify --head " + u.run("events head").stdout)
	if before, after := u.figures(week), other.figures(week); before != after {
		u.tb.Errorf("the figures were\n%s\nand are\n%s", before, after)
	}
	other.run("token create next")
	return other
}

func TestABackupMovesBetweenThePrivateClusterAndAServer(t *testing.T) {
	t.Parallel()
	private := newUser(t).quick().withClosedWeek()
	token := private.serve().token // a backup needs no downtime
	external := newUserWithDatabase(t).quick()
	address := newProxy(t, external.database).url("secret")
	external = external.with("DATABASE_URL=" + address + "&pool_max_conns=6")
	private.moveTo(external)
	contains(t, external.serveWith(token).get("/weeks"), `"state":"closed"`)

	again := newUser(t).quick()
	again.run("migrate") // as anyone trying a connection would
	external.moveTo(again).run("run --force --week " + week)
	info := fixture.Must(os.Stat(filepath.Join(private.dir, "moving.dump")))(t)
	if mode := info.Mode(); mode != 0o600 {
		t.Errorf("the backup's mode is %s", mode)
	}
}

func TestABackupMovesToANewMajorVersion(t *testing.T) {
	t.Parallel()
	bin := laterPostgres(t)
	//nolint:usetesting // The cluster's owner may reach neither t.TempDir nor the checkout.
	public := fixture.Must(os.MkdirTemp("", "fairmile-postgres-"))(t)
	t.Cleanup(func() { os.RemoveAll(public) })
	old := newUser(t).quick().withClosedWeek()
	// The programs have their folder's name built in, so a plain copy won't do.
	clone := exec.Command("micromamba", "create", "--offline", "--yes", "--clone", filepath.Dir(bin), "--prefix", filepath.Join(public, "native"))
	if out, err := clone.CombinedOutput(); err != nil {
		t.Fatalf("micromamba: %v\n%s", err, out)
	}
	old.shell(fmt.Sprintf("chmod -R a+rX %q", public))
	onlyNew := "FAIRMILE_POSTGRES_BIN=" + filepath.Join(public, "native/bin")

	old.with(onlyNew).refuses("weeks", "but 18 is installed", "Nothing has been changed")
	upgraded := old.moveTo(newUser(t).quick().with(onlyNew))
	upgraded.run("run --force --week " + week)
	if upgraded.figures(week) != old.figures(week) {
		t.Error("the new version computes other figures")
	}
	contains(t, upgraded.shell("cat $(find . -path '*/data/PG_VERSION')"), "18")

	// The way back needs the new version's pg_dump and pg_restore.
	earlierServer := newUserWithDatabase(t).quick().withFirstOnPath(bin)
	upgraded.withFirstOnPath(bin).moveTo(earlierServer)
}

func TestBackupAndRestoreNeverLoseAnything(t *testing.T) {
	t.Parallel()
	u := newUserWithDatabase(t).quick()
	blank := newUserWithDatabase(t)
	u.refuses("backup empty.dump", "holds nothing")
	u.withClosedWeek().run("backup good.dump --format json").prints(fmt.Sprintf(`"schema": %d`, migrations.Latest))
	u.refuses("backup good.dump", "never replaces")
	u.refuses("backup nowhere/good.dump", "nowhere", "no such file")
	u.refuses("restore good.dump", "holds data")

	db := fixture.Join(t, u.database)
	db.Tamper(`UPDATE allocations SET share = 0`)
	u.run("backup altered.dump")
	db.Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)`)
	u.run("backup newer.dump")
	good := read(t, u.dir, "good.dump")
	u.write("short.dump", good[:len(good)-2000])

	blank.dir = u.dir
	blank.run("migrate")
	blank.refuses("restore missing.dump", "no such file")
	blank.refuses("restore stops.csv", "not a backup")
	blank.refuses("restore short.dump", "end of file")
	blank.refuses("restore newer.dump", "version 9999", "upgrade fairmile")
	if rows := records(t, blank.run("customers --format csv").stdout); len(rows) > 0 {
		t.Errorf("a failed restore left %v", rows)
	}
	worker := blank.start("worker")
	worker.await("Working the queue")
	blank.refuses("restore good.dump", "another fairmile")
	if err := worker.signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	altered := blank.try("restore altered.dump").says("not intact")
	if altered.state.Success() {
		t.Error("an altered record was restored with exit code 0")
	}
}
