package roads

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
)

// ErrUnavailable means that the road server is down or busy, so trying later may work.
var ErrUnavailable = errors.New("the road server is unavailable")

// maxWait bounds the pause between attempts. Longer waits are for the caller's queue.
const maxWait = 30 * time.Second

// request is relative to the server's base address. With a body it is a POST.
type request struct {
	path, query string
	body        []byte
}

// outage is a failed attempt that is worth repeating.
type outage struct {
	error
	// retryAfter is the wait that the server asked for, if any.
	retryAfter time.Duration
}

func newClient(c RouterConfig) *http.Client {
	return &http.Client{
		Timeout: c.Timeout,
		Transport: &http.Transport{
			Proxy:               http.ProxyFromEnvironment,
			MaxIdleConnsPerHost: c.Concurrency,
			IdleConnTimeout:     time.Minute,
		},
		// Customers' positions go to the configured server and nowhere else.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

// ask sends one block to one of the server's services, and tries again while it is down or busy.
func (r *Router) ask(ctx context.Context, s service, b block) (answer, error) {
	req, err := s.request(r.config, b)
	if err != nil {
		return answer{}, err
	}
	// A reply may take 1 MiB, and 1 KiB more for each pair. Valhalla's are the longer, at about 200 bytes a pair.
	maxBytes := 1<<20 + 1024*int64(b.pairs())
	wait := r.config.Backoff
	for attempt := 1; ; attempt++ {
		body, err := r.send(ctx, req, maxBytes)
		if err == nil {
			return s.parse(body, b)
		}
		down, temporary := errors.AsType[outage](err)
		if !temporary {
			return answer{}, err
		}
		if attempt == r.config.Attempts {
			return answer{}, fmt.Errorf("%w (%s, attempt %d): %s", ErrUnavailable, r.Name(), attempt, r.redact(err))
		}
		select {
		case <-ctx.Done():
			return answer{}, ctx.Err()
		case <-time.After(min(max(wait, down.retryAfter), maxWait)):
			wait = min(2*wait, maxWait)
		}
	}
}

// send makes one attempt, and returns the body if it is for the engine to read.
func (r *Router) send(ctx context.Context, req request, maxBytes int64) ([]byte, error) {
	select {
	case r.inFlight <- struct{}{}:
		defer func() { <-r.inFlight }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	httpReq, err := r.newRequest(ctx, req)
	if err != nil {
		return nil, withoutAddress(err)
	}
	resp, err := r.client.Do(httpReq)
	if err != nil {
		_, badCertificate := errors.AsType[*tls.CertificateVerificationError](err)
		if badCertificate || errors.Is(err, http.ErrSchemeMismatch) {
			return nil, withoutAddress(err)
		}
		return nil, outage{error: withoutAddress(err)}
	}
	defer resp.Body.Close()

	if err := statusError(resp); err != nil {
		return nil, err
	}
	body, err := io.ReadAll(io.LimitReader(resp.Body, maxBytes+1))
	switch {
	case err != nil:
		return nil, outage{error: fmt.Errorf("its reply broke off: %w", err)}
	case int64(len(body)) > maxBytes:
		return nil, errors.New("its reply is far longer than the table that was asked for; check router.url")
	case bytes.HasPrefix(bytes.TrimSpace(body), []byte("<")):
		return nil, fmt.Errorf("it answers HTTP %d with a web page; check router.url, and any proxy on the way", resp.StatusCode)
	}
	return body, nil
}

func (r *Router) newRequest(ctx context.Context, req request) (*http.Request, error) {
	address := *r.base
	address.RawPath = strings.TrimRight(r.base.EscapedPath(), "/") + "/" + req.path
	address.Path = strings.TrimRight(r.base.Path, "/") + "/" + req.path
	address.RawQuery = strings.Trim(req.query+"&"+r.base.RawQuery, "&")
	method := http.MethodGet
	if req.body != nil {
		method = http.MethodPost
	}
	httpReq, err := http.NewRequestWithContext(ctx, method, address.String(), bytes.NewReader(req.body))
	if err != nil {
		return nil, err
	}
	httpReq.Header.Set("User-Agent", "fairmile")
	if req.body != nil {
		httpReq.Header.Set("Content-Type", "application/json")
	}
	return httpReq, nil
}

// statusError is nil for the two statuses that both engines explain in JSON.
func statusError(resp *http.Response) error {
	code := resp.StatusCode
	answered := fmt.Errorf("it answers HTTP %d %s", code, http.StatusText(code))
	switch {
	case code == http.StatusOK || code == http.StatusBadRequest:
		return nil
	case code == http.StatusRequestEntityTooLarge || code == http.StatusRequestURITooLong:
		return errTooBig
	case code == http.StatusUnauthorized || code == http.StatusForbidden:
		return fmt.Errorf("%w; check the password or key in router.url", answered)
	case isTemporary(code):
		// Without a number of seconds, the usual wait applies.
		seconds, _ := strconv.ParseInt(resp.Header.Get("Retry-After"), 10, 32)
		return outage{error: answered, retryAfter: time.Duration(seconds) * time.Second}
	default:
		return fmt.Errorf("%w; check router.engine and router.url", answered)
	}
}

// isTemporary reports whether a status means that the server is busy or down.
func isTemporary(status int) bool {
	if status == http.StatusRequestTimeout || status == http.StatusTooManyRequests {
		return true
	}
	return status >= 500 && status != http.StatusNotImplemented
}

// withoutAddress drops the URL, which may hold a key, from an error of net/http.
func withoutAddress(err error) error {
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		return wrapper.Err
	}
	return err
}

// redact returns an error's text without the address's credentials and query,
// in case the server has repeated them. It cuts a long text short.
func (r *Router) redact(err error) string {
	const (
		shortestSecret = 4
		longest        = 400
	)
	password, _ := r.base.User.Password()
	secrets := []string{r.base.RawQuery, password, r.base.User.Username()}
	for parameter := range strings.SplitSeq(r.base.RawQuery, "&") {
		_, value, _ := strings.Cut(parameter, "=")
		// A value that can't be unescaped is still hidden as written.
		plain, _ := url.QueryUnescape(value)
		secrets = append(secrets, value, plain)
	}
	text := err.Error()
	for _, secret := range secrets {
		if len(secret) >= shortestSecret {
			text = strings.ReplaceAll(text, secret, "…")
		}
	}
	return fmt.Sprintf("%.*s", longest, text)
}
