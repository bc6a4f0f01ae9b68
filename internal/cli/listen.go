package cli

import (
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"time"

	"fairmile/internal/app/gate"
)

const (
	readHeaderTimeout = 10 * time.Second
	idleTimeout       = 2 * time.Minute
	maxHeaderBytes    = 64 << 10
	// drainTimeout is how long requests get to finish when the server stops.
	drainTimeout = 10 * time.Second
	// uploadDrainTimeout is that for requests that read files. A week's routes take less.
	uploadDrainTimeout = 2 * time.Second
)

// listen takes an address, with TLS if that is configured.
func (a *console) listen(ctx context.Context, address string) (net.Listener, error) {
	cert := &certificate{certFile: a.Config.TLSCert, keyFile: a.Config.TLSKey, log: a.Log}
	if a.Config.TLSCert != "" {
		if err := cert.load(); err != nil {
			return nil, err
		}
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	case a.Config.TLSCert != "":
		return tls.NewListener(listener, &tls.Config{GetCertificate: cert.get, NextProtos: []string{"h2", "http/1.1"}}), nil
	}
	return listener, nil
}

// baseURL is how a browser on this machine reaches an address that the server listens on.
func (a *console) baseURL(address string) string {
	if host, port, err := net.SplitHostPort(address); err == nil && (host == "" || net.ParseIP(host).IsUnspecified()) {
		address = net.JoinHostPort("localhost", port)
	}
	if a.Config.TLSCert != "" {
		return "https://" + address
	}
	return "http://" + address
}

// answer serves requests until ctx ends, and then lets those under way finish.
func (a *console) answer(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: readHeaderTimeout, IdleTimeout: idleTimeout, MaxHeaderBytes: maxHeaderBytes,
		ReadTimeout: a.Config.Limits.RequestTimeout, WriteTimeout: a.Config.Limits.RequestTimeout + gate.ReplyTime,
		ErrorLog: slog.NewLogLogger(a.Log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTimeout)
	defer cancel()
	if server.Shutdown(drain) != nil {
		return server.Close()
	}
	return nil
}

// certificate is a key pair on disk, which may be renewed while the server runs.
type certificate struct {
	certFile, keyFile string
	log               *slog.Logger

	mu       sync.Mutex
	current  *tls.Certificate
	loadedAt time.Time
}

func (c *certificate) load() error {
	c.loadedAt = time.Now()
	pair, err := tls.LoadX509KeyPair(c.certFile, c.keyFile)
	if err != nil {
		return fmt.Errorf("tls_cert and tls_key must name a certificate and its key, in PEM: %w", err)
	}
	c.current = &pair
	return nil
}

// get reads the files at most once a second. While they are half replaced, the pair before serves.
func (c *certificate) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if time.Since(c.loadedAt) > time.Second {
		if err := c.load(); err != nil {
			c.log.Warn("kept the old certificate", "error", err)
		}
	}
	return c.current, nil
}
