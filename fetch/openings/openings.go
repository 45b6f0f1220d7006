// Package openings reads the debts and credits that contracts bring from another system.
package openings

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

const usualReason = "Початкове сальдо"

var schema = table.Schema{
	Kind: "openings", Columns: headings.Openings, Ignored: []string{"єдрпоу", "назва", "найменування", "споживач"},
	Shapes: [][]string{{"contract", "date", "amount"}, {"contract", "date", "credit"}},
}

// Read returns a file's entries, without IDs. A positive amount is a debt and a negative one a credit.
func Read(file fetch.File, contracts billing.ContractIndex, today billing.Date) ([]billing.Entry, error) {
	rows, err := ReadRows(file, contracts, today)
	return slices.DeleteFunc(rows, func(e billing.Entry) bool { return e.Amount.IsZero() }), err
}

// ReadRows is Read with the rows of zero too, which take a stored balance back.
func ReadRows(file fetch.File, contracts billing.ContractIndex, today billing.Date) ([]billing.Entry, error) {
	var entries []billing.Entry
	type invoice struct {
		contract billing.ContractID
		number   string
	}
	rows := map[invoice]int{}
	err := table.Read(file, schema, func(s *table.Sheet) {
		for s.Next() {
			e := billing.Entry{
				Kind: billing.OpeningDebt, Contract: s.Contract(s.Col("contract"), contracts),
				Due: s.OptionalDate(s.Col("due")), Account: table.Parse(s, s.Col("account"), parseAccount), Reason: cmp.Or(s.Text(s.Col("reason")), usualReason),
			}
			e.Date, _ = s.Date(s.Col("date"))
			if e.Date > today {
				s.Failf(s.Col("date"), "it is in the future; give the day of the move")
			}
			e.Amount = readBalance(s)
			if e.Amount.Sign() < 0 {
				e.Kind, e.Amount, e.Due = billing.OpeningCredit, e.Amount.Neg(), 0
			}
			// Nothing accrues on the other rows, so a day filled down the whole column means nothing there.
			if from := s.OptionalDate(s.Col("sanctions_from")); e.Kind == billing.OpeningDebt && e.Account == billing.EnergyAccount {
				e.SanctionsFrom = from
			}
			readInvoice(s, &e)
			if key := (invoice{e.Contract, billing.Fold(e.OldNumber)}); e.OldNumber != "" {
				if rows[key] != 0 {
					s.Failf(s.Col("number"), "row %d gives this invoice too; give what is unpaid of it in one row", rows[key])
				}
				rows[key] = s.Row
			}
			entries = append(entries, e)
		}
	})
	// What was paid of a planned invoice must find it in the ledger, and a day's entries count in the order of their IDs.
	isPrepaid := func(e billing.Entry) bool { return e.Kind == billing.OpeningCredit && e.Prepays != 0 }
	prepaid := slices.DeleteFunc(slices.Clone(entries), func(e billing.Entry) bool { return !isPrepaid(e) })
	return append(slices.DeleteFunc(entries, isPrepaid), prepaid...), err
}

// readInvoice reads what makes a debt an old system's invoice.
func readInvoice(s *table.Sheet, e *billing.Entry) {
	number, prepays := s.Col("number"), s.Col("prepays")
	if e.Kind == billing.OpeningDebt { // a credit has no number that a payment could name
		e.OldNumber = table.ParseCode(s, number, billing.ParseOldNumber)
	}
	if s.Raw(prepays) == "" {
		return
	}
	if e.Prepays, _ = s.Month(prepays); e.Account != billing.EnergyAccount {
		s.Failf(prepays, "only energy is prepaid; leave the cell empty")
	}
}

// readBalance takes one signed column, or a debt and a credit side by side.
func readBalance(s *table.Sheet) billing.Money {
	debtCol, creditCol := s.Col("amount"), s.Col("credit")
	if creditCol == table.Absent {
		balance, _ := s.Money(debtCol)
		return balance
	}
	side := func(c table.Col) billing.Money {
		if text := s.Raw(c); text == "" || text == "-" {
			return billing.Money{}
		}
		sum, _ := s.Money(c)
		return sum
	}
	debt, credit := side(debtCol), side(creditCol)
	switch {
	case s.Raw(debtCol) == "" && s.Raw(creditCol) == "":
		s.Failf(creditCol, "give a debt or a credit, or 0 for neither")
	case credit.Sign() < 0:
		s.Failf(creditCol, "a column of credits has no minus; remove it, or move the sum to the debt")
	case !debt.IsZero() && !credit.IsZero():
		s.Failf(creditCol, "the row has both a debt and a credit; give their difference")
	}
	return debt.Sub(credit)
}

func parseAccount(text string) (billing.Account, error) {
	switch {
	case text == "" || headings.IsOneOf(text, string(billing.EnergyAccount), "електроенергія", "спецрахунок"):
		return billing.EnergyAccount, nil
	case headings.IsOneOf(text, string(billing.GeneralAccount), "санкції", "пеня", "поточний"):
		return billing.GeneralAccount, nil
	}
	return "", message.Errorf("write energy, or general for sanctions")
}
