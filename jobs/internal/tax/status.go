package tax

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Status is what tax documents ask of a person, beside the holds.
type Status struct {
	Unexported []Unexported     `json:"unexported"`
	Revisions  []Revision       `json:"revisions"`
	Waiting    []WaitingPayment `json:"waiting_payments"`
}

// Unexported counts the drafts with one deadline.
type Unexported sql.TaxDeadline

func (u Unexported) String() string { return u.Message().English }

// Message tells the matter.
func (u Unexported) Message() message.Text {
	return message.New("%s to be registered by %s, and not exported yet", message.Count(u.Drafts, "tax document"), u.Deadline)
}

// Cure is the English of TellCure.
func (u Unexported) Cure() string { return u.TellCure().English }

// TellCure names the command that writes them.
func (Unexported) TellCure() message.Text {
	return message.Command("rakhunok vat export --to FOLDER --new")
}

// Revision is a draft that corrects an exported document, because the facts have changed since.
type Revision struct {
	Contract billing.ContractID `json:"contract"`
	Number   int                `json:"number"`
	Corrects vat.Reference      `json:"corrects"`
	Change   billing.Money      `json:"change"`
	Deadline billing.Date       `json:"deadline"`
}

func revisionOf(doc vat.Document) Revision {
	return Revision{doc.Contract, doc.Number, doc.Corrects, doc.Total(), doc.Deadline}
}

func (r Revision) String() string { return r.Message().English }

// Message tells the matter.
func (r Revision) Message() message.Text {
	return message.New("contract %s: %s is exported, and the facts now give it otherwise; РК %d corrects it, changing its total by %s UAH (the deadline is %s)",
		r.Contract, r.Corrects, r.Number, r.Change, r.Deadline)
}

// Cure is the English of TellCure.
func (r Revision) Cure() string { return r.TellCure().English }

// TellCure names the commands that show and write it.
func (r Revision) TellCure() message.Text {
	return message.New("check it with rakhunok explain %d, then rakhunok vat export --to FOLDER --new", r.Number)
}

// WaitingPayment is money that can have no tax invoice until it has a contract.
type WaitingPayment struct {
	ID       billing.PaymentID `json:"id"`
	Date     billing.Date      `json:"date"`
	Amount   billing.Money     `json:"amount"`
	Deadline billing.Date      `json:"deadline"`
}

func (p WaitingPayment) String() string { return p.Message().English }

// Message tells the matter.
func (p WaitingPayment) Message() message.Text {
	return message.New("payment %s of %s UAH on %s has no tax invoice while it waits for a contract (the deadline is %s)", p.ID, p.Amount, p.Date, p.Deadline)
}

// Cure is the English of TellCure.
func (p WaitingPayment) Cure() string { return p.TellCure().English }

// TellCure names the commands that place it.
func (p WaitingPayment) TellCure() message.Text {
	return message.Command("rakhunok payments assign %s --contract ID --reason TEXT, or payments not-ours", p.ID)
}

func waitingPayments(tx *sql.Tx, settings vat.Settings, day billing.Date) ([]WaitingPayment, error) {
	payments, err := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}, Days: billing.Period{From: settings.FirstDay, To: day}})
	all := make([]WaitingPayment, len(payments))
	for i, p := range payments {
		all[i] = WaitingPayment{p.ID, p.Date, p.Amount, settings.Deadline(p.Date)}
	}
	return all, err
}

// ReadStatus returns nil where no tax invoices are drafted.
func ReadStatus(r *work.Run, tx *sql.Tx) (*Status, error) {
	if r.Settings.VAT == nil {
		return nil, nil //nolint:nilnil // there is no such section, and that is no fault
	}
	deadlines, deadlinesErr := tx.TaxDeadlines()
	revisions, revisionsErr := tx.TaxDocuments(sql.TaxFilter{Drafts: true, Revisions: true})
	waiting, waitingErr := waitingPayments(tx, *r.Settings.VAT, r.Day)
	status := &Status{Unexported: []Unexported{}, Revisions: []Revision{}, Waiting: waiting}
	for _, deadline := range deadlines {
		status.Unexported = append(status.Unexported, Unexported(deadline))
	}
	for _, doc := range revisions {
		status.Revisions = append(status.Revisions, revisionOf(doc))
	}
	return status, cmp.Or(deadlinesErr, revisionsErr, waitingErr)
}

// CheckMethod warns of a method that the law does not let an electricity supplier use yet. Drafting follows the settings all the same.
func CheckMethod(env *work.Env) error {
	if env.Settings.VAT == nil || !env.Settings.VAT.UsesFirstEventEarly() {
		return nil
	}
	return message.Errorf("config.yaml has VAT by first_event, and until %s the Tax Code binds electricity suppliers to the cash method; ask your accountant, and set vat.method to cash", vat.CashMethodEnds)
}
