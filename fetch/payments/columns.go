package payments

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
)

// columns says where a sheet keeps each figure, and reads its current row.
type columns struct {
	sheet   *table.Sheet
	options Options

	date, clock, currency, payer, payerName, purpose, reference, bankID, account table.Col
	amount, credit, debit, creditUAH, debitUAH, direction                        table.Col
	recipient, recipientAccount                                                  table.Col

	incoming, outgoing []string // the values of direction
	signed             bool     // some sums are negative, so the others are incoming
	titleAccount       billing.IBAN
	// typed is a list in our own columns. Its check digits are verified, while a bank's codes are taken as they are.
	typed bool
	// extraCells, when set, counts the cells that unquoted separators in the purpose added to the row.
	extraCells func() int
}

func schemaFor(file fetch.File) table.Schema {
	schema := table.Schema{
		Kind: "payments", Columns: headings.Payments, Adjust: findPrivatNumbers,
		Shapes: [][]string{{"date", "amount", "edrpou", "purpose"}, {"date", "credit", "edrpou", "purpose"}, {"date", "credit_uah", "edrpou", "purpose"}},
		// What banks say of either party and of the account, beside the payment itself.
		Ignored: []string{
			"мфо", "банк", "рахун", "счет", "iban", "час", "время", "дата", "код", "єдрпоу", "едрпоу", "егрпоу", "назва", "найменуван", "наименован",
			"платник", "плательщик", "залиш", "остат", "покрит", "покрыт", "курс", "еквівал", "валют", "сума операції", "отримувач", "одержувач",
		},
	}
	if file.Layout == nil || len(file.Layout.Columns) == 0 {
		schema.Accepts = func(header []string) bool { return positionsOf(header) != nil }
	}
	return schema
}

// findPrivatNumbers takes «Референс» for the bank's own ID where the payer's number has a column too.
// That may be headed just №, which elsewhere numbers the rows.
func findPrivatNumbers(header, names []string) {
	id := slices.IndexFunc(header, func(heading string) bool { return headings.IsOneOf(heading, "Референс") })
	number := slices.Index(header, "№")
	switch {
	case id < 0 || slices.Contains(names, "bank_id"):
	case names[id] == "":
		names[id] = "bank_id"
	case names[id] == "reference" && number >= 0 && names[number] == "" && slices.ContainsFunc(header, func(heading string) bool { return headings.HasPart(heading, "проводки") }):
		names[id], names[number] = "bank_id", "reference"
	}
}

// findColumns returns false after a fault in the header.
func findColumns(s *table.Sheet, options Options) (*columns, bool) {
	find := s.Col
	bank := positionsOf(s.Header)
	if !s.Named {
		find = bank.col
	}
	c := &columns{
		sheet: s, options: options,
		date: find("date"), clock: find("time"), currency: find("currency"), payer: find("edrpou"), payerName: find("payer"), purpose: find("purpose"),
		reference: find("reference"), bankID: find("bank_id"), account: find("account"),
		amount: find("amount"), credit: find("credit"), debit: find("debit"), creditUAH: find("credit_uah"), debitUAH: find("debit_uah"),
		direction: find("direction"), recipient: find("recipient_edrpou"), recipientAccount: find("recipient_account"),
	}
	s.KeepsCaptions = true
	if s.Named {
		c.findDirection()
		c.typed = c.isOwnList()
	}
	switch {
	case !s.Named && bank.repeatsSum:
		c.extraCells = c.cellsBeforeRepeatedSum
	case !c.typed && s.Delimiter() != 0 && s.Delimiter() != ',': // a comma too many may be a decimal one
		c.extraCells, s.KeepsLongRows = s.CellsBeyondHeader, true
	}
	c.findAccount()
	if c.hasBankCodes() {
		for _, other := range s.Unknown() {
			s.Claim(other)
		}
	}
	return c, s.RowOK()
}

func (c *columns) heading(col table.Col) string { return col.In(c.sheet.Header) }

// hasBankCodes reports whether the header is in a bank's own abbreviations, of which most are of no use here.
func (c *columns) hasBankCodes() bool {
	return headings.IsOneOf(c.heading(c.payer), "KOR_OKPO", "OKPO_KOR", "OKPOCOR")
}

func (c *columns) isOwnList() bool {
	banksOwn := []table.Col{c.credit, c.debit, c.creditUAH, c.direction, c.currency, c.recipient, c.recipientAccount}
	return slices.Max(banksOwn) == table.Absent && !c.hasBankCodes() && !headings.HasPart(c.heading(c.payer), "контр", "кореспонд", "корреспонд")
}

// cellsBeforeRepeatedSum is for iBank 2, where the sum in hryvnias follows the purpose.
func (c *columns) cellsBeforeRepeatedSum() int {
	s := c.sheet
	sum := s.Raw(c.credit)
	if isNothing(sum) {
		sum = s.Raw(c.debit)
	}
	if sum == "" || s.Delimiter() == 0 {
		return 0
	}
	return slices.Index(s.Cells[c.purpose+1:], sum)
}
