package delivery

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Outdated is a document that has not gone out, and that today's inputs would not give. It waits for a person.
type Outdated struct {
	billing.Summary
	Finding string       `json:"finding"`
	Undone  bool         `json:"from_undone_import"`
	Said    message.Kept `json:"-"` // the Finding as data
}

// OutdatedBy returns the document of a doubt that has a finding.
func OutdatedBy(doubt sql.Doubt) Outdated {
	return Outdated{doubt.Summary, doubt.Finding.English, doubt.Undone, message.Keep(doubt.Finding)}
}

func (o Outdated) String() string { return o.Message().English }

// Message tells the matter.
func (o Outdated) Message() message.Text {
	if o.Undone {
		return message.New("%s of contract %s is not sent, as its import was undone: %s", o.Number, o.Contract, o.Said.Of(o.Finding))
	}
	return message.New("%s of contract %s is not sent, as its inputs have changed: %s", o.Number, o.Contract, o.Said.Of(o.Finding))
}

// Cure is the English of TellCure.
func (o Outdated) Cure() string { return o.TellCure().English }

// TellCure names both ways out.
func (o Outdated) TellCure() message.Text {
	return message.Command("rakhunok documents cancel %s --reason TEXT, or rakhunok documents send %[1]s --reason TEXT", o.Number)
}

// ListOutdated returns those of some contracts, or for none of all, by number.
func ListOutdated(tx *sql.Tx, ids ...billing.ContractID) ([]Outdated, error) {
	doubts, err := tx.Doubts(ids...)
	all := []Outdated{}
	for _, doubt := range doubts {
		if !doubt.Finding.IsZero() && doubt.Cancelled == 0 {
			all = append(all, OutdatedBy(doubt))
		}
	}
	return all, err
}

// SendOutdated lets one outdated document go out as it is, or for the zero Number all of them, and returns them.
func SendOutdated(ctx context.Context, env *work.Env, number billing.Number, reason string) ([]Outdated, error) {
	if err := work.NeedReason(reason); err != nil {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) ([]Outdated, error) {
		passed, err := pass(env, tx, number, reason)
		if err == nil && len(passed) == 0 {
			err = work.WrongCallf("no such document waits to be sent or cancelled; `rakhunok status` lists those that do")
		}
		return passed, err
	})
}

func pass(env *work.Env, tx *sql.Tx, number billing.Number, reason string) ([]Outdated, error) {
	all, err := ListOutdated(tx)
	all = slices.DeleteFunc(all, func(o Outdated) bool { return number != billing.Number{} && o.Number != number })
	for i := 0; err == nil && i < len(all); i++ {
		err = env.Audit(tx, message.New("send as it is"), all[i].Contract, message.New("%s: %s", all[i].Number, all[i].Said.Of(all[i].Finding)), reason)
	}
	if err != nil {
		return nil, err
	}
	return all, tx.PassDoubts(lists.Distinct(all, func(o Outdated) billing.Number { return o.Number }))
}

// Withheld is the documents that a consumer must not get yet, by their numbers as debts and notices name them.
type Withheld map[string]bool

// WithheldFrom returns the contracts' documents that are outdated or not yet checked, and those that rest on them.
// After one from an undone import that is every later document, since each prints the contract's other debts.
func WithheldFrom(tx *sql.Tx, ids ...billing.ContractID) (Withheld, error) {
	doubts, err := tx.Doubts(ids...)
	if err != nil {
		return nil, err
	}
	return withheldBy(tx, doubts)
}

// HiddenFromPage is WithheldFrom for the consumer's page. It goes by findings alone, and keeps hiding what was cancelled over one.
func HiddenFromPage(tx *sql.Tx, id billing.ContractID) (Withheld, error) {
	doubts, err := tx.Doubts(id)
	if err != nil {
		return nil, err
	}
	doubts = slices.DeleteFunc(doubts, func(d sql.Doubt) bool { return d.Finding.IsZero() })
	hidden, err := withheldBy(tx, doubts)
	for i := 0; err == nil && i < len(doubts); i++ {
		hidden[doubts[i].Number.String()] = true
	}
	return hidden, err
}

func withheldBy(tx *sql.Tx, doubts []sql.Doubt) (Withheld, error) {
	withheld := Withheld{}
	standing := slices.DeleteFunc(slices.Clone(doubts), func(d sql.Doubt) bool { return d.Cancelled != 0 })
	for batch := range slices.Chunk(standing, work.BatchSize) {
		all, err := tx.Summaries(sql.DocumentFilter{Contracts: lists.Distinct(batch, func(d sql.Doubt) billing.ContractID { return d.Contract }), After: batch[0].Number})
		if err != nil {
			return nil, err
		}
		later := lists.GroupBy(all, func(d billing.Summary) billing.ContractID { return d.Contract })
		for _, doubt := range batch {
			withheld[doubt.Number.String()] = true
			for _, other := range later[doubt.Contract] {
				mayFineIt := other.Kind == billing.Sanctions && other.Month.Last() > doubt.Due
				if other.Number.Compare(doubt.Number) > 0 && (doubt.Undone || mayFineIt || work.RestsOn(other, doubt.Summary)) {
					withheld[other.Number.String()] = true
				}
			}
		}
	}
	return withheld, nil
}

// stops reports whether a notice brings one of the documents, or asks for its money.
func (w Withheld) stops(n sql.Notice, asked billing.Items) bool {
	if n.Kind == billing.CancellationNotice {
		return false
	}
	return w[n.Ref] || slices.ContainsFunc(asked, func(i billing.Item) bool { return w[i.Ref] })
}

func (l letter) standingDocuments() (numbers []billing.Number) {
	for _, invoice := range l.facts.Invoices {
		if invoice.Number != (billing.Number{}) && invoice.Cancelled == 0 {
			numbers = append(numbers, invoice.Number)
		}
	}
	return numbers
}

// anyIsTroubled is false where no letter of a batch can be overtaken.
func anyIsTroubled(tx *sql.Tx, attempts []attempt) (bool, error) {
	var numbers []billing.Number
	for _, a := range attempts {
		numbers = append(numbers, a.standingDocuments()...)
	}
	doubts, err := tx.Doubts(lists.Distinct(attempts, func(a attempt) billing.ContractID { return a.notices[0].Contract })...)
	isTroubled := len(doubts) > 0
	for some := range slices.Chunk(numbers, work.BatchSize) {
		cancelled, _, cancelledErr := tx.Troubled("", some)
		isTroubled, err = isTroubled || cancelled, cmp.Or(err, cancelledErr)
	}
	return isTroubled, err
}

// isOvertaken reports whether one of a letter's documents was cancelled or outdated since it was prepared. Its notices then wait for the next run.
func (l letter) isOvertaken(tx *sql.Tx) (bool, error) {
	numbers := l.standingDocuments()
	if len(numbers) == 0 {
		return false, nil
	}
	id := l.notices[0].Contract
	cancelled, doubted, err := tx.Troubled(id, numbers)
	if err != nil || cancelled || !doubted {
		return cancelled, err
	}
	withheld, err := WithheldFrom(tx, id)
	return slices.ContainsFunc(numbers, func(n billing.Number) bool { return withheld[n.String()] }), err
}
