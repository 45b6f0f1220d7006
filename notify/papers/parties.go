package papers

import (
	"cmp"
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/internal/pdf"
)

// Parties are the two sides of a contract.
type Parties struct {
	Supplier billing.Supplier
	Consumer billing.Party
	Contract billing.ContractID
}

// header opens a document with its title, the lines under it, and the logo.
func (r *Renderer) header(name string, under ...string) *page {
	p, room, logoBottom := newPage(), width, top
	if r.logo != nil {
		scale := min(logoWidth/float64(r.logo.Width), logoHeight/float64(r.logo.Height))
		w, h := float64(r.logo.Width)*scale, float64(r.logo.Height)*scale
		p.Draw(r.logo, right-w, top, w, h)
		room, logoBottom = width-w-14, top+h
	}
	p.y += p.put(wrap(room, span{name, title}), left, p.y, false) + 2
	for _, line := range under {
		p.y += p.put(wrap(room, span{line, body}), left, p.y, false)
	}
	p.y = max(p.y, logoBottom) + 9
	if r.stamp != "" {
		p.y += p.put(wrap(width, span{r.stamp, pdf.Style{Size: 16, Colour: red, Bold: true}}), left, p.y, false) + 9
	}
	return p
}

func contractLine(id billing.ContractID, date billing.Date) string {
	return "Договір про постачання електричної енергії споживачу " + contractNumber(id, date)
}

func contractNumber(id billing.ContractID, date billing.Date) string {
	if date == 0 {
		return "№ " + string(id)
	}
	return fmt.Sprintf("№ %s від %s", id, uk.Date(date))
}

func placeLine(place string, supplier billing.Supplier) string {
	return "Місце складення: " + cmp.Or(place, supplier.Address)
}

func codesOf(party billing.Party) string {
	if party.VATNumber == "" {
		return uk.Code(party.Code)
	}
	return uk.Code(party.Code) + ", ІПН " + party.VATNumber
}

func (p *page) parties(supplier billing.Supplier, consumer billing.Party) {
	p.sideBySide(partySpans("ПОСТАЧАЛЬНИК", supplier.Party), partySpans("СПОЖИВАЧ", consumer))
	p.y += 9
}

func partySpans(role string, party billing.Party) []span {
	return []span{{role, caption}, {party.Name, strong}, {codesOf(party), body}, {party.Address, body}, {uk.Contacts(party), body}}
}

const signatureLine = "______________________________"

// signatures leaves room for both sides to sign.
func (p *page) signatures(supplier billing.Supplier, consumer billing.Party) {
	p.y += 16
	p.need(90)
	p.sideBySide(
		[]span{{"ВІД ПОСТАЧАЛЬНИКА", caption}, {supplier.Name, body}, {supplier.Signatory, body}},
		[]span{{"ВІД СПОЖИВАЧА", caption}, {consumer.Name, body}})
	p.y += 18
	p.sideBySide(
		[]span{{signatureLine, body}, {"підпис", small}},
		[]span{{signatureLine, body}, {"посада, прізвище та ініціали, підпис, дата", small}})
}
