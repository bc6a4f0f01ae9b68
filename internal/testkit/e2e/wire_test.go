package e2e_test

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/url"
	"sync"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"fairmile/internal/testkit/fixture"
)

// wire carries TCP connections on loopback to a test's database, and can be cut.
type wire struct {
	config   *pgconn.Config
	listener net.Listener

	mu sync.Mutex
	// whole ends when the wire is cut, and takes every connection with it.
	whole context.Context
	snip  context.CancelFunc
}

func newWire(tb testing.TB, database string) *wire {
	tb.Helper()
	w := &wire{config: fixture.Must(pgconn.ParseConfig(database))(tb), listener: fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(tb)}
	w.mend()
	tb.Cleanup(func() { w.listener.Close(); w.cut() })
	go func() {
		for {
			client, err := w.listener.Accept()
			if err != nil {
				return
			}
			go w.carry(client)
		}
	}()
	return w
}

// url leads over the wire. Where the server asks for no password, it has the one given.
func (w *wire) url(password string) string {
	if w.config.Password != "" {
		password = w.config.Password
	}
	return fmt.Sprintf("postgres://%s@%s/%s?sslmode=disable", url.UserPassword(w.config.User, password), w.listener.Addr(), w.config.Database)
}

func (w *wire) carry(client net.Conn) {
	defer client.Close()
	w.mu.Lock()
	whole := w.whole
	w.mu.Unlock()
	network, address := pgconn.NetworkAddress(w.config.Host, w.config.Port)
	server, err := new(net.Dialer).DialContext(whole, network, address)
	if err != nil {
		return
	}
	defer server.Close()
	open, hangUp := context.WithCancel(whole)
	defer hangUp()
	pipe := func(to, from net.Conn) {
		_, _ = io.Copy(to, from) // however it ends, the connection has
		hangUp()
	}
	go pipe(server, client)
	go pipe(client, server)
	<-open.Done()
}

func (w *wire) cut() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.snip()
}

func (w *wire) mend() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.whole, w.snip = context.WithCancel(context.Background())
}
