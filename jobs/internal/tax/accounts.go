package tax

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/sql"
)

// account is one contract's stored documents beside those that its facts now give.
type account struct {
	id         billing.ContractID
	facts      []vat.Facts // for each company that it has had
	stored     []vat.Document
	drafts     []vat.Document
	cases      []vat.Case
	marks      []vat.Handling
	checkpoint *vat.Checkpoint
	// hasLater is set where some of its facts are dated after the day of drafting.
	hasLater bool
}

// draftAccounts drafts at most a batch of contracts as of a day, from their checkpoints where those are given. It writes nothing.
func draftAccounts(tx *sql.Tx, settings vat.Settings, day billing.Date, ids []billing.ContractID, from map[billing.ContractID]vat.Checkpoint) ([]account, error) {
	contracts, contractsErr := tx.Contracts(ids...)
	handled, handledErr := tx.TaxHandlings(ids)
	upgrades, upgradesErr := tx.TaxUpgrades(ids)
	histories, historiesErr := loadHistories(tx, ids, from)
	if err := cmp.Or(contractsErr, handledErr, upgradesErr, historiesErr); err != nil {
		return nil, err
	}
	all := make([]account, len(contracts))
	for i, contract := range contracts {
		id, h := contract.ID, histories[contract.ID]
		owners, err := companies.Of(tx, contract, h.invoices...)
		if err != nil {
			return nil, err
		}
		shared := vat.Facts{
			Settings: settings, Day: day, Contract: id, Documents: make(map[string]billing.Document, len(h.invoices)), Handled: handled[id], From: h.from, Upgrade: upgrades[id], ByTreasury: contract.ByTreasury,
		}
		for _, doc := range h.invoices {
			shared.Documents[doc.Number.String()] = doc
		}
		all[i] = account{id: id, stored: h.stored, facts: byCompany(shared, owners, h.movements, h.stored)}
		all[i].hasLater = slices.ContainsFunc(h.movements, func(m billing.Movement) bool { return max(m.Date, m.Voided) > day })
	}
	return all, errors.Join(pool.Each(len(all), func(i int) error {
		a := &all[i]
		for _, facts := range a.facts {
			drafted := vat.Draft(facts)
			a.drafts, a.cases, a.marks = append(a.drafts, drafted.Drafts...), append(a.cases, drafted.Cases...), append(a.marks, drafted.Marks...)
			if len(a.facts) == 1 { // a checkpoint knows no companies
				a.checkpoint = drafted.Checkpoint
			}
		}
		a.facts = nil
		return nil
	})...)
}

// byCompany includes a company whose invoices were all cancelled, as when a wrong code was put right: its tax invoices are still to be taken back.
func byCompany(shared vat.Facts, owners companies.History, movements []billing.Movement, stored []vat.Document) []vat.Facts {
	storedOf := lists.GroupBy(stored, func(d vat.Document) billing.TaxCode { return d.Buyer.Code })
	var all []vat.Facts
	for _, company := range owners.Heading().Companies {
		facts := shared
		facts.Consumer, facts.Movements, facts.Stored = company, owners.Only(company.Code, movements), storedOf[company.Code]
		if company.Code == owners.Contract.Consumer.Code {
			facts.FormerVAT = owners.Contract.FormerVAT
		}
		all = append(all, facts)
	}
	return all
}

type slot struct {
	chain string
	place int
}

// keepNumbers gives each draft the number that its place had, and returns the numbers of the stored drafts that have no place any more.
func (a *account) keepNumbers() (gone []int) {
	numbers := map[slot]int{}
	for _, doc := range a.stored {
		if doc.Exported == 0 {
			numbers[slot{doc.Chain, doc.Place}] = doc.Number
		}
	}
	for i, doc := range a.drafts {
		a.drafts[i].Number = numbers[slot{doc.Chain, doc.Place}]
		delete(numbers, slot{doc.Chain, doc.Place})
	}
	return slices.Collect(maps.Values(numbers))
}

// changed points corrections to their numbered tax invoices, and returns the drafts that are new, and those that differ from what is stored.
func (a *account) changed() (fresh, replacing []vat.Document) {
	invoices := map[string]int{}
	for _, doc := range a.drafts {
		if !doc.IsCorrection() {
			invoices[doc.Chain] = doc.Number
		} else if doc.Corrects.Number == 0 {
			doc.Corrects.Number = invoices[doc.Chain]
		}
		switch i := slices.IndexFunc(a.stored, func(old vat.Document) bool { return old.Number == doc.Number }); {
		case i < 0:
			fresh = append(fresh, doc)
		case !a.stored[i].Equal(doc):
			replacing = append(replacing, doc)
		}
	}
	return fresh, replacing
}

// holds returns one for each month that has cases, with the earliest deadline as its figure.
func (a *account) holds(since billing.Date) []sql.Hold {
	const mostTold = 3
	slices.SortStableFunc(a.cases, func(x, y vat.Case) int { return cmp.Compare(x.Date, y.Date) })
	byMonth := lists.GroupBy(a.cases, func(c vat.Case) billing.Month { return c.Date.Month() })
	var holds []sql.Hold
	for _, month := range slices.Sorted(maps.Keys(byMonth)) {
		cases := byMonth[month]
		cause := billing.NeedsAccountant
		var reasons []message.Text
		for i, c := range cases {
			if c.Unstated {
				cause = billing.NeedsVATNumber
			} else if c.Former != "" {
				cause = billing.NeedsVATDate
			}
			if i < mostTold {
				reasons = append(reasons, message.New("%s: %s (the deadline is %s)", c.Date, c.Reason, c.Deadline))
			}
		}
		if len(cases) > mostTold {
			reasons = append(reasons, message.New("and %d more, which `rakhunok vat cases` lists", len(cases)-mostTold))
		}
		hold := billing.NewHold(cause, message.Join(reasons, "; ")).WithFigure(cases[0].Deadline.String())
		holds = append(holds, sql.Hold{Job: string(joblist.VAT), Contract: a.id, Month: month, Since: since}.Because(hold))
	}
	return holds
}
