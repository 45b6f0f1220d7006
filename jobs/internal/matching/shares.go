package matching

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// allocate returns an assignment's shares, aimed as the clerk says, or else as the purpose does.
func allocate(env *work.Env, tx *sql.Tx, p billing.Payment, a Assignment) ([]billing.Allocation, error) {
	if a.Account == "" {
		var ours bool
		if a.Account, ours = env.Settings.Supplier.AccountOf(p.IBAN); !ours {
			return nil, work.WrongCallf("%s reached %s, which is neither account in config.yaml; say what it pays with --account energy or --account general", p.ID, p.IBAN)
		}
	}
	contracts, shares := make([]billing.Contract, len(a.Shares)), make([]billing.Allocation, len(a.Shares))
	for i, share := range a.Shares {
		var err error
		if contracts[i], err = work.FindContract(tx, share.Contract); err != nil {
			return nil, err
		}
		shares[i] = billing.Allocation{Contract: contracts[i].ID, Account: a.Account, Amount: share.Amount}
	}
	for _, number := range a.Invoices {
		a.Aims = append(a.Aims, Aim{Aim: billing.Aim{Ref: number.String()}})
	}
	for _, aim := range a.Aims {
		if err := addAim(tx, p, shares, aim); err != nil {
			return nil, err
		}
	}
	if err := balance(p, shares); err != nil || len(a.Aims) > 0 {
		return shares, err
	}
	named, namedErr := documentsNamed(tx, []billing.Payment{p})
	openings, openingsErr := tx.Entries(sql.EntryFilter{Contracts: work.IDsOf(contracts), Openings: true})
	if err := cmp.Or(namedErr, openingsErr); err != nil {
		return nil, err
	}
	return billing.NewMatcher(env.Settings.Supplier, contracts).WithOpenings(openings).Aimed(p, named[0], shares), nil
}

// balance fills in the shares' amounts. Of those without one, the first with no aimed sums takes the rest, or else the last.
func balance(p billing.Payment, shares []billing.Allocation) error {
	rest, open := p.Amount, -1
	for i, share := range shares {
		if share.Amount.IsZero() && (open < 0 || !aimedSum(shares[open]).IsZero()) {
			open = i
		}
	}
	for i := range shares {
		if share := &shares[i]; share.Amount.IsZero() && i != open {
			share.Amount = aimedSum(*share)
		}
		rest = rest.Sub(shares[i].Amount)
	}
	if open >= 0 {
		shares[open].Amount, rest = rest, billing.Money{}
	}
	for i, share := range shares {
		if share.Amount.Sign() <= 0 || !rest.IsZero() {
			return work.WrongCallf("the shares must each be above zero and add up to the payment's %s UAH; write them like --contract 101=500.00 --contract 102", p.Amount)
		}
		if aimedSum(share).Cmp(share.Amount) > 0 {
			return work.WrongCallf("the sums for the debts of contract %s add up to %s UAH, and its share is %s UAH; lower them", share.Contract, aimedSum(share), share.Amount)
		}
		shares[i].Aims = nil
		shares[i] = shares[i].With(share.Aims)
	}
	return nil
}

func aimedSum(share billing.Allocation) (sum billing.Money) {
	for _, aim := range share.Aims {
		sum = sum.Add(aim.Amount)
	}
	return sum
}

// addAim gives an aim to the share that has its debt: an old system's invoice, an entry, or a document of ours.
func addAim(tx *sql.Tx, p billing.Payment, shares []billing.Allocation, aim Aim) error {
	ids := lists.Distinct(shares, func(s billing.Allocation) billing.ContractID { return s.Contract })
	if aim.Contract != "" {
		ids = slices.DeleteFunc(ids, func(id billing.ContractID) bool {
			return billing.Fold(string(id)) != billing.Fold(string(aim.Contract))
		})
	}
	shareOf := func(id billing.ContractID) *billing.Allocation {
		return &shares[slices.IndexFunc(shares, func(s billing.Allocation) bool { return s.Contract == id })]
	}
	entries, err := tx.Entries(sql.EntryFilter{Contracts: ids})
	entries = slices.DeleteFunc(entries, func(e billing.Entry) bool {
		return !slices.Contains(ids, e.Contract) || !isDebtNamed(e, aim.Ref, shares[0].Account)
	})
	switch {
	case err != nil:
		return err
	case len(entries) > 1:
		return work.WrongCallf("several of these contracts have an invoice %s; name it by its entry, such as %s", aim.Ref, entries[0].ID)
	case len(entries) == 1 && entries[0].Date > p.Date:
		return work.WrongCallf("%s is dated %s, after the payment, which so cannot pay it; lower that debt by this sum, and set the payment aside", aim.Ref, entries[0].Date)
	case len(entries) == 1:
		share := shareOf(entries[0].Contract)
		share.Aims = append(share.Aims, billing.Aim{Ref: cmp.Or(entries[0].OldNumber, entries[0].ID.String()), Amount: aim.Amount})
		return nil
	}
	number, err := numberAmong(tx, aim.Ref, ids)
	if err != nil {
		return err
	}
	doc, err := work.FindDocument(tx, number)
	if err != nil {
		return err
	}
	if !slices.Contains(ids, doc.Contract) || doc.PayableOn() != shares[0].Account || doc.Issued > p.Date && doc.Replaces == (billing.Number{}) {
		return work.WrongCallf("%s is of contract %s, on its %s account, issued on %s; this payment cannot go to it", number, doc.Contract, doc.PayableOn(), doc.Issued)
	}
	share := shareOf(doc.Contract)
	share.Invoices, share.Aims = append(share.Invoices, number), append(share.Aims, billing.Aim{Ref: number.String(), Amount: aim.Amount})
	return nil
}

// numberAmong reads one of our numbers. Without its year it is the newest with that serial under the contracts.
func numberAmong(tx *sql.Tx, ref string, ids []billing.ContractID) (number billing.Number, err error) {
	if number.UnmarshalText([]byte(ref)) == nil && number.Year != 0 {
		return number, nil
	}
	serial, _ := strconv.Atoi(strings.TrimSpace(strings.TrimPrefix(ref, "№")))
	docs, err := tx.SummariesBySerial([]int{min(serial, math.MaxInt32)})
	for _, doc := range docs {
		if slices.Contains(ids, doc.Contract) && doc.Number.Compare(number) > 0 {
			number = doc.Number
		}
	}
	if err == nil && number.Year == 0 {
		err = work.WrongCallf("%s is no debt of these contracts on that account; `rakhunok owed --contract ID` lists them", ref)
	}
	return number, err
}

func isDebtNamed(e billing.Entry, ref string, account billing.Account) bool {
	movements := e.Movements()
	isNamed := billing.Fold(ref) == e.ID.String() || billing.Matcher{}.WithOpenings([]billing.Entry{e}).Concerns(billing.Payment{Purpose: "рах. " + ref})
	return e.Reversed == 0 && e.Account == account && len(movements) > 0 && movements[0].Amount.Sign() > 0 && isNamed
}
