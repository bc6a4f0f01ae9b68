package web

import (
	"errors"
	"net/http"
	"net/url"

	"fairmile/internal/model"
)

// grossMarginCookie keeps a stated gross margin from page to page, until its user signs out or closes the browser.
const grossMarginCookie = "fairmile_gross_margin"

// rememberedGrossMargin is the one that was last stated in this browser, or zero.
func (r *request) rememberedGrossMargin() model.GrossMargin {
	cookie, err := r.Cookie(grossMarginCookie)
	if err != nil {
		return 0
	}
	stated, err := model.ParseGrossMargin(cookie.Value)
	if err != nil {
		return 0
	}
	return stated
}

// grossMargin returns the gross margin that the form states, or 0 if it states none.
func (r *request) grossMargin() model.GrossMargin {
	stated, err := model.ParseGrossMargin(r.text("gross_margin"))
	r.fieldErr = errors.Join(r.fieldErr, err)
	return stated
}

// takeGrossMargin has the page's margins follow a gross margin in its address. The page refuses a wrong one at its top.
func (r *request) takeGrossMargin() {
	stated, err := model.ParseGrossMargin(r.URL.Query().Get("gross_margin"))
	if err != nil {
		r.pageErr = err
		return
	}
	r.uses.Store = r.uses.Store.WithGrossMargin(stated)
}

// rememberGrossMargin keeps the gross margin that was typed, or forgets it if none was, and goes back to the page.
func rememberGrossMargin(r *request) (response, error) {
	next := localPath(r.text("next"))
	typed := r.text("gross_margin")
	stated, err := model.ParseGrossMargin(typed)
	if err != nil {
		return redirect(withGrossMargin(next, typed))
	}
	res, err := redirect(withGrossMargin(next, ""))
	res.header.Set("Set-Cookie", newGrossMarginCookie(r, stated).String())
	return res, err
}

// newGrossMarginCookie has the browser remember a gross margin, or forget it if it is zero.
func newGrossMarginCookie(r *request, stated model.GrossMargin) *http.Cookie {
	cookie := newCookie(r, grossMarginCookie, stated.Number())
	if stated == 0 {
		cookie.MaxAge = -1
	}
	return cookie
}

func withGrossMargin(page, typed string) string {
	address, err := url.Parse(page)
	if err != nil {
		return "/"
	}
	return buildURL(localPath(address.EscapedPath()), address.Query(), []string{"gross_margin", typed})
}
