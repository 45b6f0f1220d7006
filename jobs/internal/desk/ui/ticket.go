package ui

import (
	"crypto/rand"
	"net/http"
	"slices"

	"rakhunok/jobs/internal/work"
)

// ticket goes with a form, sealed, so that only the login that was given the form can send it.
type ticket struct {
	ID      string // makes a second sending of the same form do nothing
	Login   string
	About   Subject
	RestsOn string
	Preview string // a digest of what was shown to be confirmed
}

func newTicket(v *Visit, about Subject, o Opened) ticket {
	return ticket{ID: rand.Text(), Login: work.Digest(v.Login), About: about, RestsOn: o.RestsOn}
}

// FormView is a form as the template takes it.
type FormView struct {
	Title, Help, Button string
	Action, Method      string
	Hidden              Subject
	Fields, Rare        []Field
	ShowsRare           bool
	Back                string // the text of a button that returns from a preview
}

// HasFile reports whether the form uploads one.
func (f FormView) HasFile() bool {
	return slices.ContainsFunc(f.Fields, func(f Field) bool { return f.Kind == FileKind })
}

func viewOf(v *Visit, name FormName, t ticket, fields []Field) (*FormView, error) {
	f := v.site.Forms[name]
	sealed, err := v.Seal.Encode(string(name), t)
	view := &FormView{
		Title: v.Say(f.Title), Help: v.Say(f.Help), Button: v.Say(f.Title),
		Action: Address("forms/"+string(name), nil), Method: http.MethodPost, Hidden: Subject{"ticket": sealed},
	}
	if f.Button != "" {
		view.Button = v.Say(f.Button)
	} else if f.Try != nil {
		view.Button = v.Say("Check")
	}
	for _, one := range fields {
		if one.isRare && one.Value == "" { // a value must not act without being seen
			view.Rare = append(view.Rare, one)
		} else {
			view.Fields = append(view.Fields, one)
		}
	}
	return view, err
}

// Filter is a form that only chooses what a page shows or downloads.
func Filter(page, button string, fields ...Field) *FormView {
	return &FormView{Action: Address(page, nil), Method: http.MethodGet, Button: button, Fields: fields}
}
