package web

import (
	"crypto/subtle"
	"errors"
	"net/http"

	"fairmile/internal/app/gate"
	"fairmile/internal/model"
	"fairmile/internal/store"
)

const sessionCookie = "fairmile_session"

// csrfToken is what a session's forms carry. Another site can send the cookie, but can't work this out from it.
func csrfToken(session string) string { return model.NewHasher("csrf").Text(session).Sum().String() }

var errForeignForm = model.Errorf(model.ErrForbidden,
	"the form is from an earlier session or another site; go back, reload the page and send it again")

func (r *request) hasCSRFToken() bool {
	sent := []byte(r.PostForm.Get("csrf"))
	expected := []byte(csrfToken(r.session))
	return subtle.ConstantTimeCompare(sent, expected) == 1
}

func (r *request) onlyReads() bool { return r.Method == http.MethodGet || r.Method == http.MethodHead }

func answerAnyone(w http.ResponseWriter, r *request, route route) (response, error) {
	r.Body = http.MaxBytesReader(w, r.Body, gate.MaxBodyBytes)
	if err := r.ParseForm(); err != nil {
		return response{}, gate.BodyError(err)
	}
	return route.handler(r)
}

// answerSignedIn lets a request through only with a live session that meets the route's rule.
// A request that changes something must also carry the session's CSRF token.
func (s *site) answerSignedIn(w http.ResponseWriter, r *request, route route) (response, error) {
	token, err := s.authenticate(r)
	if errors.Is(err, model.ErrNotFound) {
		return s.sendToSignIn(r)
	}
	if err != nil {
		return response{}, err
	}
	r.who = token.Principal()
	r.uses = s.app.ForStating(r.who, r.rememberedGrossMargin())

	leave, err := s.app.Gate.Admit(w, r.Request, token, route.Rule)
	if err != nil {
		return response{}, err
	}
	defer leave()
	if err := r.ParseForm(); err != nil {
		return response{}, gate.BodyError(err)
	}
	if !r.onlyReads() && !r.hasCSRFToken() {
		return response{}, errForeignForm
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
func (s *site) sendToSignIn(r *request) (response, error) {
	if err := s.app.Gate.Stranger(r.Context()); err != nil {
		return response{}, err
	}
	if r.onlyReads() {
		return redirect(withQuery("/sign-in", "next", r.currentURL()))
	}
	return redirect("/sign-in")
}
