package e2e_test

import (
	"cmp"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"

	"fairmile/internal/testkit/fixture"
	"fairmile/internal/testkit/refdata"
)

func findPgBouncer(tb testing.TB) string {
	tb.Helper()
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/pgbouncer")
	}
	if err != nil {
		refdata.Unavailable(tb, "PgBouncer", err)
	}
	return program
}

func portOf(listener net.Listener) int { return listener.Addr().(*net.TCPAddr).Port }

// behindPgBouncer starts a real PgBouncer in front of a user's database, and returns the user with only its address.
func (u *user) behindPgBouncer(mode string, connections int) *user {
	u.tb.Helper()
	program := findPgBouncer(u.tb)
	free := fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(u.tb)
	free.Close()
	database := newProxy(u.tb, u.database)
	password := cmp.Or(database.config.Password, "none")
	// Taking the connections in turn makes anything that relies on a session fail at once.
	u.write("pgbouncer.ini", fmt.Sprintf(`
[databases]
fairmile = host=127.0.0.1 port=%d dbname=%s user=%s password=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
pool_mode = %s
default_pool_size = %d
server_round_robin = 1
log_connections = 0
log_disconnections = 0
`, portOf(database.listener), database.config.Database, database.config.User, password, portOf(free), mode, connections))
	cmd := u.command(program, "pgbouncer.ini")
	if os.Geteuid() == 0 { // PgBouncer refuses to run as root.
		cmd.Args = append(cmd.Args, "--user", "nobody")
	}
	u.background(cmd).await("process up")
	return u.with(fmt.Sprintf("DATABASE_URL=postgres://anyone@%s/fairmile?sslmode=disable", free.Addr()))
}

func TestEverythingWorksBehindPgBouncer(t *testing.T) {
	want := undisturbed(t)
	t.Parallel()
	for mode, connections := range map[string]int{"transaction": 4, "session": 60} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			u := newUserWithDatabase(t).quick().behindPgBouncer(mode, connections).with("FAIRMILE_SCHEDULE=@every 1s")
			// These all migrate at once.
			starters := []*process{u.start("migrate"), u.start("migrate"), u.start("migrate"), u.start(fullRates)}
			worker := u.start("worker")
			s := u.serve()
			for _, p := range starters {
				if err := p.wait(); err != nil {
					t.Fatal(err)
				}
			}
			s.must(s.upload(stops))
			fixture.Eventually(t, "the schedule has computed the week, with its proxies", func() bool {
				run := s.send("GET /api/v1/runs/1", nil).body
				return strings.Contains(run, `"complete":true`) && strings.Contains(run, `"pending_alternatives":0`)
			})
			if got := u.figures(week); got != want {
				t.Errorf("the figures are\n%s\nand without PgBouncer\n%s", got, want)
			}
			s.get("/customers/C1/history")
			s.get("/customers/C1/report")
			contains(t, s.metrics(), "fairmile_last_run_routes 24")
			for _, line := range []string{"whatif --remove C1 --week " + week, "close --week " + week, "verify"} {
				u.run(line)
			}
			u.refuses("backup pooled.dump", "behind a pooler")
			if mode == "session" {
				u.run("backup pooled.dump --session-pooler")
				s.get("/weeks")
			}
			if said := s.said() + worker.said(); strings.Contains(said, "level=ERROR") {
				t.Error("there were errors")
			}
		})
	}
}
