// Package payments reads incoming payments from a bank's statement or a clerk's list.
// It finds columns by their headings, and books no row whose direction it cannot tell.
package payments

import (
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// Statement is a file's incoming payments in UAH.
type Statement struct {
	Payments []billing.Payment
	Others   int // outgoing, in another currency, or no payment at all
	// LeftOut lists those, and the totals and captions too.
	LeftOut []billing.LeftOutRow
}

// Options fill in and bound what a file says.
type Options struct {
	EnergyAccount billing.IBAN // what a row without an account reached
	Today         billing.Date
	// GeneralAccount and SupplierCode tell, with EnergyAccount, which side of a payment is ours.
	GeneralAccount billing.IBAN
	SupplierCode   billing.TaxCode
}

// Read returns a file's payments.
func Read(file fetch.File, options Options) (Statement, error) {
	var statement Statement
	read := func(s *table.Sheet) { statement.readSheet(s, options) }
	var err error
	if isClientBank(file) {
		err = readClientBank(file, options, &statement)
	} else {
		err = table.Read(file, schemaFor(file), read)
	}
	if err != nil {
		return Statement{}, err
	}
	if row, found := statement.firstIfNoneUnderstood(); found {
		why := message.Term(row.Why)
		_, rowName := row.Said.Of(row.Place).WithoutPlace()
		if row.Why == caption {
			why = message.New("it is %s", why)
		}
		return Statement{}, file.Refusef("no row was understood as a payment, in or out. The first was left out because %s (%s). "+
			"Check the columns of sums, or describe them in a layout in config.yaml", why, rowName)
	}
	return statement, nil
}

func (st *Statement) readSheet(s *table.Sheet, options Options) {
	c, ok := findColumns(s, options)
	for ok && s.Next() {
		if payment, why := c.read(); why == "" {
			st.Payments = append(st.Payments, payment)
		} else {
			st.leaveOut(c.leftOut(why))
		}
	}
}

func (st *Statement) leaveOut(row billing.LeftOutRow) {
	st.LeftOut = append(st.LeftOut, row)
	if row.Why != caption {
		st.Others++
	}
}

// firstIfNoneUnderstood lets a day without operations pass, which has totals and balances alone.
func (st *Statement) firstIfNoneUnderstood() (billing.LeftOutRow, bool) {
	understood := func(row billing.LeftOutRow) bool { return row.Why == outgoing || row.Why == otherCurrency }
	puzzling := func(row billing.LeftOutRow) bool {
		return row.Why == noSum || row.Why == notOurAccounts || row.Why == caption && !isSummary(row.Purpose)
	}
	first := slices.IndexFunc(st.LeftOut, puzzling)
	if len(st.Payments) > 0 || slices.ContainsFunc(st.LeftOut, understood) || first < 0 {
		return billing.LeftOutRow{}, false
	}
	return st.LeftOut[first], true
}

// read returns the row's payment, or why it is none.
func (c *columns) read() (billing.Payment, string) {
	s := c.sheet
	if c.isCaption() {
		c.noteAccountIn(strings.Join(s.Cells, " "))
		return billing.Payment{}, caption
	}
	if s.CutShort(max(c.purpose, c.amount, c.credit, c.debit, c.direction, c.currency, c.reference)) {
		s.FailRowf("the row is cut short; download the file again")
		return billing.Payment{}, noSum
	}
	c.rejoinPurpose()
	if slices.ContainsFunc(s.Cells, isCarriedOver) {
		return billing.Payment{}, carriedOver
	}
	if c.currency != table.Absent && !isHryvnia(s.Text(c.currency)) {
		if !isForeign(s.Text(c.currency)) && !c.sum().IsZero() {
			s.Failf(c.currency, "write the currency's code, such as UAH or 980")
		}
		return billing.Payment{}, otherCurrency
	}
	switch sum := c.sum(); sum.Sign() {
	case 0:
		return billing.Payment{}, noSum
	case -1:
		return billing.Payment{}, outgoing
	default:
		return c.payment(sum), ""
	}
}

func (c *columns) payment(sum billing.Money) billing.Payment {
	s := c.sheet
	p := billing.Payment{
		Amount: sum, Payer: billing.PadTaxCode(s.Code(c.payer)), PayerName: s.Text(c.payerName),
		Reference: s.LooseCode(c.reference), Purpose: s.Text(c.purpose), BankID: s.Code(c.bankID), IBAN: c.reached(),
	}
	p.Date, _ = s.Date(c.date)
	p.Time = c.timeOfDay()
	if p.Date > c.options.Today {
		s.Failf(c.date, "it is in the future; correct the date")
	}
	if c.typed && p.Payer != "" {
		p.Payer = table.ParseCode(s, c.payer, billing.ParseTaxCode)
	}
	return p
}

// rejoinPurpose mends a row whose purpose has the file's separator and no quotes.
func (c *columns) rejoinPurpose() {
	s := c.sheet
	if c.extraCells == nil {
		return
	}
	if extra := c.extraCells(); extra > 0 {
		from, to := int(c.purpose), int(c.purpose)+extra+1
		s.Cells = slices.Replace(s.Cells, from, to, strings.Join(s.Cells[from:to], "; "))
	}
}

func isCarriedOver(cell string) bool {
	return strings.HasPrefix(cell, "#") && headings.HasPart(cell, "перенесення залишку")
}
