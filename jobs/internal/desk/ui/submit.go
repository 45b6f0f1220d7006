package ui

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/sync/semaphore"

	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
)

// backValue is sent by the button that returns from a preview.
const backValue = "back"

var errOldTicket = &Refusal{http.StatusForbidden, message.Errorf("This form is from an earlier sign-in, so nothing was changed. Open it again.")}

// submission is a form on its way from the request to its answer.
type submission struct {
	Form
	name   FormName
	ticket ticket
	id     string // the same for a second click, and another once a value is changed
	values map[string]string
	faults map[string]string
}

// Submit carries out or previews the form that was sent. reading bounds the uploads that are read at once.
func Submit(v *Visit, reading *semaphore.Weighted) error {
	s := &submission{name: FormName(v.Request.PathValue("form")), faults: map[string]string{}}
	var exists bool
	if s.Form, exists = v.site.Forms[s.name]; !exists {
		return ErrNoPage
	}
	v.AllowTime()
	var err error
	if s.values, err = readValues(v); err != nil {
		return err
	}
	if v.Seal.Decode(string(s.name), s.values["ticket"], &s.ticket) != nil || s.ticket.Login != work.Digest(v.Login) {
		return errOldTicket
	}
	delete(s.values, "ticket")
	if s.values[backValue] != "" {
		return s.showAgain(v, http.StatusOK, nil)
	}
	s.id = work.Digest(s.ticket.ID + work.Digest(s.values))
	if s.values[uploadValue] != "" {
		if !reading.TryAcquire(1) {
			return s.refuse(v, errBusy)
		}
		defer reading.Release(1)
	}
	if s.Try != nil && s.ticket.Preview == "" {
		return s.preview(v, http.StatusOK)
	}
	switch err := s.asRequest(v).CarryOutOnce(v.Ctx, v.Env); {
	case errors.Is(err, work.ErrPreviewMoved):
		return s.preview(v, http.StatusConflict, v.TellError(err)...)
	case err != nil:
		return s.refuse(v, err)
	}
	return v.GoTo(Address("done/"+s.id, nil))
}

func (s *submission) asRequest(v *Visit) work.Request[Answer] {
	return work.Request[Answer]{
		ID: s.id, RestsOn: s.ticket.RestsOn, Previewed: s.ticket.Preview, CallsOut: s.CallsOut,
		Prepare: func(env *work.Env) (work.Deed[Answer], error) {
			within := *v
			within.Env = env
			return s.deed(&within)
		},
	}
}

func (s *submission) deed(v *Visit) (work.Deed[Answer], error) {
	o, err := s.Open(v, s.ticket.About)
	if err == nil && o.Choices != nil {
		err = work.ErrStale
	}
	in := &Input{Visit: v, About: s.ticket.About, values: s.values, Lines: o.Lines, Fields: o.Fields, faults: s.faults}
	v.Env = v.Env.WithNote(in.Text(NoteValue))
	deed := work.Deed[Answer]{RestsOn: o.RestsOn, Check: in.checkFields, Do: func() (Answer, error) {
		result, err := s.Do(in)
		result.Title = v.Say("Done: %s", strings.ToLower(v.Say(s.Title)))
		return result, err
	}}
	if s.Try != nil {
		deed.Try = func() (Answer, error) { return s.Try(in) }
	}
	return deed, err
}

// preview shows what the form would do, over a form that sends the same values again.
func (s *submission) preview(v *Visit, status int, faults ...string) error {
	result, err := s.asRequest(v).Preview(v.Env)
	if err != nil {
		return s.refuse(v, err)
	}
	// Each preview is a form of its own, so that going back to change a value, or to send the next file, is not taken for a second click.
	confirmed := newTicket(v, s.ticket.About, Opened{RestsOn: s.ticket.RestsOn})
	confirmed.Preview = work.Digest(result)
	view, err := viewOf(v, s.name, confirmed, nil)
	if err != nil {
		return err
	}
	maps.Copy(view.Hidden, s.values)
	view.Button, view.Back, view.Help = v.Say("Confirm"), v.Say("Back to the form"), v.Say("Nothing is saved yet.")
	result.Sections[0].Faults = slices.Concat(faults, result.Sections[0].Faults)
	sections := append(result.Sections, Section{Form: view, Links: []Link{{Text: v.Say("Leave without saving"), Href: Path}}})
	return v.Show(status, Page{v.Say("Check first: %s", strings.ToLower(view.Title)), sections})
}

func (s *submission) refuse(v *Visit, cause error) error {
	status := http.StatusUnprocessableEntity
	switch {
	case errors.Is(cause, work.ErrStale):
		status = http.StatusConflict
	case errors.Is(cause, errBusy):
		status = http.StatusTooManyRequests
	}
	return s.showAgain(v, status, v.TellError(cause))
}

// showAgain shows the form with what is wrong, if anything. It keeps what was typed, unless the form was stale.
func (s *submission) showAgain(v *Visit, status int, faults []string) error {
	o, err := s.Open(v, s.ticket.About)
	if err != nil {
		return &Refusal{http.StatusConflict, err}
	}
	if o.Choices != nil {
		return v.Show(status, Page{v.Say(s.Title), []Section{{Faults: faults, Lines: o.Lines, Actions: o.Choices}}})
	}
	if status != http.StatusConflict {
		o.RestsOn = s.ticket.RestsOn
		s.fillIn(v, o.Fields)
	}
	view, err := viewOf(v, s.name, newTicket(v, s.ticket.About, o), o.Fields)
	if err != nil {
		return err
	}
	view.ShowsRare = len(faults) > 0
	if view.HasFile() && s.values[uploadValue] != "" {
		view.Hidden[uploadValue], view.Hidden[FileValue] = s.values[uploadValue], s.values[FileValue]
	}
	for name, fault := range s.faults {
		if !HasField(o.Fields, name) {
			faults = append(faults, fault)
		}
	}
	return v.Show(status, Page{view.Title, []Section{{Faults: faults, Lines: o.Lines, Form: view}}})
}

func (s *submission) fillIn(v *Visit, fields []Field) {
	for i, f := range fields {
		fields[i].Fault = s.faults[f.Name]
		switch {
		case f.Kind != FileKind:
			fields[i].Value = s.values[f.Name]
		case s.values[uploadValue] != "":
			fields[i].Required, fields[i].Hint = false, v.Say("%s is used again unless you choose another file.", s.values[FileValue])
		}
	}
}

func showAnswer(v *Visit) error {
	a, err := work.KeptAnswer[Answer](v.Ctx, v.Env, v.Request.PathValue("id"))
	if err != nil {
		return err
	}
	a.Sections[0].Actions = append(a.Sections[0].Actions, Link{Text: v.Say("Back to today's work"), Href: Path})
	return v.ShowPage(a.Title, a.Sections...)
}
