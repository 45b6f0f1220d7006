package vat

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Facts are all that one company's documents under one contract are drafted from.
type Facts struct {
	Settings  Settings
	Day       billing.Date // later facts are not known yet
	Contract  billing.ContractID
	Consumer  billing.Party
	Movements []billing.Movement
	// Documents are the planned and final invoices and their corrections, by number.
	Documents map[string]billing.Document
	// Stored are the company's tax documents, exported or not, by number.
	Stored  []Document
	Handled []Handling
	// FormerVAT is as in a Contract.
	FormerVAT []billing.VATStatus
	// ByTreasury is as in a Contract. It outranks the Settings' method.
	ByTreasury bool
	// From is where to go on from. With one, Movements and Documents are those after it, and Stored those that it Follows.
	From Checkpoint
	// Upgrade is zero once today's rules have drafted the contract.
	Upgrade Upgrade
}

// Drafted is all that follows from some facts.
type Drafted struct {
	Drafts []Document
	Cases  []Case
	// Marks are to be stored as Handled. They keep a chain with a person once the upgrade is over.
	Marks []Handling
	// Checkpoint is nil where there is no newer one.
	Checkpoint *Checkpoint
}

// A correction can be registered for this long after its tax invoice.
const correctableDays = 1095

type drafting struct {
	Facts
	frozen map[string][]Document // by chain
	drafts []Document
	cases  []Case
	marks  []Handling
	// events counts those that stand, by their content.
	events map[string]int
	// rulesDiffer is set once an upgrade is known to change some exported tax invoice.
	rulesDiffer bool
}

// Draft returns all the documents that should follow the exported ones, without numbers, and what is left to a person.
func Draft(f Facts) Drafted {
	r := replayed(f, f.Day)
	d := r.drafted(false)
	if len(d.marks) > 0 {
		d = r.drafted(true)
	}
	if doubt, found := d.doubtOfStatus(); found {
		d.drafts, d.cases = nil, []Case{doubt}
	}
	d.cases = append(d.cases, f.serviceCases()...)
	d.cases = slices.DeleteFunc(d.cases, func(c Case) bool { return f.isHandled(c.Key) })
	for i := range d.cases {
		d.cases[i].Deadline = f.Settings.Deadline(d.cases[i].Date)
	}
	drafted := Drafted{Drafts: d.drafts, Cases: d.cases, Marks: d.marks}
	if len(d.cases) > 0 { // a checkpoint would forget them
		return drafted
	}
	if next, isNewer := f.nextCheckpoint(); isNewer {
		drafted.Checkpoint = &next
	}
	return drafted
}

// drafted follows each chain. rulesDiffer is as in a drafting.
func (r *replay) drafted(rulesDiffer bool) *drafting {
	f := r.Facts
	d := &drafting{Facts: f, frozen: map[string][]Document{}, cases: slices.Clone(r.cases), events: r.seen, rulesDiffer: rulesDiffer}
	for _, doc := range f.Stored {
		if doc.Exported != 0 {
			d.frozen[doc.Chain] = append(d.frozen[doc.Chain], doc)
		}
	}
	for _, h := range r.holdings {
		if len(h.steps) == 0 {
			continue
		}
		if f.shareByHandChanged(h) {
			for i := range h.steps {
				h.steps[i].held = message.New("some of its money was dealt with by hand, and the facts now give that share otherwise")
			}
		}
		buyer := f.buyerOn(h.steps[0].date)
		d.follow(d.freeKey(fmt.Sprintf("%s %s %s", buyer.Code, cmp.Or(buyer.VATNumber, NoNumber), h.key), h), buyer, h.steps)
	}
	for _, key := range slices.Sorted(maps.Keys(d.frozen)) { // the facts no longer yield these
		d.follow(key, Buyer{}, nil)
	}
	return d
}

// serviceCases leaves the tax invoice of each one-off charge to a person, who knows its code. So is taking one back.
func (f Facts) serviceCases() (cases []Case) {
	for i := range f.Movements {
		m := &f.Movements[i]
		switch key := "service " + m.Ref; {
		case billing.Kind(m.Kind) != billing.Service || m.Sale.VAT.IsZero() || m.Date < f.Settings.FirstDay:
		case f.stands(m):
			cases = append(cases, Case{Key: key, Date: m.Date, Reason: message.New("the one-off charge %s has %s UAH of VAT, and its tax invoice is not drafted", m.Ref, m.Sale.VAT)})
		case m.Voided != 0 && f.isHandled(key):
			cases = append(cases, Case{Key: key + " cancelled", Date: m.Voided, Reason: message.New("the one-off charge %s is cancelled, and its tax invoice was made by hand", m.Ref)})
		}
	}
	return cases
}

func (f Facts) isHandled(key string) bool {
	return slices.ContainsFunc(f.Handled, func(h Handling) bool { return h.Key == key })
}

// shareByHandChanged reports whether a draft could now tax money that a person has taxed already.
func (f Facts) shareByHandChanged(h *holding) bool {
	return slices.ContainsFunc(f.Handled, func(handled Handling) bool {
		isStanding := h.apart != nil && strings.Contains(handled.Key, " "+h.apart.key+" ")
		return strings.Contains(handled.Key, " "+h.key+apartMark) && !isStanding
	})
}

const againMark = " again"

// freeKey passes over a tax invoice that was taken back whole. Should its payment return, that gets a new one.
func (d *drafting) freeKey(key string, h *holding) string {
	for {
		frozen := d.frozen[key]
		if h.gross() == 0 && d.frozen[key+againMark] == nil { // it is to end empty too
			return key
		}
		if len(frozen) == 0 || !frozen[len(frozen)-1].Revises || len(chainOf(frozen).live) > 0 {
			return key
		}
		key += againMark
	}
}

func chainOf(docs []Document) *chain {
	slices.SortFunc(docs, func(a, b Document) int { return a.Place - b.Place })
	c := &chain{}
	for _, doc := range docs {
		c.apply(doc.Lines)
	}
	return c
}

// follow makes a document of each step that changes a chain. From the first that a person must make, the rest are theirs too.
func (d *drafting) follow(key string, buyer Buyer, steps []step) {
	frozen := d.frozen[key]
	delete(d.frozen, key)
	c := chainOf(frozen)
	next := Document{Contract: d.Contract, Buyer: buyer, Chain: key, Place: len(frozen)}
	if len(frozen) > 0 {
		next.Buyer, next.Corrects = frozen[0].Buyer, Reference{frozen[0].Number, frozen[0].Date}
		steps = d.resumed(frozen, steps)
	}
	var held message.Text
	for i, s := range steps {
		doc := next
		doc.Date, doc.Source, doc.Lines, doc.Revises = d.dateOf(steps[i:], next.Place), s.source, c.rowsTo(s.parts), i == 0 && len(frozen) > 0
		if len(doc.Lines) == 0 {
			continue
		}
		c.apply(doc.Lines)
		next.Place, next.Corrects.Date = next.Place+1, cmp.Or(next.Corrects.Date, doc.Date)
		caseKey := key + " / " + s.source.Key
		if doc.Revises {
			caseKey += fmt.Sprint(" revised by ", doc.Total())
		}
		held = message.Or(held, s.held, d.heldByUpgrade(doc, s, frozen), d.whyHeld(doc, caseKey))
		switch isOwnEntry := s.source.Kind == ByEntry && !doc.IsCorrection(); {
		case held.IsZero():
			d.drafts = append(d.drafts, d.completed(doc))
		case doc.Date >= d.Settings.FirstDay && !isOwnEntry: // an entry is a case already
			if doc.Revises { // or its deadline would move on each day
				doc.Date = frozen[len(frozen)-1].Date
			}
			d.cases = append(d.cases, Case{Key: caseKey, Date: doc.Date, Reason: message.New("%s is not drafted: %s", describeHeld(doc), held)})
		}
	}
}

// resumed returns the steps that the exported documents do not have, after one that brings them to where the replay then stood.
func (d *drafting) resumed(frozen []Document, steps []step) []step {
	last, past := frozen[len(frozen)-1], 0
	for i, s := range steps {
		if i == 0 || s.date < last.Date || slices.ContainsFunc(frozen, func(doc Document) bool { return doc.Source.Key == s.source.Key }) {
			past = i + 1
		}
	}
	revision := step{source: frozen[0].Source}
	if past > 0 {
		revision = steps[past-1]
	}
	revision.date = d.Day
	for _, doc := range d.Stored {
		if doc.Revises && doc.Chain == last.Chain && doc.Place == len(frozen) { // it keeps the day on which it was found
			revision.date = doc.Date
		}
	}
	if past < len(steps) {
		revision.date = min(revision.date, steps[past].date)
	}
	return append([]step{revision}, steps[past:]...)
}

// dateOf gives a repricing its act's date, unless the chain's next step is earlier.
func (d *drafting) dateOf(steps []step, place int) billing.Date {
	s := steps[0]
	if place == 0 || s.source.Kind != ByDelivery {
		return s.date
	}
	date := s.actDate
	if len(steps) > 1 {
		date = min(date, steps[1].date)
	}
	return max(date, s.date)
}

func (d *drafting) whyHeld(doc Document, caseKey string) message.Text {
	switch {
	case !doc.IsCorrection() && doc.Date < d.Settings.FirstDay:
		return message.New("its tax invoice is from before vat.first_day, and is another system's")
	case d.isHandled(caseKey):
		return message.New("an earlier document of its tax invoice was made by hand")
	case doc.Buyer.VATNumber == "" && doc.Total().Sign() < 0:
		return message.New("it is a decrease for a buyer that pays no VAT, which the law seldom allows")
	case doc.IsCorrection() && doc.Date > doc.Corrects.Date+correctableDays:
		return message.New("its tax invoice is over %d days old", correctableDays)
	}
	return message.Text{}
}

func describeHeld(doc Document) message.Text {
	if !doc.IsCorrection() {
		return message.New("the tax invoice for %s UAH of %s", doc.Total(), doc.Source)
	}
	return message.New("the correction that %s asks of the tax invoice of %s, which changes its total by %s UAH,", doc.Source, doc.Corrects.Date, doc.Total())
}

func (d *drafting) completed(doc Document) Document {
	for i, line := range doc.Lines {
		if line.Net.Sign() > 0 { // a row that cancels repeats its line
			doc.Lines[i].ServiceCode = d.Settings.ServiceCodes[line.Label]
		}
	}
	doc.Deadline = d.Settings.Deadline(doc.Date)
	if doc.BuyerRegisters() {
		doc.Deadline = d.Settings.buyersDeadline(doc.Date)
	}
	return doc
}
