package desk

import (
	"context"
	"encoding"
	"net/http"
	"net/url"
	"strconv"

	"github.com/gorilla/securecookie"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/text/catalogue"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/staff"
	"rakhunok/jobs/internal/work"
)

const (
	pageSize       = 50
	languageCookie = "rakhunok_language"
)

// visit is one request. Its Env acts in the name of whoever is signed in.
type visit struct {
	Installation
	wording
	ctx      context.Context
	request  *http.Request
	response http.ResponseWriter

	seal   *securecookie.SecureCookie
	login  string // its token
	person people.Person
}

func newVisit(in Installation, w http.ResponseWriter, r *http.Request) (*visit, error) {
	v := &visit{Installation: in, wording: wording{chooseLanguage(w, r)}, ctx: r.Context(), request: r, response: w}
	if err := work.CheckData(v.ctx, in.Env.Options, in.Env.Store); err != nil {
		return v, errNoDatabase
	}
	key, err := staff.Key(v.ctx, in.Env)
	if err != nil {
		return v, err
	}
	if key == "" {
		return v, errNoAccounts
	}
	v.seal = securecookie.New([]byte(key), nil).MaxAge(int(staff.LoginLife.Seconds())).SetSerializer(securecookie.JSONEncoder{})
	return v, v.recognise()
}

func chooseLanguage(w http.ResponseWriter, r *http.Request) catalogue.Language {
	const year = 365 * 24 * 60 * 60
	chosen := r.URL.Query().Get("lang")
	if chosen == string(catalogue.English) || chosen == string(catalogue.Ukrainian) {
		http.SetCookie(w, cookie(r, languageCookie, chosen, year))
	} else if kept, err := r.Cookie(languageCookie); err == nil {
		chosen = kept.Value
	}
	if chosen == string(catalogue.English) {
		return catalogue.English
	}
	return catalogue.Ukrainian
}

func (v *visit) mayWrite() bool { return v.person.Role == people.Clerk }

func (v *visit) query(name string) string { return v.request.URL.Query().Get(name) }

// asked reads a value of the address. One that is not there leaves into as it is.
func (v *visit) asked(name string, into encoding.TextUnmarshaler) error {
	if v.query(name) == "" {
		return nil
	}
	if err := into.UnmarshalText([]byte(v.query(name))); err != nil {
		return work.WrongCallf("%s", err)
	}
	return nil
}

// askedContract returns the exact number of the address's contract, or "" if it names none.
func (v *visit) askedContract() (billing.ContractID, error) {
	if v.query("contract") == "" {
		return "", nil
	}
	c, err := overview.ReadContract(v.ctx, v.Env, billing.ContractID(v.query("contract")))
	return c.ID, err
}

// askedPage counts from 1 in the address, as people do.
func (v *visit) askedPage() paging.Page {
	number, _ := strconv.ParseUint(v.query("page"), 10, 24) // anything else is the first page
	return paging.Page{Number: max(int(number)-1, 0), Size: pageSize}
}

// pager returns the links to the pages before and after the one asked for.
func (v *visit) pager(hasNext bool) (links []link) {
	to := func(number int, text string) link {
		query := v.request.URL.Query()
		query.Set("page", strconv.Itoa(number+1))
		return link{Text: text, Href: "?" + query.Encode()}
	}
	current := v.askedPage().Number
	if current > 0 {
		links = append(links, to(current-1, v.say("Previous page")))
	}
	if hasNext {
		links = append(links, to(current+1, v.say("Next page")))
	}
	return links
}

// subject names what a page or a form is about, such as its contract and month.
type subject map[string]string

// address returns that of a page of the desk.
func address(page string, about subject) string {
	query := url.Values{}
	for name, value := range about {
		if value != "" {
			query.Set(name, value)
		}
	}
	return (&url.URL{Path: Path + page, RawQuery: query.Encode()}).String()
}

func ofContract(id billing.ContractID) subject { return subject{"contract": string(id)} }

func contractAddress(id billing.ContractID) string { return address("contract", ofContract(id)) }

func documentAddress(number string) string { return address("documents/"+number, nil) }

func (v *visit) goTo(address string) error {
	http.Redirect(v.response, v.request, address, http.StatusSeeOther)
	return nil
}
