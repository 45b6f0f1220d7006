package desk

import (
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"

	"golang.org/x/sync/semaphore"

	"rakhunok/jobs/internal/work"
)

var errOldTicket = &refusal{http.StatusForbidden, "This form is from an earlier sign-in, so nothing was changed. Open it again."}

// submission is a form on its way from the request to its answer.
type submission struct {
	form
	name   formName
	ticket ticket
	id     string // the same for a second click, and another once a value is changed
	values map[string]string
	faults map[string]string
}

func submit(v *visit, reading *semaphore.Weighted) error {
	s := &submission{name: formName(v.request.PathValue("form")), faults: map[string]string{}}
	var exists bool
	if s.form, exists = formOf(s.name); !exists {
		return errNoPage
	}
	v.allowTime()
	var err error
	if s.values, err = v.readValues(); err != nil {
		return err
	}
	if v.seal.Decode(string(s.name), s.values["ticket"], &s.ticket) != nil || s.ticket.Login != work.Digest(v.login) {
		return errOldTicket
	}
	delete(s.values, "ticket")
	s.id = work.Digest(s.ticket.ID + work.Digest(s.values))
	if s.values[uploadValue] != "" {
		if !reading.TryAcquire(1) {
			return s.refuse(v, errBusy)
		}
		defer reading.Release(1)
	}
	if s.try != nil && s.ticket.Preview == "" {
		return s.preview(v, http.StatusOK)
	}
	switch err := s.asRequest(v).CarryOutOnce(v.ctx, v.Env); {
	case errors.Is(err, work.ErrPreviewMoved):
		return s.preview(v, http.StatusConflict, v.retell(err.Error()))
	case err != nil:
		return s.refuse(v, err)
	}
	return v.goTo(address("done/"+s.id, nil))
}

func (s *submission) asRequest(v *visit) work.Request[answer] {
	return work.Request[answer]{
		ID: s.id, RestsOn: s.ticket.RestsOn, Previewed: s.ticket.Preview, CallsOut: s.callsOut,
		Prepare: func(env *work.Env) (work.Deed[answer], error) {
			within := *v
			within.Env = env
			return s.deed(&within)
		},
	}
}

func (s *submission) deed(v *visit) (work.Deed[answer], error) {
	o, err := s.open(v, s.ticket.About)
	if err == nil && o.choices != nil {
		err = work.ErrStale
	}
	in := &input{visit: v, about: s.ticket.About, values: s.values, fields: o.fields, faults: s.faults}
	deed := work.Deed[answer]{RestsOn: o.restsOn, Check: in.checkFields, Do: func() (answer, error) {
		result, err := s.do(in)
		result.Title = v.say("Done: %s", strings.ToLower(v.say(s.title)))
		return result, err
	}}
	if s.try != nil {
		deed.Try = func() (answer, error) { return s.try(in) }
	}
	return deed, err
}

// preview shows what the form would do, over a form that sends the same values again.
func (s *submission) preview(v *visit, status int, faults ...string) error {
	result, err := s.asRequest(v).Preview(v.Env)
	if err != nil {
		return s.refuse(v, err)
	}
	// Each preview is a form of its own, so that going back to change a value, or to send the next file, is not taken for a second click.
	confirmed := v.newTicket(s.ticket.About, opened{restsOn: s.ticket.RestsOn})
	confirmed.Preview = work.Digest(result)
	view, err := v.viewOf(s.name, confirmed, nil)
	if err != nil {
		return err
	}
	maps.Copy(view.Hidden, s.values)
	view.Button, view.Help = v.say("Confirm"), v.say("Nothing is saved yet. To change something, go back.")
	result.Sections[0].Faults = slices.Concat(faults, result.Sections[0].Faults)
	sections := append(result.Sections, section{Form: view, Links: []link{{Text: v.say("Leave without saving"), Href: Path}}})
	return v.show(status, page{v.say("Check first: %s", strings.ToLower(view.Title)), sections})
}

// refuse shows the form again with what is wrong. It keeps what was typed, unless the form was stale.
func (s *submission) refuse(v *visit, cause error) error {
	o, err := s.open(v, s.ticket.About)
	if err != nil {
		return &refusal{http.StatusConflict, err.Error()}
	}
	status := http.StatusConflict
	if !errors.Is(cause, work.ErrStale) {
		status = http.StatusUnprocessableEntity
		o.restsOn = s.ticket.RestsOn
		s.fillIn(v, o.fields)
	}
	if errors.Is(cause, errBusy) {
		status = http.StatusTooManyRequests
	}
	view, err := v.viewOf(s.name, v.newTicket(s.ticket.About, o), o.fields)
	if err != nil {
		return err
	}
	view.ShowsRare = true
	if view.HasFile() && s.values[uploadValue] != "" {
		view.Hidden[uploadValue], view.Hidden[fileValue] = s.values[uploadValue], s.values[fileValue]
	}
	faults := v.retellAll(strings.Split(cause.Error(), "\n"))
	for name, fault := range s.faults {
		if !hasField(o.fields, name) {
			faults = append(faults, fault)
		}
	}
	return v.show(status, page{view.Title, []section{{Faults: faults, Lines: o.lines, Form: view}}})
}

func (s *submission) fillIn(v *visit, fields []field) {
	for i, f := range fields {
		fields[i].Fault = s.faults[f.Name]
		switch {
		case f.Kind != fileField:
			fields[i].Value = s.values[f.Name]
		case s.values[uploadValue] != "":
			fields[i].Required, fields[i].Hint = false, v.say("%s is used again unless you choose another file.", s.values[fileValue])
		}
	}
}

func showAnswer(v *visit) error {
	a, err := work.KeptAnswer[answer](v.ctx, v.Env, v.request.PathValue("id"))
	if err != nil {
		return err
	}
	a.Sections[0].Actions = append(a.Sections[0].Actions, link{Text: v.say("Back to today's work"), Href: Path})
	return v.showPage(a.Title, a.Sections...)
}
