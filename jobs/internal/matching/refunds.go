package matching

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// refundWithinDays is how far a refund's entry may be dated from the bank's row.
const refundWithinDays = 31

// PossibleRefund is money that went to a consumer, and that no entry or payment set aside accounts for.
type PossibleRefund struct {
	billing.LeftOutRow
	Contracts []billing.ContractID `json:"contracts"` // the consumer's, those that the purpose names first
	// Named counts those.
	Named int `json:"named"`
}

func (r PossibleRefund) String() string { return r.Message().English }

// Message tells the matter.
func (r PossibleRefund) Message() message.Text {
	if !r.isClear() {
		return message.New("%s UAH went to the consumer of contracts %s on %s (%s): a possible refund or return", r.PaidOut, message.Join(r.Contracts, ", "), r.Date, r.Purpose)
	}
	return message.New("%s UAH went to the consumer of contract %s on %s (%s): a possible refund or return", r.PaidOut, r.Contracts[0], r.Date, r.Purpose)
}

// Cure is the English of TellCure.
func (r PossibleRefund) Cure() string { return r.TellCure().English }

// TellCure names the commands that account for it.
func (r PossibleRefund) TellCure() message.Text {
	contract := "ID"
	if r.isClear() {
		contract = work.ShellWord(r.Contracts[0])
	}
	return message.Command("rakhunok entries add refund --contract %s --amount %s --date %s --reason TEXT (payout, if it was for energy fed in), or payments not-ours for the payment that it returns, or payments dismiss %s --reason TEXT",
		contract, r.PaidOut, r.Date, r.ID)
}

// PossibleRefunds lists the money that went to consumers and is not accounted for.
func PossibleRefunds(tx *sql.Tx) ([]PossibleRefund, error) {
	rows, err := tx.LeftOut()
	rows = slices.DeleteFunc(rows, func(r billing.LeftOutRow) bool { return r.PaidOut.IsZero() || r.Dismissed })
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	entries, entriesErr := tx.Entries(sql.EntryFilter{})
	setAside, paymentsErr := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.NotOurs}})
	byCode := map[billing.TaxCode][]billing.ContractID{}
	contractsErr := tx.EachContracts(work.BatchSize, func(batch []billing.Contract) {
		for _, contract := range batch {
			for _, code := range contract.PayerCodes() {
				byCode[withoutZeros(code)] = append(byCode[withoutZeros(code)], contract.ID)
			}
		}
	})
	var refunds []PossibleRefund
	for _, row := range rows {
		refund := PossibleRefund{LeftOutRow: row, Contracts: slices.SortedFunc(slices.Values(byCode[withoutZeros(row.Party)]), billing.ContractID.Compare)}
		if len(refund.Contracts) > 0 && !takeFirst(&entries, refund.isEntered) && !takeFirst(&setAside, refund.returns) {
			if err := refund.readPurpose(tx); err != nil {
				return nil, err
			}
			refunds = append(refunds, refund)
		}
	}
	return refunds, errors.Join(contractsErr, entriesErr, paymentsErr)
}

func (r *PossibleRefund) readPurpose(tx *sql.Tx) error {
	as := billing.Payment{Date: r.Date, Amount: r.PaidOut, Payer: r.Party, Purpose: r.Purpose}
	contracts, contractsErr := tx.Contracts(r.Contracts...)
	docs, docsErr := documentsNamed(tx, []billing.Payment{as})
	if err := cmp.Or(contractsErr, docsErr); err != nil {
		return err
	}
	named := billing.NewMatcher(billing.Supplier{}, contracts).Named(as, docs[0])
	r.Named, r.Contracts = len(named), append(named, slices.DeleteFunc(r.Contracts, func(id billing.ContractID) bool { return slices.Contains(named, id) })...)
	return nil
}

// isClear reports whether only the first contract can be meant.
func (r PossibleRefund) isClear() bool { return r.Named == 1 || len(r.Contracts) == 1 }

func (r PossibleRefund) isEntered(e billing.Entry) bool {
	near := billing.Period{From: r.Date - refundWithinDays, To: r.Date + refundWithinDays}
	return (e.Kind == billing.Refund || e.Kind == billing.Payout) && e.Reversed == 0 && slices.Contains(r.Contracts, e.Contract) && e.Amount.Cmp(r.PaidOut) == 0 && near.Contains(e.Date)
}

func (r PossibleRefund) returns(p billing.Payment) bool {
	return p.Repeats == 0 && p.Payer.Is(r.Party) && p.Amount.Cmp(r.PaidOut) == 0 && p.Date <= r.Date
}

// takeFirst removes the first item that fits, and reports whether there was one.
func takeFirst[T any](items *[]T, fits func(T) bool) bool {
	i := slices.IndexFunc(*items, fits)
	if i >= 0 {
		*items = slices.Delete(*items, i, i+1)
	}
	return i >= 0
}

// LeftOut lists the rows of statements that were no incoming payment in hryvnias.
func LeftOut(ctx context.Context, env *work.Env) ([]billing.LeftOutRow, error) {
	return work.Read(ctx, env.Store, (*sql.Tx).LeftOut)
}

// DismissLeftOut records that money which went to a consumer was neither a refund nor a return.
func DismissLeftOut(ctx context.Context, env *work.Env, id billing.LeftOutID, reason string) error {
	if err := work.NeedReason(reason); err != nil {
		return err
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		found, err := tx.DismissLeftOut(id)
		if err != nil {
			return err
		}
		if !found {
			return work.WrongCallf("there is no row %s; `rakhunok payments left-out` lists them", id)
		}
		return env.Audit(tx, message.New("dismiss"), "", message.New("statement row %s", id), reason)
	})
}
