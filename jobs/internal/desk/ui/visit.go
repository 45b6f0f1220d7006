package ui

import (
	"context"
	"encoding"
	"net/http"
	"strconv"
	"time"

	"github.com/gorilla/securecookie"

	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/text/catalogue"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/notify/web"
)

const (
	pageSize       = 50
	languageCookie = "rakhunok_language"
)

// Visit is one request. Its Env acts in the name of whoever is signed in.
type Visit struct {
	Installation
	Wording
	Ctx      context.Context
	Request  *http.Request
	Response http.ResponseWriter
	site     Site

	Seal   *securecookie.SecureCookie
	Login  string // its token
	Person people.Person
}

// NewVisit starts one in the visitor's language, with nobody signed in.
func NewVisit(s Site, in Installation, w http.ResponseWriter, r *http.Request) *Visit {
	offers, _ := in.Env.LoadOffers() // the first page tells of broken ones
	return &Visit{Installation: in, Wording: Wording{chooseLanguage(w, r), offers}, Ctx: r.Context(), Request: r, Response: w, site: s}
}

func chooseLanguage(w http.ResponseWriter, r *http.Request) catalogue.Language {
	const year = 365 * 24 * 60 * 60
	chosen := r.URL.Query().Get("lang")
	if chosen == string(catalogue.English) || chosen == string(catalogue.Ukrainian) {
		http.SetCookie(w, Cookie(r, languageCookie, chosen, year))
	} else if kept, err := r.Cookie(languageCookie); err == nil {
		chosen = kept.Value
	}
	if chosen == string(catalogue.English) {
		return catalogue.English
	}
	return catalogue.Ukrainian
}

// MayWrite reports whether a clerk is signed in.
func (v *Visit) MayWrite() bool { return v.Person.Role == people.Clerk }

// Query returns a value of the address.
func (v *Visit) Query(name string) string { return v.Request.URL.Query().Get(name) }

// Subject returns all values of the address.
func (v *Visit) Subject() Subject {
	about := Subject{}
	for key := range v.Request.URL.Query() {
		about[key] = v.Query(key)
	}
	return about
}

// Asked reads a value of the address. One that is not there leaves into as it is.
func (v *Visit) Asked(name string, into encoding.TextUnmarshaler) error {
	if v.Query(name) == "" {
		return nil
	}
	if err := into.UnmarshalText([]byte(v.Query(name))); err != nil {
		return work.WrongCallf("%s", err)
	}
	return nil
}

// here returns the page's address with one value changed.
func (v *Visit) here(name, value string) string {
	query := v.Request.URL.Query()
	query.Set(name, value)
	return "?" + query.Encode()
}

// AskedPage counts from 1 in the address, as people do.
func (v *Visit) AskedPage() paging.Page {
	number, _ := strconv.ParseUint(v.Query("page"), 10, 24) // anything else is the first page
	return paging.Page{Number: max(int(number)-1, 0), Size: pageSize}
}

// Pager returns the links to the pages before and after the one asked for.
func (v *Visit) Pager(hasNext bool) (links []Link) {
	to := func(number int, text string) Link { return Link{Text: text, Href: v.here("page", Count(number+1))} }
	current := v.AskedPage().Number
	if current > 0 {
		links = append(links, to(current-1, v.Say("Previous page")))
	}
	if hasNext {
		links = append(links, to(current+1, v.Say("Next page")))
	}
	return links
}

// GoTo redirects.
func (v *Visit) GoTo(address string) error {
	http.Redirect(v.Response, v.Request, address, http.StatusSeeOther)
	return nil
}

// Installation is what the desk works on.
type Installation struct {
	Env     *work.Env
	Printer *documents.Printer
	Run     func(context.Context, *work.Env, []joblist.Job, work.RunOptions) ([]work.Report, error)
}

// AllowTime lifts the server's limits for a signed-in person's large file, close or export.
func (v *Visit) AllowTime() { web.AllowTime(v.Response) }

// Send sends a file to be saved, unless making it failed.
func (v *Visit) Send(file papers.File, err error) error {
	if err == nil {
		web.Download(v.Response, file)
	}
	return err
}

// QuietMinutes is how long a contract's data must stand still before a run issues from it.
func (v *Visit) QuietMinutes() string {
	return Count(int((v.Env.Settings.Issuing.Quiet + time.Minute - 1) / time.Minute))
}

// Cookie returns one that only the desk gets.
func Cookie(r *http.Request, name, value string, seconds int) *http.Cookie {
	return &http.Cookie{
		Name: name, Value: value, Path: Path, MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	}
}
