// Package payments reads incoming payments: our own columns, or a bank's statement, known by its header.
package payments

import (
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
)

var schema = table.Schema{
	Columns: []table.Column{
		table.Date, table.TaxCode, table.Amount,
		{Name: "purpose", Aliases: []string{"призначення", "призначення платежу"}},
		{Name: "reference", Aliases: []string{"референс", "номер документа"}},
		{Name: "bank_id"},
		{Name: "account", Aliases: []string{"iban", "рахунок"}},
		{Name: "payer", Aliases: []string{"платник"}},
	},
	Shapes:  [][]string{{"date", "amount", "edrpou", "purpose"}},
	Accepts: func(header []string) bool { return bankOf(header) != nil },
}

// Statement is a file's incoming payments in UAH.
type Statement struct {
	Payments []billing.Payment
	Others   int // outgoing, in another currency, or no payment at all
	// LeftOut lists those, and the totals and captions too.
	LeftOut []billing.LeftOutRow
}

// layout says where a format keeps each figure.
type layout struct {
	iban, currency, date, payer, payerName, reference, amount, purpose, bankID table.Col

	debit table.Col // where outgoing sums have a column of their own

	// other, when set, tells why a row is no payment before its amount is read, or returns "".
	other  func(*table.Sheet) string
	signed bool
	// extraCells, when set, counts the cells that unquoted separators in the purpose added to the row.
	extraCells func(*table.Sheet) int
}

// Options fill in and bound what a file says.
type Options struct {
	EnergyAccount billing.IBAN // what a row without an account reached
	Today         billing.Date
}

// Read returns a file's payments.
func Read(file fetch.File, options Options) (Statement, error) {
	var statement Statement
	err := table.Read(file, schema, func(s *table.Sheet) {
		l := bankOf(s.Header)
		if l == nil {
			l = &layout{
				iban: s.Col("account"), currency: table.Absent, date: s.Col("date"), payer: s.Col("edrpou"), payerName: s.Col("payer"),
				reference: s.Col("reference"), amount: s.Col("amount"), purpose: s.Col("purpose"), bankID: s.Col("bank_id"), debit: table.Absent,
			}
		}
		s.KeepsCaptions = true
		for s.Next() {
			payment, why := l.read(s, options)
			if why == "" {
				statement.Payments = append(statement.Payments, payment)
				continue
			}
			statement.LeftOut = append(statement.LeftOut, l.leftOut(s, why))
			if why != caption {
				statement.Others++
			}
		}
	})
	return statement, err
}

// read returns a row's payment, or why it is none.
func (l *layout) read(s *table.Sheet, options Options) (billing.Payment, string) {
	if l.isCaption(s) {
		return billing.Payment{}, caption
	}
	if s.CutShort(max(l.purpose, l.amount, l.currency, l.reference)) {
		s.FailRowf("the row is cut short; download the file again")
		return billing.Payment{}, noSum
	}
	if l.extraCells != nil {
		l.rejoinPurpose(s, l.extraCells(s))
	}
	hryvnias := l.currency == table.Absent || slices.Contains([]string{"UAH", "980", "ГРН"}, strings.ToUpper(s.Raw(l.currency)))
	if !hryvnias {
		return billing.Payment{}, otherCurrency
	}
	if l.other != nil {
		if why := l.other(s); why != "" {
			return billing.Payment{}, why
		}
	}
	p := billing.Payment{
		Payer: billing.PadTaxCode(s.Text(l.payer)), PayerName: s.Text(l.payerName), Reference: s.Text(l.reference),
		Purpose: s.Text(l.purpose), BankID: s.Text(l.bankID), IBAN: billing.IBAN(billing.Fold(s.Text(l.iban))),
	}
	p.Date, _ = s.Date(l.date)
	if p.Date > options.Today {
		s.Failf(l.date, "it is in the future; correct the date")
	}
	var ok bool
	p.Amount, ok = s.Money(l.amount)
	if ok && p.Amount.Sign() <= 0 && !l.signed {
		s.Failf(l.amount, "a payment is above zero; record money paid back with `rakhunok entries add refund`")
	}
	if s.Named { // typed by hand, so the digits are checked; a bank's codes are taken as they are
		p.IBAN = options.EnergyAccount
		if s.Raw(l.iban) != "" {
			p.IBAN = table.Parse(s, l.iban, billing.ParseIBAN)
		}
		if p.Payer != "" {
			p.Payer = table.Parse(s, l.payer, billing.ParseTaxCode)
		}
	}
	if p.Amount.Sign() <= 0 {
		return billing.Payment{}, outgoing
	}
	return p, ""
}

func (l *layout) rejoinPurpose(s *table.Sheet, extra int) {
	if from, to := int(l.purpose), int(l.purpose)+extra+1; extra > 0 {
		s.Cells = slices.Replace(s.Cells, from, to, strings.Join(s.Cells[from:to], "; "))
	}
}
