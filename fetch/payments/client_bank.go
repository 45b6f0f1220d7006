package payments

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// The text by which 1C and a bank's client exchange statements: lines of key=value, with a section for each payment.
const (
	clientBankMark     = "1CClientBankExchange"
	maxClientBankBytes = 32 << 20
	mostKeys           = 1000 // in a section, and accounts in a file
)

var (
	sectionKey, sectionEndKey = headings.Key("СекцияДокумент"), headings.Key("КонецДокумента")
	accountKey, fileEndKey    = headings.Key("РасчСчет"), headings.Key("КонецФайла")
)

func isClientBank(file fetch.File) bool {
	first, _, _ := strings.Cut(strings.TrimSpace(table.Beginning(file)), "\n")
	return headings.IsOneOf(first, clientBankMark)
}

// section is a payment's values by the Key of their names.
type section struct {
	line   int
	values map[string]string
}

func (d section) get(names ...string) string {
	for _, name := range names {
		if value := d.values[headings.Key(name)]; value != "" {
			return value
		}
	}
	return ""
}

// purpose joins the numbered lines, which either go on from the plain one or repeat it in parts.
func (d section) purpose() string {
	const name, mostLines = "НазначениеПлатежа", 9
	var lines []string
	for n := 1; n <= mostLines; n++ {
		lines = append(lines, d.get(fmt.Sprint(name, n)))
	}
	whole, rest := d.get(name), strings.Join(lines, " ")
	if strings.Contains(headings.Key(whole), headings.Key(rest)) {
		return whole
	}
	return whole + " " + rest
}

// clientBank is the state of reading one such file.
type clientBank struct {
	file      fetch.File
	options   Options
	statement *Statement
	accounts  []billing.IBAN // that the file is a statement of
	refusal   fetch.Refusal
}

func readClientBank(file fetch.File, options Options, statement *Statement) error {
	text, err := table.Text(file, maxClientBankBytes)
	if err != nil {
		return err
	}
	r := &clientBank{file: file, options: options, statement: statement}
	var open *section
	number, ended := 0, false
	for line := range strings.Lines(text) {
		number++
		name, value, _ := strings.Cut(line, "=")
		key, value := headings.Key(name), strings.TrimSpace(value)
		switch {
		case r.refusal.More:
			return r.refusal.Err()
		case key == sectionKey && open != nil:
			return file.Refusef("line %d: the payment has no КонецДокумента; export the file again", open.line)
		case key == sectionKey:
			open, ended = &section{line: number, values: map[string]string{}}, false
		case key == sectionEndKey && open != nil:
			r.readSection(*open)
			open = nil
		case open != nil && len(open.values) == mostKeys || len(r.accounts) == mostKeys:
			return file.Refusef("line %d: there are more than %d keys in a payment, or accounts in the file; export it again", number, mostKeys)
		case open != nil:
			open.values[key] = value
		case key == accountKey:
			account, _ := options.ownAccount(value)
			if !slices.Contains(r.accounts, account) {
				r.accounts = append(r.accounts, account)
			}
		case key == fileEndKey:
			ended = true
		}
	}
	if open != nil {
		return file.Refusef("line %d: the payment has no КонецДокумента, so the file is cut short; export it again", open.line)
	}
	if !ended {
		file.Warnf("the file has no КонецФайла, so it may be cut short")
	}
	return r.refusal.Err()
}

func (r *clientBank) readSection(d section) {
	recipient, isOurs := r.options.ownAccount(d.get("ПолучательСчет", "ПолучательРасчСчет"))
	payer, wasOurs := r.options.ownAccount(d.get("ПлательщикСчет", "ПлательщикРасчСчет"))
	isOurs = isOurs || recipient != "" && slices.Contains(r.accounts, recipient)
	wasOurs = wasOurs || payer != "" && slices.Contains(r.accounts, payer)
	wasOurs = wasOurs || payer == "" && d.get("ДатаСписано") != ""
	// A transfer between our own accounts is in the statement of each.
	leftThisStatement := wasOurs && (!isOurs || d.get("ДатаПоступило") == "")
	s := r.sheetOf(d, leftThisStatement)
	const date, amount, party, payerName, number, purpose = 0, 1, 2, 3, 4, 5
	left := billing.LeftOutRow{Place: s.Place().English, Said: message.Keep(s.Place()), Party: billing.PadTaxCode(s.LooseCode(party)), Purpose: s.Text(purpose)}
	sum, _ := s.Money(amount)
	switch currency := d.get("КодВалюты", "Валюта"); {
	case currency != "" && !isHryvnia(currency):
		left.Why = otherCurrency
	case !isOurs && !wasOurs:
		left.Why = notOurAccounts
	case sum.IsZero():
		left.Why = noSum
	case leftThisStatement || sum.Sign() < 0:
		left.Why, left.PaidOut = outgoing, absolute(sum)
	default:
		day, _ := s.Date(date)
		if day > r.options.Today {
			s.Failf(date, "it is in the future; correct the date")
		}
		r.statement.Payments = append(r.statement.Payments, billing.Payment{
			Date: day, Amount: sum, Payer: billing.PadTaxCode(s.Code(party)), PayerName: s.Text(payerName), Reference: s.Text(number), Purpose: left.Purpose, IBAN: recipient,
		})
		return
	}
	s.WithoutFaults(func() { left.Date, _ = s.Date(date) })
	r.statement.leaveOut(left)
}

// sheetOf makes a row of a section, so that its values are read as a table's are.
func (r *clientBank) sheetOf(d section, wentOut bool) *table.Sheet {
	dateName, date, side := "ДатаПоступило", d.get("ДатаПоступило"), "Плательщик"
	if wentOut {
		dateName, date, side = "ДатаСписано", d.get("ДатаСписано", "Дата"), "Получатель"
	}
	return table.OneRow(r.file, &r.refusal, d.line,
		[]string{dateName, "Сумма", side + "ОКПО", side, "Номер", "НазначениеПлатежа"},
		[]string{date, d.get("Сумма"), d.get(side+"ОКПО", side+"ИНН"), cmp.Or(d.get(side), d.get(side+"1")), d.get("Номер"), d.purpose()})
}
