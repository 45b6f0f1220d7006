package matching

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const mostCandidates = 5

// Candidate is a contract that a waiting payment may be for.
type Candidate struct {
	Contract billing.ContractID
	Name     string
	Signs    []message.Text // what speaks for it
}

// candidates are those of one payment.
type candidates []Candidate

func (all *candidates) add(id billing.ContractID, sign message.Text) {
	i := slices.IndexFunc(*all, func(c Candidate) bool { return c.Contract == id })
	if i < 0 {
		i, *all = len(*all), append(*all, Candidate{Contract: id})
	}
	if c := &(*all)[i]; !slices.ContainsFunc(c.Signs, sign.Equal) {
		c.Signs = append(c.Signs, sign)
	}
}

// Likely returns, for each payment, the few contracts with the most signs of being its own. It only suggests: a person decides.
func Likely(env *work.Env, tx *sql.Tx, payments []billing.Payment) (map[billing.PaymentID][]Candidate, error) {
	if len(payments) == 0 {
		return nil, nil
	}
	found := make([]candidates, len(payments))
	err := tx.EachContracts(work.BatchSize, func(batch []billing.Contract) { addByParty(env.Settings.Supplier, batch, payments, found) })
	named, namedErr := documentsNamed(tx, payments)
	if err := cmp.Or(err, namedErr); err != nil {
		return nil, err
	}
	likely := map[billing.PaymentID][]Candidate{}
	for i, p := range payments {
		invoices, _ := billing.InvoicesMeant(p, named[i], nil)
		for _, invoice := range invoices {
			found[i].add(invoice.Contract, message.New("the purpose may name its invoice"))
		}
		if err := found[i].addBySum(tx, p); err != nil {
			return nil, err
		}
		if likely[p.ID], err = found[i].best(tx); err != nil {
			return nil, err
		}
	}
	return likely, nil
}

func addByParty(supplier billing.Supplier, batch []billing.Contract, payments []billing.Payment, found []candidates) {
	ofBatch := billing.NewMatcher(supplier, batch)
	for i, p := range payments {
		if !ofBatch.Concerns(p) {
			continue
		}
		for _, contract := range batch {
			if slices.ContainsFunc(contract.PayerCodes(), p.Payer.Is) {
				found[i].add(contract.ID, message.New("it is the payer's contract"))
			}
			if billing.NewMatcher(supplier, []billing.Contract{contract}).Concerns(billing.Payment{Purpose: p.Purpose}) {
				found[i].add(contract.ID, message.New("the purpose names it"))
			}
		}
	}
}

// addBySum looks among the candidates so far, and only without any among all contracts, where a sum is a weak sign.
func (all *candidates) addBySum(tx *sql.Tx, p billing.Payment) error {
	var among []billing.ContractID
	for _, c := range (*all)[:min(len(*all), work.BatchSize)] {
		among = append(among, c.Contract)
	}
	ids, err := tx.InvoicedExactly(p.Amount, p.Date, among, mostCandidates)
	for _, id := range ids {
		all.add(id, message.New("one of its invoices is for this very sum"))
	}
	return err
}

func (all *candidates) best(tx *sql.Tx) ([]Candidate, error) {
	slices.SortFunc(*all, func(a, b Candidate) int { return cmp.Or(len(b.Signs)-len(a.Signs), a.Contract.Compare(b.Contract)) })
	best := (*all)[:min(len(*all), mostCandidates)]
	for i, c := range best {
		contract, err := work.FindContract(tx, c.Contract)
		if err != nil {
			return nil, err
		}
		best[i].Name = contract.Consumer.Name
	}
	return best, nil
}

// Concerned returns the contracts that a payment is on, that are its payer's, or that it may be for, by number.
func Concerned(env *work.Env, tx *sql.Tx, p billing.Payment) ([]billing.Contract, error) {
	ids := lists.Distinct(p.Allocations, func(a billing.Allocation) billing.ContractID { return a.Contract })
	found := make([]candidates, 1)
	partyErr := tx.EachContracts(work.BatchSize, func(batch []billing.Contract) { addByParty(env.Settings.Supplier, batch, []billing.Payment{p}, found) })
	likely, likelyErr := Likely(env, tx, []billing.Payment{p})
	for _, c := range slices.Concat(found[0], likely[p.ID]) {
		ids = append(ids, c.Contract)
	}
	slices.Sort(ids)
	contracts, err := tx.Contracts(slices.Compact(ids)...)
	return contracts, cmp.Or(partyErr, likelyErr, err)
}
