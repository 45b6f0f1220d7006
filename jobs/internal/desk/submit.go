package desk

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/semaphore"

	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// answersKeptFor outlasts every ticket, so a form that comes again always finds its answer.
const answersKeptFor = 7 * 24 * time.Hour

var (
	errOldTicket    = &refusal{http.StatusForbidden, "This form is from an earlier sign-in, so nothing was changed. Open it again."}
	errStale        = errors.New("this has changed since the form was opened, so nothing was done; here it is as it stands now")
	errPreviewMoved = errors.New("the outcome has changed since it was shown, so nothing was done; check it again")
)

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
	if v.seal.Decode(string(s.name), s.values["ticket"], &s.ticket) != nil || s.ticket.Login != digest(v.login) {
		return errOldTicket
	}
	delete(s.values, "ticket")
	s.id = digest(s.ticket.ID + digest(s.values))
	if s.values[uploadValue] != "" {
		if !reading.TryAcquire(1) {
			return s.refuse(v, errBusy)
		}
		defer reading.Release(1)
	}
	if s.try != nil && s.ticket.Preview == "" {
		return s.preview(v, http.StatusOK)
	}
	switch err := s.carryOutOnce(v); {
	case errors.Is(err, errPreviewMoved):
		return s.preview(v, http.StatusConflict, v.retell(err.Error()))
	case err != nil:
		return s.refuse(v, err)
	}
	return v.goTo(address("done/"+s.id, nil))
}

// carryOutOnce checks the form, does it and keeps its answer in one transaction. Writers take turns, so of two clicks only one does anything.
func (s *submission) carryOutOnce(v *visit) error {
	if s.callsOut {
		return s.carryOut(v)
	}
	return v.Env.Store.Atomically(v.ctx, func(store *sql.Store) error { return s.carryOut(v.within(store)) })
}

func (s *submission) carryOut(v *visit) error {
	earlier, err := read(v, func(tx *sql.Tx) (string, error) { return tx.FormAnswer(s.id) })
	if err != nil || earlier != "" {
		return err
	}
	in, err := s.check(v)
	if err != nil {
		return err
	}
	if s.try != nil {
		now, err := s.try(in)
		if err != nil {
			return err
		}
		if digest(now) != s.ticket.Preview {
			return errPreviewMoved
		}
	}
	result, err := s.do(in)
	if err != nil {
		return err
	}
	result.Title = v.say("Done: %s", strings.ToLower(v.say(s.title)))
	encoded, err := json.Marshal(result)
	return cmp.Or(err, v.Env.Store.Write(v.ctx, func(tx *sql.Tx) error {
		return tx.KeepFormAnswer(s.id, string(encoded), v.Env.Now(), v.Env.Now().Add(-answersKeptFor))
	}))
}

func (s *submission) check(v *visit) (*input, error) {
	o, err := s.open(v, s.ticket.About)
	if err != nil {
		return nil, err
	}
	if o.choices != nil || o.restsOn != s.ticket.RestsOn {
		return nil, errStale
	}
	in := &input{visit: v, about: s.ticket.About, values: s.values, fields: o.fields, faults: s.faults}
	return in, in.checkFields()
}

// preview shows what the form would do, over a form that sends the same values again.
func (s *submission) preview(v *visit, status int, faults ...string) error {
	in, err := s.check(v)
	if err != nil {
		return s.refuse(v, err)
	}
	result, err := s.try(in)
	if err != nil {
		return s.refuse(v, err)
	}
	// Each preview is a form of its own, so that going back to change a value, or to send the next file, is not taken for a second click.
	confirmed := v.newTicket(s.ticket.About, opened{restsOn: s.ticket.RestsOn})
	confirmed.Preview = digest(result)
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
	if !errors.Is(cause, errStale) {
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
	stored, err := read(v, func(tx *sql.Tx) (string, error) { return tx.FormAnswer(v.request.PathValue("id")) })
	if err != nil {
		return err
	}
	var a answer
	if json.Unmarshal([]byte(stored), &a) != nil {
		return work.WrongCallf("that answer is no longer kept; the journal has what was done")
	}
	a.Sections[0].Actions = append(a.Sections[0].Actions, link{Text: v.say("Back to today's work"), Href: Path})
	return v.showPage(a.Title, a.Sections...)
}
