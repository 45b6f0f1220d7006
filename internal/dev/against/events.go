package main

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// planEvents puts each kind of event on a day of its own choosing. The changing ones are those whose rules may differ from the release's.
func (h *history) planEvents(changing bool) {
	events := []func(){
		h.entry("opening-debt"), h.entry("opening-credit"), h.entry("charge"), h.entry("charge --account general"), h.entry("credit"),
		h.advance, h.refund, h.payout, h.transfer, h.reverse, h.reverse, h.revise, h.revise, h.assign, h.assign, h.shorten, h.creditExcess, h.creditExcess,
		func() { h.agree(false) }, func() { h.agree(true) },
		func() { h.do(fmt.Sprintf("books close --month %s", h.today.Month()-1)) },
		func() { h.do("vat export --to exported --new") },
	}
	if changing {
		events = append(events, h.reissue, h.reissue, h.waive, h.waive, h.handOver)
	}
	for _, event := range events {
		h.on((firstMonth+1).Day(13)+h.days(0, 105), event)
	}
}

func (h *history) someone() contract { return h.contracts[h.IntN(len(h.contracts))] }

func pick(h *history, rows []row, fits func(row) bool) (row, bool) {
	if rows = only(rows, fits); len(rows) == 0 {
		return row{}, false
	}
	return rows[h.IntN(len(rows))], true
}

func (h *history) balances() []row { return list[row](h.in, "balance --date "+h.today.String()) }

func (h *history) sum() billing.Money { return billing.Kopecks(10_000 + h.Int64N(2_000_000)) }

func (h *history) entry(kind string) func() {
	return func() {
		line := fmt.Sprintf("entries add %s --contract %s --amount %s", kind, h.someone().id, h.sum())
		if kind == "opening-debt" || kind == "charge" {
			line += fmt.Sprintf(" --due %s", h.today+h.days(0, 10))
		}
		h.act(line)
	}
}

func (h *history) advance() {
	of := fmt.Sprintf("advance --contract %s --amount %s", h.someone().id, h.sum())
	h.act("entries add " + of)
	h.on(h.today+h.days(5, 25), func() { h.act("entries add release-" + of) })
}

// overpaid gives the arguments for half of a contract's credit. Where there is none, a payment makes some.
func (h *history) overpaid(c contract) string {
	balance, _ := pick(h, h.balances(), func(b row) bool { return b.Contract == c.id })
	credit := balance.Energy.Neg()
	if credit.Sign() <= 0 {
		surplus := h.sum()
		h.load("payments", fmt.Sprintf("date,amount,edrpou,purpose\n%s,%s,%s,за договором № %s\n", h.today, surplus.Sub(credit), c.code, c.id))
		credit = surplus
	}
	return fmt.Sprintf("--contract %s --amount %s", c.id, billing.Kopecks(credit.Kopecks()/2))
}

func (h *history) refund() {
	of := h.overpaid(h.someone())
	h.act("entries add refund-request " + of)
	h.act("entries add refund " + of)
}

func (h *history) payout() { h.act("entries add payout --contract 703 --amount " + h.sum().String()) }

func (h *history) transfer() { h.act("entries transfer --to 702 " + h.overpaid(h.contracts[0])) }

func (h *history) reverse() {
	if entry, ok := pick(h, list[row](h.in, "entries"), func(e row) bool { return e.Kind != "reversal" }); ok {
		h.act("entries reverse " + entry.ID)
	}
}

func (h *history) creditExcess() {
	if b, ok := pick(h, h.balances(), func(b row) bool { return b.Excess.Penalty.Sign() > 0 }); ok {
		h.act("sanctions credit --contract " + b.Contract)
	}
}

func (h *history) revise() {
	h.meters(max(firstMonth, h.today.Month()-1-billing.Month(h.IntN(2))), []contract{h.someone()})
}

func (h *history) assign() {
	state := h.oneOf("waiting", "matched")
	if payment, ok := pick(h, list[row](h.in, "payments"), func(p row) bool { return p.State == state }); ok {
		h.do(fmt.Sprintf("payments assign %s --contract %s --account energy --reason test", payment.ID, h.someone().id))
	}
}

// shorten waits until next month's prepayment is invoiced, and then ends the contract within that month.
func (h *history) shorten() {
	month := max(h.today.Month(), lastMonth-2)
	h.on(month.Day(23)+h.days(0, 15), func() {
		h.load("contracts", fmt.Sprintf("contract,end\n%s,%s\n", h.oneOf("701", "702"), (month+1).Day(5)+h.days(0, 20)))
	})
}

func (h *history) agree(cancel bool) {
	debt, ok := pick(h, list[row](h.in, "reports expected --part debts --date "+h.today.String()), func(d row) bool { return d.Unpaid.Sign() > 0 })
	if !ok {
		return
	}
	instalment := h.oneOf("", fmt.Sprintf("--instalment %s=%s", h.today+h.days(3, 15), billing.Kopecks(debt.Unpaid.Kopecks()/3)))
	h.act(fmt.Sprintf("agreements add %s --contract %s %s --due %s", debt.Ref, debt.Contract, instalment, h.today+h.days(20, 50)))
	if made := list[row](h.in, "agreements"); cancel && len(made) > 0 {
		h.on(h.today+h.days(5, 25), func() { h.do("agreements cancel --reason test " + made[len(made)-1].ID) })
	}
}

// reissue takes a contract's latest document, as one that a later document rests on cannot be cancelled.
func (h *history) reissue() {
	id := h.someone().id
	if own := only(h.documents, func(d document) bool { return d.Contract == id }); len(own) > 0 {
		h.act("documents cancel --reissue " + own[len(own)-1].Number)
	}
}

func (h *history) waive() {
	if b, ok := pick(h, h.balances(), func(b row) bool { return b.Penalty.Sign() > 0 }); ok {
		h.act(fmt.Sprintf("entries add waiver --contract %s --amount %s", b.Contract, billing.Kopecks(1+h.Int64N(b.Penalty.Kopecks()))))
	}
}

func (h *history) handOver() {
	code := sample.TaxCode(99)
	h.load("contracts", fmt.Sprintf("contract,name,edrpou,vat_number\n%s,ТОВ «Наступник»,%s,%s\n", h.someone().id, code, sample.VATNumber(code)))
}
