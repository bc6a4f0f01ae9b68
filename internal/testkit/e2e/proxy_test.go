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

// proxy forwards TCP connections on loopback to a test's database, and can be cut off.
type proxy struct {
	config   *pgconn.Config
	listener net.Listener

	mu sync.Mutex
	// connected is cancelled by cut, which closes every connection.
	connected  context.Context
	disconnect context.CancelFunc
}

func newProxy(tb testing.TB, database string) *proxy {
	tb.Helper()
	p := &proxy{
		config:   fixture.Must(pgconn.ParseConfig(database))(tb),
		listener: fixture.Must(net.Listen("tcp", "127.0.0.1:0"))(tb),
	}
	p.reconnect()
	tb.Cleanup(func() {
		p.listener.Close()
		p.cut()
	})
	go func() {
		for {
			client, err := p.listener.Accept()
			if err != nil {
				return
			}
			go p.forward(client)
		}
	}()
	return p
}

// url is the database's address through the proxy. It holds the given password if the server asks for none.
func (p *proxy) url(password string) string {
	if p.config.Password != "" {
		password = p.config.Password
	}
	user := url.UserPassword(p.config.User, password)
	return fmt.Sprintf("postgres://%s@%s/%s?sslmode=disable", user, p.listener.Addr(), p.config.Database)
}

func (p *proxy) forward(client net.Conn) {
	defer client.Close()
	p.mu.Lock()
	connected := p.connected
	p.mu.Unlock()
	network, address := pgconn.NetworkAddress(p.config.Host, p.config.Port)
	server, err := new(net.Dialer).DialContext(connected, network, address)
	if err != nil {
		return
	}
	defer server.Close()
	open, hangUp := context.WithCancel(connected)
	defer hangUp()
	pipe := func(to, from net.Conn) {
		_, _ = io.Copy(to, from) // However the copy ends, the connection is over.
		hangUp()
	}
	go pipe(server, client)
	go pipe(client, server)
	<-open.Done()
}

func (p *proxy) cut() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.disconnect()
}

func (p *proxy) reconnect() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.connected, p.disconnect = context.WithCancel(context.Background())
}
