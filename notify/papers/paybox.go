package papers

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/internal/payqr"
	"rakhunok/notify/internal/pdf"
)

const (
	boxPadding = 12.0
	qrSide     = 132.0
	qrMargin   = 8.0
)

var (
	headline = pdf.Style{Size: 24, Colour: navy, Bold: true}
	deadline = pdf.Style{Size: 12, Colour: ink, Bold: true}
)

// payBox is the first thing on an invoice: what to pay, by when, and where.
func (p *page) payBox(doc billing.Document, bill billing.Bill, latestDue billing.Date) error {
	transfer := payqr.For(doc.Supplier, doc.Contract, doc.VATRate, bill.Items)
	link, room, least := transfer.Link(), width-2*boxPadding, 0.0
	if link != "" {
		room, least = room-qrSide-2*qrMargin-boxPadding, qrSide+2*qrMargin+14
	}
	blocks := []block{wrap(room, nothingToPay(doc, bill)...)}
	if bill.ToPay.Sign() > 0 {
		bank := doc.Supplier.BankAccount(doc.Account)
		role := map[billing.Account]string{billing.EnergyAccount: "Рахунок зі спеціальним режимом використання", billing.GeneralAccount: "Поточний рахунок (не той, що для оплати електроенергії)"}
		blocks = []block{
			wrap(room, toPay(doc, bill.Items)...),
			wrap(room, span{role[doc.Account], small}, span{string(bank.IBAN), strong},
				span{fmt.Sprintf("%s, %s, %s", doc.Supplier.Name, uk.Code(doc.Supplier.Code), bank.Bank), body}),
			wrap(room, span{"Призначення платежу", small}, span{transfer.Purpose, body}),
		}
		if latestDue != doc.Due {
			blocks = append(blocks, wrap(room, span{fromReceipt(latestDue), small}))
		}
	}
	if bill.OtherOverdue.Sign() > 0 {
		blocks = append(blocks, wrap(room, span{fmt.Sprintf("Крім того, прострочено %s грн за іншими рахунками.", uk.Money(bill.OtherOverdue)), warning}))
	}
	const gap = 5
	height := -gap * 1.0
	for _, b := range blocks {
		height += b.height() + gap
	}
	height = max(height+2*boxPadding, least+qrMargin)
	p.Box(left, p.y, width, height, tint)
	p.Box(left, p.y, 3, height, navy)
	y := p.y + boxPadding
	for _, b := range blocks {
		y += p.put(b, left+boxPadding+2, y, false) + gap
	}
	var err error
	if link != "" {
		err = p.qr(link, right-qrSide-qrMargin-6, p.y+qrMargin+6)
	}
	p.y += height + 11
	return err
}

func fromReceipt(latestDue billing.Date) string {
	const moves = "Якщо рахунок надійшов пізніше, строк рахується від дня отримання"
	if latestDue == 0 {
		return moves + ", за умовами договору."
	}
	return fmt.Sprintf("%s, але спливає не пізніше %s.", moves, uk.Date(latestDue))
}

func toPay(doc billing.Document, items billing.Items) []span {
	spans := []span{{"ДО СПЛАТИ", caption}, {uk.Money(items.Sum()) + " грн", headline}}
	if uk.OnlyOwn(doc.Summary, items) {
		return append(spans, span{"Сплатіть " + uk.When(items[0]), deadline})
	}
	for _, item := range items {
		style := strong
		if item.Demand == billing.DemandedNow {
			style = warning
		}
		spans = append(spans, span{uk.Ask(item), style})
	}
	return spans
}

func nothingToPay(doc billing.Document, bill billing.Bill) []span {
	spans := []span{{"ДО СПЛАТИ: 0,00 ГРН", caption}, {"За цим рахунком сплачувати нічого не потрібно", title}}
	if uk.Lowers(doc.Summary) {
		spans[1] = span{"Сплачувати нічого не потрібно", title}
	}
	if bill.Unasked.Sign() > 0 {
		spans[1] = span{"Зараз сплачувати нічого не потрібно", title}
	}
	say := func(format string, amount billing.Money) {
		if amount.Sign() > 0 {
			spans = append(spans, span{fmt.Sprintf(format, uk.Money(amount)), body})
		}
	}
	say("Взаємозалік за відпущену в мережу енергію: %s грн.", bill.SetOff.Sub(bill.SupplierOwes))
	if bill.SupplierOwes.Sign() > 0 {
		spans = append(spans, span{fmt.Sprintf("Решту її вартості, %s грн, ми сплатимо вам до %s включно.", uk.Money(bill.SupplierOwes), uk.Date(bill.SupplierDue)), strong})
	}
	if doc.Account == billing.GeneralAccount {
		say("Раніше виставлені санкції зменшено на %s грн.", doc.Charge.Neg())
	} else {
		say("Переплата за цей місяць становить %s грн.", bill.Overpaid)
	}
	if doc.Replaces != (billing.Number{}) {
		say("Зараховано сплачене раніше: %s грн.", bill.CreditUsed)
	} else {
		say("Рахунок сплачено з вашої переплати: %s грн.", bill.CreditUsed)
	}
	say("Залишок, %s грн, буде враховано в наступному рахунку.", bill.Unasked)
	if used := bill.Overpaid.Sub(bill.Credit); doc.Account == billing.EnergyAccount {
		say("З неї %s грн зараховано в оплату інших рахунків.", used)
	}
	say("Залишок коштів, %s грн, буде зараховано в оплату наступних рахунків або повернено за вашою письмовою заявою.", bill.Credit)
	return spans
}

func (p *page) qr(link string, x, y float64) error {
	modules, err := payqr.Modules(link)
	if err != nil {
		return err
	}
	p.Box(x-qrMargin, y-qrMargin, qrSide+2*qrMargin, qrSide+2*qrMargin, white)
	p.Squares(modules, x, y, qrSide)
	emblem, square := payqr.EmblemFor(modules), qrSide/float64(len(modules))
	centre, sign := pdf.Point{X: x + qrSide/2, Y: y + qrSide/2}, pdf.Style{Size: emblem.FontSize * square, Bold: true}
	p.Disc(centre, emblem.Circle*square, white)
	p.Text(centre.X-pdf.Width("₴", sign)/2, centre.Y+emblem.Drop*square, "₴", sign)
	const hint = "Скануйте в застосунку банку"
	p.Text(centre.X-pdf.Width(hint, small)/2, y+qrSide+qrMargin+10, hint, small)
	return nil
}
