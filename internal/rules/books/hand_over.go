package books

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/uk"
)

// SetOffsTable has the purchases that paid for energy. Like the next two, it is a table of the hand-over to another system.
func (s Sales) SetOffsTable() tabular.Table {
	setOffs := slices.DeleteFunc(slices.Clone(s.Entries), func(e Line) bool { return e.Kind != purchase })
	return handedOver("set-offs", "Взаємозаліки", setOffs, billing.Money.Neg)
}

// SanctionsTable has what was invoiced, credited and waived.
func (s Sales) SanctionsTable() tabular.Table {
	return handedOver("sanctions", "Санкції", s.Sanctions, func(sum billing.Money) billing.Money { return sum })
}

// WriteOffsTable has the bad debts, and below zero what came back of them.
func (s Sales) WriteOffsTable() tabular.Table {
	return handedOver("write-offs", "Списання", s.WriteOffs, billing.Money.Neg)
}

func handedOver(name, sheet string, lines []Line, signed func(billing.Money) billing.Money) tabular.Table {
	rows := map[string]int{} // a write-off's recoveries all have its number
	return tabular.Of(name, sheet, lines, func(row *tabular.Row, l Line) {
		dated := l.Posting
		dated.Ref += "/" + l.trueDate().String()
		rows[dated.key(0)]++
		row.Text("key", "Ключ", dated.key(rows[dated.key(0)]))
		row.Text("number", "Номер", l.Ref)
		row.Date("date", "Дата", l.Date)
		row.Word("kind", "Вид", tabular.Words{English: string(l.Kind), Ukrainian: uk.Movement(l.Movement())})
		row.Consumer(l.Contract, l.Consumer)
		row.Word("account", "Рахунок", tabular.Words{English: string(l.Account), Ukrainian: accountNames[l.Account]})
		row.Month("month", "За місяць", l.Month)
		row.Money("amount", "Сума, грн", signed(l.Amount))
		row.Word("mark", "Позначка", l.mark())
		row.Date("own_date", "Власна дата", l.OwnDate)
	})
}

var accountNames = map[billing.Account]string{billing.EnergyAccount: "електроенергія", billing.GeneralAccount: "санкції та інше"}
