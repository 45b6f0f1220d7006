package payments

import (
	"slices"
	"strings"

	"rakhunok/fetch/internal/table"
)

func bankOf(header []string) *layout {
	for _, recognise := range []func([]string) *layout{iBank2, senseBank, privat24} {
		if l := recognise(header); l != nil {
			return l
		}
	}
	return nil
}

func headed(header []string, c table.Col, word string) bool {
	return int(c) < len(header) && table.HasWord(table.Key(header[c]), word)
}

// iBank2 goes by position, since each bank that runs it names the columns in its own way.
func iBank2(header []string) *layout {
	const debit, credit, purpose, width = 13, 14, 15, 17
	if len(header) < width || !headed(header, debit, "дебет") || !headed(header, credit, "кредит") {
		return nil
	}
	return &layout{
		iban: 2, currency: 3, date: 4, payer: 9, payerName: 10, reference: 11, amount: credit, purpose: purpose, bankID: width,
		debit: debit, signed: true,
		other: func(s *table.Sheet) string { return reasonIf(s.Raw(credit) == "", outgoing) },
		// The sum in hryvnias, which repeats the credit, follows the purpose.
		extraCells: func(s *table.Sheet) int { return slices.Index(s.Cells[purpose+1:], s.Raw(credit)) },
	}
}

func senseBank(header []string) *layout {
	found := true
	find := func(name string) table.Col {
		c := table.Col(slices.IndexFunc(header, table.Column{Name: name}.Is))
		found = found && c != table.Absent
		return c
	}
	operation := find("Операція")
	l := &layout{
		iban: find("Наш IBAN"), currency: find("Валюта"), date: find("Дата проведення"), payer: find("Код контрагента"),
		payerName: find("Найменування контрагента"), reference: find("Номер документа"), amount: find("Сума"),
		purpose: find("Призначення платежу"), bankID: table.Absent, debit: table.Absent, extraCells: beyond(header),
	}
	l.other = func(s *table.Sheet) string {
		key := table.Key(s.Raw(operation))
		if key != table.Key("Кредит") && key != table.Key("Дебет") {
			s.Failf(operation, "it must be Кредит or Дебет")
		}
		return reasonIf(key != table.Key("Кредит"), outgoing)
	}
	if !found {
		return nil
	}
	return l
}

func privat24(header []string) *layout {
	const amount, purpose = 11, 12
	if len(header) != purpose+1 || !headed(header, amount, "сума") || !headed(header, purpose, "призначення") || !headed(header, 3, "валюта") {
		return nil
	}
	return &layout{
		iban: 2, currency: 3, reference: 4, date: 5, payer: 9, payerName: 10, amount: amount, purpose: purpose, bankID: table.Absent,
		debit: table.Absent, signed: true,
		other: func(s *table.Sheet) string {
			return reasonIf(slices.ContainsFunc(s.Cells, func(cell string) bool {
				return strings.HasPrefix(cell, "#") && table.HasWord(table.Key(cell), "перенесення залишку")
			}), carriedOver)
		},
		extraCells: beyond(header),
	}
}

func reasonIf(applies bool, reason string) string {
	if applies {
		return reason
	}
	return ""
}

// beyond counts a row's cells past the header's, less any empty ones at its end.
func beyond(header []string) func(*table.Sheet) int {
	return func(s *table.Sheet) int {
		end := len(s.Cells)
		for end > 0 && s.Cells[end-1] == "" {
			end--
		}
		return end - len(header)
	}
}
