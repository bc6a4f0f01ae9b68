package cli

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"sync"
	"time"
)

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

// get reads the files again at most once a second. While they are half replaced, it keeps the old pair.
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
