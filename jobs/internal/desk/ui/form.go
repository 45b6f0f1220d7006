package ui

import "rakhunok/jobs/internal/work"

// Form is one thing that a clerk can do.
type Form struct {
	Title, Help string
	Button      string // the title, where empty
	Open        Opener
	Do          func(*Input) (Answer, error)
	// Try, where set, makes the form show its outcome first and ask for a confirmation. It keeps nothing.
	Try func(*Input) (Answer, error)
	// CallsOut keeps Do out of a transaction, as in work.Request.
	CallsOut bool
}

// Previewed completes a form that shows what its use case comes to, and does it once that is confirmed.
func Previewed[Asked, Result any](f Form, do work.UseCase[Asked, Result], read func(*Input) Asked, tell func(in *Input, result Result, isTrial bool) Answer) Form {
	with := func(isTrial bool) func(*Input) (Answer, error) {
		return func(in *Input) (Answer, error) {
			asked := read(in)
			if err := in.Err(); err != nil {
				return Answer{}, err
			}
			result, err := work.TriedIf(isTrial, do)(in.Ctx, in.Env, asked)
			return tell(in, result, isTrial), err
		}
	}
	f.Try, f.Do = with(true), with(false)
	return f
}

// Opener describes a form for its subject as things stand now.
type Opener func(*Visit, Subject) (Opened, error)

// Opened is a form for one subject.
type Opened struct {
	Lines  []string // what the subject is
	Fields []Field
	// RestsOn is a digest of what the clerk saw. The form is refused as stale if that has changed.
	RestsOn string
	// Choices, where set, stand in for the form until its subject is complete.
	Choices []Link
}

// JustFields opens a form whose use case itself refuses what is out of date.
func JustFields(fields func(*Visit) []Field) Opener {
	return func(v *Visit, _ Subject) (Opened, error) { return Opened{Fields: fields(v)}, nil }
}

// NoFields is for a form that has only its button.
func NoFields(*Visit) []Field { return nil }

// JustReason is for a form that asks only why.
func JustReason(v *Visit) []Field { return []Field{v.ReasonField()} }

// Answer is what a form came to, or would. It is stored, to be shown again if the form comes again.
type Answer struct {
	Title    string
	Sections []Section
}

// Done returns an answer of one line, with what may be done next.
func (v *Visit) Done(line string, next ...Link) Answer {
	return Answer{Sections: []Section{{Lines: []string{line}, Actions: next}}}
}

// Inline returns a form to stand within a page, or nil for a viewer.
func (v *Visit) Inline(name FormName, about Subject) (*FormView, error) {
	return v.InlineBy(v.site.Forms[name].Open, name, about)
}

// InlineBy is Inline with another opener, such as one that has loaded what a page's forms share.
func (v *Visit) InlineBy(open Opener, name FormName, about Subject) (*FormView, error) {
	if !v.MayWrite() {
		return nil, nil //nolint:nilnil // a page without the form is no fault
	}
	o, err := open(v, about)
	if err != nil {
		return nil, err
	}
	return viewOf(v, name, newTicket(v, about, o), o.Fields)
}

// Action returns a link to a form's own page. A viewer's is empty, and so is not shown.
func (v *Visit) Action(name FormName, about Subject) Link {
	return v.ActionAs(v.Say(v.site.Forms[name].Title), name, about)
}

// ActionAs is Action under another text.
func (v *Visit) ActionAs(text string, name FormName, about Subject) Link {
	if !v.MayWrite() {
		return Link{}
	}
	return Link{Text: text, Href: Address("forms/"+string(name), about)}
}

func showForm(v *Visit) error {
	name := FormName(v.Request.PathValue("form"))
	f, exists := v.site.Forms[name]
	if !exists {
		return ErrNoPage
	}
	if !v.MayWrite() {
		return ErrViewer
	}
	about := v.Subject()
	o, err := f.Open(v, about)
	if err != nil {
		return err
	}
	if o.Choices != nil {
		return v.ShowPage(v.Say(f.Title), Section{Lines: o.Lines, Actions: o.Choices})
	}
	view, err := viewOf(v, name, newTicket(v, about, o), o.Fields)
	if err != nil {
		return err
	}
	return v.ShowPage(view.Title, Section{Lines: o.Lines, Form: view})
}
