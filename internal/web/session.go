package web

import (
	"cmp"
	"crypto/subtle"
	"errors"
	"net/http"
	"strings"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

const sessionCookie = "fairmile_session"

// csrfToken is what a session's forms carry. Another site can send the cookie, but can't work this out from it.
func csrfToken(session string) string { return model.NewHasher("csrf").Text(session).Sum().String() }

func (s *site) answerAnyone(w http.ResponseWriter, r *request, route route) (response, error) {
	r.Body = http.MaxBytesReader(w, r.Body, gate.MaxBodyBytes)
	if err := r.ParseForm(); err != nil {
		return response{}, gate.BodyError(err)
	}
	return route.handler(r)
}

// answerSignedIn lets a request through only with a live session that meets the rule and, unless it merely reads, its form's token.
func (s *site) answerSignedIn(w http.ResponseWriter, r *request, route route) (response, error) {
	reads := r.Method == http.MethodGet || r.Method == http.MethodHead
	token, err := s.authenticate(r)
	if errors.Is(err, model.ErrNotFound) {
		return s.sendToSignIn(r, reads)
	} else if err != nil {
		return response{}, err
	}
	r.who = token.Principal()
	r.uses = s.app.For(r.who)

	leave, err := s.app.Gate.Admit(w, r.Request, token, route.Rule)
	if err != nil {
		return response{}, err
	}
	defer leave()
	if err := r.ParseForm(); err != nil {
		return response{}, gate.BodyError(err)
	}
	if !reads && subtle.ConstantTimeCompare([]byte(r.PostForm.Get("csrf")), []byte(csrfToken(r.session))) != 1 {
		return response{}, model.Errorf(model.ErrForbidden, "the form is from an earlier session or another site; go back, reload the page and send it again")
	}
	return route.handler(r)
}

// authenticate returns the token of the browser's session. Without a live session it fails with model.ErrNotFound.
func (s *site) authenticate(r *request) (store.Token, error) {
	cookie, err := r.Cookie(sessionCookie)
	if err != nil {
		return store.Token{}, model.ErrNotFound
	}
	r.session = cookie.Value
	return s.app.Authenticator().Session(r.Context(), r.session)
}

// sendToSignIn leads back to the page afterwards if the request only reads. A form is never sent again.
func (s *site) sendToSignIn(r *request, reads bool) (response, error) {
	if err := s.app.Gate.Stranger(r.Context()); err != nil {
		return response{}, err
	}
	if reads {
		return redirect(link("/sign-in", nil, "next", r.here()))
	}
	return redirect("/sign-in")
}

// signInPage asks for a token, or for a click to use a link. Merely opening a link doesn't use it up, because mail scanners open them.
func (s *site) signInPage(r *request) (response, error) {
	if r.refused != nil {
		r.Form.Del("code")
	}
	return s.page(r, "sign-in", "Sign in", nil)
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
		return response{}, cmp.Or(s.app.Gate.Stranger(r.Context()), model.Errorf(model.ErrInvalid, "%s", refusal))
	} else if err != nil {
		return response{}, err
	}
	// Only a path on this site will do. Browsers read a backslash as a slash, and skip tabs and newlines.
	next := r.text("next")
	if !strings.HasPrefix(next, "/") || strings.HasPrefix(next, "//") || strings.ContainsAny(next, "\\\t\r\n") {
		next = "/"
	}
	return withSession(r, next, session, int(store.SessionLife.Seconds()))
}

func (s *site) signOut(r *request) (response, error) {
	if err := s.app.Authenticator().SignOut(r.Context(), r.session); err != nil {
		return response{}, err
	}
	return withSession(r, "/sign-in", "", -1)
}

func withSession(r *request, next, session string, maxAge int) (response, error) {
	cookie := http.Cookie{
		Name: sessionCookie, Value: session, Path: "/", MaxAge: maxAge, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	}
	res, err := redirect(next)
	res.header.Set("Set-Cookie", cookie.String())
	return res, err
}
