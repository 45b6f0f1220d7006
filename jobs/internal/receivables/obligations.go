package receivables

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Obligation is money that the supplier is to pay a consumer.
type Obligation struct {
	Contract billing.ContractID `json:"contract"`
	Kind     billing.EntryKind  `json:"kind"` // of the entry that clears it
	Ref      string             `json:"ref"`  // the purchase act, or the request
	Account  billing.Account    `json:"account"`
	Amount   billing.Money      `json:"amount"`
	Due      billing.Date       `json:"due,omitzero"` // zero where the offer sets no term
	Overdue  bool               `json:"overdue"`
	Company  billing.TaxCode    `json:"company,omitempty"` // where the contract has had several
}

func (o Obligation) String() string { return o.Message().English }

// Message tells the matter.
func (o Obligation) Message() message.Text {
	what := message.New("for energy fed in, by act %s", o.Ref)
	if o.Kind == billing.Refund {
		what = message.New("as the refund asked for in %s", o.Ref)
	}
	text := message.New("contract %s is owed %s UAH %s", o.Contract, o.Amount, what)
	switch {
	case o.Overdue:
		return message.New("%s; it was due on %s", text, o.Due)
	case o.Due != 0:
		return message.New("%s; it is due on %s", text, o.Due)
	}
	return text
}

// Cure is the English of TellCure.
func (o Obligation) Cure() string { return o.TellCure().English }

// TellCure names the command that records the payment.
func (o Obligation) TellCure() message.Text {
	account := ""
	if o.Account != billing.EnergyAccount {
		account = " --account " + string(o.Account)
	}
	if o.Company != "" {
		account += " --company " + string(o.Company)
	}
	return message.New("pay it, then rakhunok entries add %s --contract %s --amount %s%s --reason TEXT", o.Kind, work.ShellWord(o.Contract), o.Amount, account)
}

// Obligations returns all that are open, the earliest due first.
func Obligations(r *work.Run, tx *sql.Tx) ([]Obligation, error) {
	ids, err := tx.MaybeOwed()
	if err != nil {
		return nil, err
	}
	var all []Obligation
	for batch := range slices.Chunk(ids, work.BatchSize) {
		positions, positionsErr := Load(r.Env, tx, batch, r.Day, OpenItems)
		entries, entriesErr := tx.Entries(sql.EntryFilter{Contracts: batch})
		if err := cmp.Or(positionsErr, entriesErr); err != nil {
			return nil, err
		}
		byContract := lists.GroupBy(entries, func(e billing.Entry) billing.ContractID { return e.Contract })
		for _, id := range batch {
			for _, own := range positions[id].Companies() {
				all = append(all, own.obligations(byContract[id])...)
			}
		}
	}
	for i, o := range all {
		all[i].Overdue = o.Due != 0 && o.Due < r.Day
	}
	slices.SortFunc(all, func(a, b Obligation) int {
		return cmp.Or(cmp.Compare(a.Due, b.Due), a.Contract.Compare(b.Contract), billing.CompareRefs(a.Ref, b.Ref))
	})
	return all, nil
}

// obligations are those to one company. entries are the contract's.
func (p Position) obligations(entries []billing.Entry) (all []Obligation) {
	for _, debt := range p.Ledger.SupplierDebts() {
		all = append(all, Obligation{Contract: p.Contract.ID, Kind: billing.Payout, Ref: debt.Ref, Account: debt.Account, Amount: debt.Unpaid(), Due: debt.Due})
	}
	all = append(all, openRequests(p.ownEntries(entries), p.Balance())...)
	for i := range all {
		all[i].Company = p.Company
	}
	return all
}

// openRequests lets each refund or transfer answer the oldest requests before it. A request shrinks with the credit that later invoices use up.
func openRequests(entries []billing.Entry, balance billing.Balance) []Obligation {
	slices.SortStableFunc(entries, func(a, b billing.Entry) int { return cmp.Compare(a.Date, b.Date) })
	var open []Obligation
	for _, e := range entries {
		switch {
		case e.Reversed != 0 || e.Date > balance.Date:
		case e.Kind == billing.RefundRequest:
			open = append(open, Obligation{Contract: e.Contract, Kind: billing.Refund, Ref: e.ID.String(), Account: e.Account, Amount: e.Amount, Due: e.Due})
		case e.Kind == billing.Refund || e.Kind == billing.TransferOut:
			for i := range open {
				if open[i].Account == e.Account {
					paid := least(open[i].Amount, e.Amount)
					open[i].Amount, e.Amount = open[i].Amount.Sub(paid), e.Amount.Sub(paid)
				}
			}
		}
	}
	taken := map[billing.Account]billing.Money{}
	for i, request := range open {
		credit := balance.Of(request.Account).Neg().Sub(taken[request.Account])
		open[i].Amount = least(request.Amount, credit)
		taken[request.Account] = taken[request.Account].Add(open[i].Amount)
	}
	return slices.DeleteFunc(open, func(o Obligation) bool { return o.Amount.Sign() <= 0 })
}

func least(a, b billing.Money) billing.Money { return billing.Kopecks(min(a.Kopecks(), b.Kopecks())) }
