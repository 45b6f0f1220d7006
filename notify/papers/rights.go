package papers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/rules/mix"
	"rakhunok/internal/text/uk"
)

// usualSwitchDays is the notice that the retail market rules ask for a change of supplier.
const usualSwitchDays = 21

// Standing is what an invoice says of its contract beside the money. With its zero value it leaves out what only the contract can tell.
type Standing struct {
	Contract billing.Contract
	Notice   billing.NoticeTerms // of its offer on the day of issue
	Warnings []Warning
	// Operators are those of its points, for an invoice that lists none.
	Operators []string
}

// Warning is one of disconnection.
type Warning struct {
	Given, From billing.Date
	// Number and Dated are its paper's, where it has one.
	Number string
	Dated  billing.Date
	// Requests are those to operators that are in force. IsSpent is set once all have been withdrawn, or the power is asked back.
	Requests collection.Steps
	IsSpent  bool
}

// rights prints what the law asks every bill to tell its consumer.
func (r *Renderer) rights(p *page, doc billing.Document, bill billing.Bill, lead books.Lead, s Standing) {
	var rows [][2][]span
	if s.Contract.ID != "" {
		rows = [][2][]span{
			{{{"СТРОК ДІЇ ДОГОВОРУ", caption}, {termOf(s, doc.Issued), small}}, {{"ЗМІНА ПОСТАЧАЛЬНИКА", caption}, {switching(s, doc.Issued), small}}},
			{{{"ВІДКЛЮЧЕННЯ", caption}, disconnection(s.Warnings, doc.Issued, bill.LateSince)}, {{"КОМПЕНСАЦІЯ ЗА ЯКІСТЬ ПОСЛУГ", caption}, {compensation(doc.Summary, lead), small}}},
		}
	}
	rows = append(rows, [2][]span{
		{{"ЗАПИТАННЯ ТА СКАРГИ", caption}, {r.complaints(doc.Supplier) + ". Якщо спір не вирішено, ви можете звернутися до НКРЕКП.", small}},
		{{"АВАРІЇ ТА ЗАГРОЗА ЕЛЕКТРОБЕЗПЕЦІ", caption}, {uk.Capital(r.emergency(doc, s)) + ". У разі загрози життю телефонуйте 112.", small}},
	})
	var sources block
	if year := r.options.Mix.Before(doc.Issued.Year()); year.Year != 0 {
		sources = wrap(width, span{fmt.Sprintf("ДЖЕРЕЛА ЕНЕРГІЇ, КУПЛЕНОЇ ПОСТАЧАЛЬНИКОМ У %d РОЦІ", year.Year), caption}, span{describeMix(year), small})
	}
	const gap = 4
	height, halves := sources.height(), make([][2]block, len(rows))
	for i, row := range rows {
		halves[i] = inHalves(row[0], row[1])
		height += max(halves[i][0].height(), halves[i][1].height()) + gap
	}
	p.heading("Відомості для споживача", height) // all on one sheet
	for _, row := range halves {
		p.putHalves(row)
		p.y += gap
	}
	p.y += p.put(sources, left, p.y, false)
}

func termOf(s Standing, day billing.Date) string {
	end, months := s.Contract.TermEnd(day), int64(s.Contract.Prolong.Months())
	switch {
	case end == 0:
		return "Договір не має кінцевої дати й не потребує пролонгації: він діє до зміни постачальника або припинення."
	case end < day:
		return fmt.Sprintf("Договір діяв до %s включно, без пролонгації.", uk.Date(end))
	case months == 0:
		return fmt.Sprintf("Договір діє до %s включно, без автоматичної пролонгації.", uk.Date(end))
	}
	step := cmp.Or(map[int64]string{1: "місяць", 12: "рік"}[months], fmt.Sprint(months, " ", uk.Plural(months, "місяць", "місяці", "місяців")))
	var early string
	if days := s.Notice.NonRenewalDays; days > 0 {
		early = " за " + calendarDays(days) + " до цієї дати"
	}
	return fmt.Sprintf("Договір діє до %s включно й продовжується на %s, якщо жодна сторона%s не заявить про припинення.", uk.Date(end), step, early)
}

func calendarDays(days int) string {
	return fmt.Sprint(days, " ", uk.Plural(int64(days), "календарний день", "календарні дні", "календарних днів"))
}

func switching(s Standing, day billing.Date) string {
	notice := "повідомивши про це щонайменше за " + calendarDays(cmp.Or(s.Notice.SwitchDays, usualSwitchDays))
	fine, end := strings.TrimSuffix(s.Notice.SwitchFine, "."), s.Contract.TermEnd(day)
	switch {
	case end != 0 && end < day:
		return "Договір уже не діє, тож повідомляти нас про зміну постачальника не потрібно."
	case fine == "":
		return fmt.Sprintf("Ви можете будь-коли змінити постачальника без штрафу, %s.", notice)
	case end == 0:
		return fmt.Sprintf("Ви можете змінити постачальника, %s. Штраф за дострокове припинення: %s.", notice, fine)
	}
	return fmt.Sprintf("Ви можете змінити постачальника, %s; без штрафу — з %s. Штраф за дострокове припинення: %s.", notice, uk.Date(end+1), fine)
}

// disconnection counts a warning for as long as a debt that was overdue on its day is.
func disconnection(warnings []Warning, day, lateSince billing.Date) span {
	for _, w := range slices.Backward(warnings) {
		if w.Given > day || w.IsSpent || lateSince == 0 || lateSince >= cmp.Or(w.Dated, w.Given) {
			continue
		}
		name := "від " + uk.Date(w.Given)
		if w.Number != "" {
			name = fmt.Sprintf("№ %s від %s", w.Number, uk.Date(w.Dated))
		}
		text := fmt.Sprintf("Ініційовано через борг: за попередженням %s постачання може бути припинено з %s.", name, uk.Date(w.From))
		for _, request := range w.Requests.Where(func(s collection.Step) bool { return s.Date <= day }) {
			text += fmt.Sprintf(" Звернення до оператора системи: № %s від %s.", request.ID, uk.Date(request.Date))
		}
		return span{text, smallWarning}
	}
	return span{"Не ініційовано: чинного попередження про відключення немає.", small}
}

func compensation(doc billing.Summary, lead books.Lead) string {
	const rule = " Її порядок і розмір визначає НКРЕКП."
	from := min(doc.Month, doc.Issued.Month()-1).First()
	var sums []string
	for _, m := range lead.Compensations(doc, from) {
		sums = append(sums, fmt.Sprintf("%s грн від %s", uk.Money(m.Amount.Neg()), uk.Date(m.Date)))
	}
	if len(sums) == 0 {
		return fmt.Sprintf("З %s компенсацію не нараховано.", uk.Date(from)) + rule
	}
	return "Вам зараховано компенсацію: " + strings.Join(sums, "; ") + "." + rule
}

func (r *Renderer) complaints(supplier billing.Supplier) string {
	return cmp.Or(r.options.Complaints, strings.Trim(supplier.Address+", "+uk.Contacts(supplier.Party)+", "+supplier.Website, ", "))
}

// emergency adds the supplier's own phone where a point's operator has no number.
func (r *Renderer) emergency(doc billing.Document, s Standing) string {
	operators := slices.Clone(s.Operators)
	for _, point := range pointsOf(doc) {
		operators = append(operators, point.DSO)
	}
	if len(operators) == 0 {
		operators = []string{""}
	}
	var contacts []string
	for _, operator := range operators {
		contacts = append(contacts, uk.EmergencyContact(r.options.Emergency[operator], r.options.Emergency[""]))
	}
	contacts = slices.Compact(slices.Sorted(slices.Values(contacts)))
	lacksNumber := slices.ContainsFunc(contacts, func(contact string) bool { return !uk.HasPhone(contact) })
	contacts[0] = cmp.Or(contacts[0], "аварійна служба вашого оператора системи розподілу, за номером у договорі про розподіл")
	if lacksNumber && doc.Supplier.Phone != "" {
		contacts = append(contacts, "або постачальник, "+doc.Supplier.Phone)
	}
	return strings.Join(contacts, "; ")
}

func describeMix(year mix.Year) string {
	var shares []string
	for _, s := range mix.Sources {
		if share, stated := year.Shares[s.Source]; stated {
			shares = append(shares, fmt.Sprintf("%s %s%%", s.Name, uk.Decimal(share)))
		}
	}
	text := uk.Capital(strings.Join(shares, ", ")) + "."
	if year.Guaranteed != nil {
		text += fmt.Sprintf(" Гарантіями походження підтверджено %s%%.", uk.Decimal(*year.Guaranteed))
	}
	if year.EnvironmentURL != "" {
		text += " Про вплив цих джерел на довкілля: " + year.EnvironmentURL
	}
	return text
}
