package desk

import (
	"crypto/rand"
	"maps"
	"net/http"
	"slices"
	"sync"

	"rakhunok/jobs/internal/work"
)

// form is one thing that a clerk can do.
type form struct {
	title, help string
	button      string // the title, where empty
	open        opener
	do          func(*input) (answer, error)
	// try, where set, makes the form show its outcome first and ask for a confirmation. It keeps nothing.
	try func(*input) (answer, error)
	// callsOut keeps do out of a transaction, which would stop every writer during a network call. It must be safe to repeat.
	callsOut bool
}

// opener describes a form for its subject as things stand now.
type opener func(*visit, subject) (opened, error)

// opened is a form for one subject.
type opened struct {
	lines  []string // what the subject is
	fields []field
	// restsOn is a digest of what the clerk saw. The form is refused as stale if that has changed.
	restsOn string
	// choices, where set, stand in for the form until its subject is complete.
	choices []link
}

// justFields opens a form whose use case itself refuses what is out of date.
func justFields(fields func(*visit) []field) opener {
	return func(v *visit, _ subject) (opened, error) { return opened{fields: fields(v)}, nil }
}

func noFields(*visit) []field { return nil }

func justReason(v *visit) []field { return []field{v.reasonField()} }

// answer is what a form came to, or would. It is stored, to be shown again if the form comes again.
type answer struct {
	Title    string
	Sections []section
}

func (v *visit) done(line string, next ...link) answer {
	return answer{Sections: []section{{Lines: []string{line}, Actions: next}}}
}

type formName string

// knownForms is filled on first use. Forms link to one another, so an initializer would be a cycle.
var knownForms struct {
	once   sync.Once
	byName map[formName]form
}

func formOf(name formName) (form, bool) {
	knownForms.once.Do(func() { knownForms.byName = allForms() })
	f, exists := knownForms.byName[name]
	return f, exists
}

func allForms() map[formName]form {
	all := map[formName]form{}
	for _, some := range []map[formName]form{
		holdForms(), runForms(), fileForms(), contractForms(), pointForms(), figureForms(), paymentForms(), entryForms(), agreementForms(), documentForms(), noticeForms(), bookForms(),
	} {
		maps.Copy(all, some)
	}
	return all
}

// ticket goes with a form, sealed, so that only the login that was given the form can send it.
type ticket struct {
	ID      string // makes a second sending of the same form do nothing
	Login   string
	About   subject
	RestsOn string
	Preview string // a digest of what was shown to be confirmed
}

func (v *visit) newTicket(about subject, o opened) ticket {
	return ticket{ID: rand.Text(), Login: work.Digest(v.login), About: about, RestsOn: o.restsOn}
}

// formView is a form as the template takes it.
type formView struct {
	Title, Help, Button string
	Action, Method      string
	Hidden              subject
	Fields, Rare        []field
	ShowsRare           bool
}

func (f formView) HasFile() bool {
	return slices.ContainsFunc(f.Fields, func(f field) bool { return f.Kind == fileField })
}

func (v *visit) viewOf(name formName, t ticket, fields []field) (*formView, error) {
	f, _ := formOf(name)
	sealed, err := v.seal.Encode(string(name), t)
	view := &formView{
		Title: v.say(f.title), Help: v.say(f.help), Button: v.say(f.title),
		Action: address("forms/"+string(name), nil), Method: http.MethodPost, Hidden: subject{"ticket": sealed},
	}
	if f.button != "" {
		view.Button = v.say(f.button)
	} else if f.try != nil {
		view.Button = v.say("Check")
	}
	for _, one := range fields {
		if one.isRare {
			view.Rare = append(view.Rare, one)
		} else {
			view.Fields = append(view.Fields, one)
		}
	}
	return view, err
}

// inline returns a form to stand within a page, or nil for a viewer.
func (v *visit) inline(name formName, about subject) (*formView, error) {
	f, _ := formOf(name)
	return v.inlineBy(f.open, name, about)
}

// inlineBy is inline with another opener, such as one that has loaded what a page's forms share.
func (v *visit) inlineBy(open opener, name formName, about subject) (*formView, error) {
	if !v.mayWrite() {
		return nil, nil //nolint:nilnil // a page without the form is no fault
	}
	o, err := open(v, about)
	if err != nil {
		return nil, err
	}
	return v.viewOf(name, v.newTicket(about, o), o.fields)
}

// action returns a link to a form's own page. A viewer's is empty, and so is not shown.
func (v *visit) action(name formName, about subject) link {
	f, _ := formOf(name)
	return v.actionAs(v.say(f.title), name, about)
}

func (v *visit) actionAs(text string, name formName, about subject) link {
	if !v.mayWrite() {
		return link{}
	}
	return link{Text: text, Href: address("forms/"+string(name), about)}
}

func showForm(v *visit) error {
	name := formName(v.request.PathValue("form"))
	f, exists := formOf(name)
	if !exists {
		return errNoPage
	}
	if !v.mayWrite() {
		return errViewer
	}
	about := subject{}
	for key := range v.request.URL.Query() {
		about[key] = v.query(key)
	}
	o, err := f.open(v, about)
	if err != nil {
		return err
	}
	if o.choices != nil {
		return v.showPage(v.say(f.title), section{Lines: o.lines, Actions: o.choices})
	}
	view, err := v.viewOf(name, v.newTicket(about, o), o.fields)
	if err != nil {
		return err
	}
	return v.showPage(view.Title, section{Lines: o.lines, Form: view})
}
