package books

import "rakhunok/billing"

// Turnovers returns a month of the register: one for each of the contract's companies that has something to show.
func (b Book) Turnovers(contract billing.Contract, month billing.Month) []billing.Turnover {
	var all []billing.Turnover
	for _, company := range b.Companies {
		t := billing.Turnover{Contract: contract}
		t.Contract.Consumer = company
		own := b.Postings.Of(company.Code).byInvoices()
		for i, sums := range []*billing.AccountTurnover{&t.Energy, &t.General, &t.Advance, &t.Purchases} {
			section := own.section(accounts[i], month.Days())
			*sums = section.turnover()
			balance := section.Opening
			for _, p := range section.Postings {
				balance = balance.Add(p.Amount)
				row := billing.StatementRow{Movement: p.Movement(), Undone: p.Undone, Balance: balance}
				row.Contract = b.Contract
				t.Rows = append(t.Rows, billing.TurnoverRow{StatementRow: row, VAT: p.VAT, OwnDate: p.OwnDate, Withdrawn: p.Withdrawn})
				if p.Account == billing.EnergyAccount {
					t.VAT = t.VAT.Add(p.VAT)
				}
			}
		}
		if !t.Idle() {
			all = append(all, t)
		}
	}
	return all
}

func (s Section) turnover() billing.AccountTurnover {
	sums := billing.AccountTurnover{Opening: s.Opening, Closing: s.Closing}
	for _, p := range s.Postings {
		sums.Add(p.Movement())
	}
	return sums
}
