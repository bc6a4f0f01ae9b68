package web

import (
	"errors"
	"net/http"
	"strings"

	"fairmile/internal/model"
	"fairmile/internal/store"
)

// signInPage asks for a token, or for a click to use a link.
// Merely opening a link doesn't use it up, because mail scanners open them.
func (s *site) signInPage(r *request) (response, error) {
	if r.pageErr != nil {
		r.Form.Del("code")
	}
	return s.render(r, "sign-in", "Sign in", nil)
}

func (s *site) signIn(r *request) (response, error) {
	signIn := s.app.Authenticator().SignInWithToken
	secret := r.text("token")
	refusal := "That token is unknown, has expired or has been revoked."
	if code := r.text("code"); code != "" {
		signIn = s.app.Authenticator().SignInWithLink
		secret = code
		refusal = "That link has been used or withdrawn, or is over a day old."
	}
	session, err := signIn(r.Context(), secret)
	if errors.Is(err, model.ErrNotFound) {
		if err := s.app.Gate.Stranger(r.Context()); err != nil {
			return response{}, err
		}
		return response{}, model.Errorf(model.ErrInvalid, "%s", refusal)
	}
	if err != nil {
		return response{}, err
	}
	return redirectWithSession(r, localPath(r.text("next")), session, int(store.SessionLife.Seconds()))
}

// localPath returns next if it is a path on this site, and otherwise the home page's.
// Browsers read a backslash as a slash, and skip tabs and newlines, so those could lead elsewhere too.
func localPath(next string) string {
	if !strings.HasPrefix(next, "/") || strings.HasPrefix(next, "//") || strings.ContainsAny(next, "\\\t\r\n") {
		return "/"
	}
	return next
}

func (s *site) signOut(r *request) (response, error) {
	if err := s.app.Authenticator().SignOut(r.Context(), r.session); err != nil {
		return response{}, err
	}
	return redirectWithSession(r, "/sign-in", "", -1)
}

// redirectWithSession sets the session's cookie for maxAge seconds. A negative maxAge deletes it.
// The browser forgets its gross margin, which the next person to use it never stated.
func redirectWithSession(r *request, next, session string, maxAge int) (response, error) {
	cookie := newCookie(r, sessionCookie, session)
	cookie.MaxAge = maxAge
	res, err := redirect(next)
	res.header.Add("Set-Cookie", cookie.String())
	res.header.Add("Set-Cookie", newGrossMarginCookie(r, 0).String())
	return res, err
}

func newCookie(r *request, name, value string) *http.Cookie {
	return &http.Cookie{
		Name:     name,
		Value:    value,
		Path:     "/",
		HttpOnly: true,
		SameSite: http.SameSiteLaxMode,
		Secure:   r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	}
}
