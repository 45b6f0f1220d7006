package receivables

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Lapsed is an unpaid planned invoice with days that its contract no longer has.
type Lapsed struct {
	Contract billing.ContractID `json:"contract"`
	Number   string             `json:"number"`
	Month    billing.Month      `json:"month"`
	Unpaid   billing.Money      `json:"unpaid"`
}

func (l Lapsed) String() string { return l.Message().English }

// Message tells the matter.
func (l Lapsed) Message() message.Text {
	return message.New("contract %s: planned invoice %s asks for days of %s outside the contract, so its unpaid %s UAH are not demanded", l.Contract, l.Number, l.Month, l.Unpaid)
}

// Cure is the English of TellCure.
func (l Lapsed) Cure() string { return l.TellCure().English }

// TellCure names the command that spares the wait for the final invoice.
func (l Lapsed) TellCure() message.Text {
	return message.New("the month's final invoice takes those days back, or rakhunok documents cancel %s --reason TEXT --reissue", l.Number)
}

// LapsedPrepayments finds the unpaid planned invoices with days that their contracts no longer have.
func LapsedPrepayments(r *work.Run, tx *sql.Tx, contracts []billing.Contract) ([]Lapsed, error) {
	// Invoices are planned at most a month ahead, and settled the month after.
	prepaid := billing.Period{From: (r.Day.Month() - 2).First(), To: (r.Day.Month() + 1).Last()}
	ending := slices.DeleteFunc(slices.Clone(contracts), func(c billing.Contract) bool { return prepaid.Intersect(c.Supplied()) == prepaid })
	ending, err := tx.Contracts(work.IDsOf(ending)...) // those given may be outlines
	if err != nil {
		return nil, err
	}
	var all []Lapsed
	err = Each(r.Env, tx, ending, r.Day, OpenItems, func(p Position) {
		for _, item := range p.Items().Where(func(i billing.Item) bool { return i.Lapsed() && i.Kind.IsDocument() }) { // an old system's cannot be reissued
			all = append(all, Lapsed{p.Contract.ID, item.Ref, item.Month, item.Unpaid})
		}
	})
	return all, err
}
