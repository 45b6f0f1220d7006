// Package openings reads the debts and credits that contracts bring from another system.
package openings

import (
	"errors"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
)

var schema = table.Schema{
	Columns: []table.Column{
		table.Contract, table.Date, table.Amount,
		{Name: "reason", Aliases: []string{"підстава"}},
		{Name: "due", Aliases: []string{"строк оплати"}},
		{Name: "account", Aliases: []string{"рахунок"}},
	},
	Shapes: [][]string{{"contract", "date", "amount", "reason"}},
}

// Read returns a file's entries, without IDs. A positive amount is a debt and a negative one a credit.
func Read(file fetch.File, contracts billing.ContractIndex, today billing.Date) ([]billing.Entry, error) {
	rows, err := ReadRows(file, contracts, today)
	return slices.DeleteFunc(rows, func(e billing.Entry) bool { return e.Amount.IsZero() }), err
}

// ReadRows is Read with the rows of zero too, which take a stored balance back.
func ReadRows(file fetch.File, contracts billing.ContractIndex, today billing.Date) ([]billing.Entry, error) {
	var entries []billing.Entry
	err := table.Read(file, schema, func(s *table.Sheet) {
		for s.Next() {
			e := billing.Entry{
				Kind: billing.OpeningDebt, Contract: table.Parse(s, s.Col("contract"), contracts.Find).ID,
				Due: s.OptionalDate(s.Col("due")), Account: table.Parse(s, s.Col("account"), parseAccount), Reason: s.Required(s.Col("reason")),
			}
			e.Date, _ = s.Date(s.Col("date"))
			if e.Date > today {
				s.Failf(s.Col("date"), "it is in the future; give the day of the move")
			}
			e.Amount, _ = s.Money(s.Col("amount"))
			if e.Amount.Sign() < 0 {
				e.Kind, e.Amount, e.Due = billing.OpeningCredit, e.Amount.Neg(), 0
			}
			entries = append(entries, e)
		}
	})
	return entries, err
}

func parseAccount(text string) (billing.Account, error) {
	switch account := billing.Account(strings.ToLower(text)); account {
	case "":
		return billing.EnergyAccount, nil
	case billing.EnergyAccount, billing.GeneralAccount:
		return account, nil
	}
	return "", errors.New("write energy, or general for sanctions")
}
