package cli

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
)

// listen opens a port, with TLS if that is configured.
func (con *console) listen(ctx context.Context, address string) (net.Listener, error) {
	cert := &certificate{certFile: con.Config.TLSCert, keyFile: con.Config.TLSKey, log: con.Log}
	if con.Config.TLSCert != "" {
		if err := cert.load(); err != nil {
			return nil, err
		}
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another address with --listen", err)
	}
	if con.Config.TLSCert == "" {
		return listener, nil
	}
	config := &tls.Config{GetCertificate: cert.get, NextProtos: []string{"h2", "http/1.1"}}
	return tls.NewListener(listener, config), nil
}

// baseURL is how a browser on this machine reaches an address that the server listens on.
func (con *console) baseURL(address string) string {
	host, port, err := net.SplitHostPort(address)
	everyInterface := host == "" || net.ParseIP(host).IsUnspecified()
	if err == nil && everyInterface {
		address = net.JoinHostPort("localhost", port)
	}
	if con.Config.TLSCert != "" {
		return "https://" + address
	}
	return "http://" + address
}

// sendsInTheClear reports whether other machines can reach a listener with neither TLS nor a proxy in between.
func (con *console) sendsInTheClear(listener net.Listener) bool {
	local := listener.Addr().(*net.TCPAddr).IP.IsLoopback()
	return !local && con.Config.TLSCert == "" && !con.Config.BehindProxy
}
