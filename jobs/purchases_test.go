package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// solar puts contract 1 on net billing: a kWh taken costs 4,000 + 313.77 + 686.23 + 1,000 = 6 UAH, and one fed in earns 3.60, both before VAT.
func (w *world) solar(offset string) {
	w.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,vat_number,start,margin,email,offset\n1,active-consumer,ТОВ Сонце,%s,%s,2025-04-01,313.77,c1@example.com,%s\n",
		sample.TaxCode(1), sample.VATNumber(sample.TaxCode(1)), offset))
	w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE1,1,A,zrazok,2\n"))
	w.load("rates", "name,from,value\ndistribution:zrazok:2,2025-01-01,1000\n")
	w.load("prices", pricesOf(days("2025-04-01", "2025-05-31"), "4000"))
}

// bothChannels gives every hour of April the same figures.
func (w *world) bothChannels(taken, fedIn int) jobs.Imported {
	text := strings.ReplaceAll(flatHours(1, "2025-04", int64(taken)), "\n", fmt.Sprintf(",%d\n", fedIn))
	return w.load("meters", strings.Replace(text, fmt.Sprint("kwh,", fedIn), "kwh,export_kwh", 1))
}

func (w *world) cancel(number string) error {
	_, err := w.Cancel(w.t.Context(), Number(number), jobs.Dating{}, "a slip")
	return err
}

func TestASurplusIsOwedUntilItIsPaidOut(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(quietDays + "http: {public_url: \"https://example.com\"}\n")
		w.solar("")
		w.bothChannels(1, 5)
		// 720 kWh × 6 × 1.2, and 3,600 kWh × 3.6 × 1.2.
		Equal(t, "issued", issued(w.run(jobs.Settle, "2025-05-10").Issued), "1 final 1 5184.00; 2 purchase 1 -15552.00")
		balance := w.balance("1", "2025-05-10")
		Equal(t, "balance", fmt.Sprint(balance.Energy, balance.SupplierOwes, balance.SupplierDue), "-10368.00 10368.00 2025-05-15")
		Contains(t, w.paper("2025-000001-invoice"), "сплачувати нічого не потрібно", "10 368,00 грн, ми сплатимо вам до 15.05.2025", "Послуги з розподілу")
		Contains(t, w.paper("2025-000002-act"), "Споживач відпустив у мережу", "3 600,000", "5 184,00 грн зараховано", "Решту, 10 368,00 грн")
		Contains(t, w.paper("2025-000001-reconciliation"), "Акт купівлі № 2025-000002", "на користь Споживача становить 10 368,00")
		Contains(t, w.page("1"), "Ми сплатимо вам", "Відпуск у мережу", "2025-000002-annex.xlsx", "подавати не потрібно")
		w.run(jobs.Notify, "2025-05-10")
		letter := server.Received()[0]
		Contains(t, strings.Join(strings.Fields(letter.Text), " "), "Акт купівлі № 2025-000002", "Ми сплатимо вам 10 368,00 грн до 15.05.2025")
		Equal(t, "files", len(letter.Files), "6")
		Equal(t, "acts", len(w.acts()), "2")

		Equal(t, "sales", w.salesActs("2025-04"), "2025-000001 2025-04-30 720.000 4320.00 864.00 5184.00")
		Equal(t, "purchases", cells(w.sales("2025-04"), "purchases", "number", "kwh", "vat", "total"), "2025-000002 3600.000 2592.00 15552.00")
		Equal(t, "their balance", w.salesBalances("2025-04"), "1 0.00 5184.00 0.00 -15552.00 -10368.00")
		register := Must(w.Turnovers(t.Context(), Month("2025-05")))(t)[0]
		Equal(t, "the register has the VAT of sales alone", fmt.Sprint(register.Energy, register.VAT), "{0.00 5184.00 0.00 -15552.00 -10368.00} 864.00")

		w.at("2025-05-16 10:00")
		Contains(t, w.status().Owed, "is owed 10368.00 UAH for energy fed in, by act 2025-000002; it was due on 2025-05-15")
		_, err := w.enter(billing.Payout, "", "10368.01")
		Contains(t, err, "10368.00 UAH to be paid out")
		Must(w.enter(billing.Payout, "", "10368"))(t)
		Equal(t, "afterwards", fmt.Sprint(w.status().Owed, w.balance("1", "2025-05-16").Energy), "[] 0.00")
		w.run(jobs.Penalties, "2025-06-20")
		Equal(t, "a payout bears no sanctions", w.balance("1", "2025-06-20").Sum(), "0.00")
		w.verify()
	})
}

func TestEachSideOfAMonthIsCorrected(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.solar("")
		w.bothChannels(5, 2)
		Equal(t, "issued", issued(w.run(jobs.Settle, "2025-05-10").Issued), "1 final 1 25920.00; 2 purchase 1 -6220.80")
		Contains(t, w.paper("2025-000001-invoice"), "19 699,20 грн", "Взаємозалік за відпущену енергію")
		w.pay("2025-05-10", "19699.20", 1, "рах. 1", "")

		w.bothChannels(5, 1)
		Contains(t, w.run(jobs.Settle, "2025-05-20").Holds, "the purchase goes from 6220.80 to 3110.40")
		w.approve("1", "2025-04")
		Equal(t, "less fed in", issued(w.run(jobs.Settle, "2025-05-20").Issued), "3 correction 1 3110.40")
		Contains(t, w.paper("2025-000003-act"), "Взаємозалік зменшено на 3 110,40 грн", "Уточнено дані про відпуск")

		w.bothChannels(6, 3)
		w.run(jobs.Settle, "2025-05-21")
		w.approve("1", "2025-04")
		Equal(t, "both", issued(w.run(jobs.Settle, "2025-05-21").Issued), "4 correction 1 5184.00; 5 correction 1 -6220.80")
		Equal(t, "31,104.00 − 9,331.20 − 19,699.20", w.balance("1", "2025-05-21").Energy, "2073.60")
		Contains(t, w.paper("2025-000004-invoice"), "ДО СПЛАТИ 2 073,60 грн")
		Equal(t, "May's books", cells(w.sales("2025-05"), "purchases", "kwh", "total"), "-720.000 -3110.40; 1440.000 6220.80")
		w.verify()

		Contains(t, w.cancel("2025-000004"), "cancel 2025-000005 first")
		Contains(t, w.cancel("2025-000003"), "cancel 2025-000005 first")
		Must(w.undo(w.lastImport().ID))(t)
		NoError(t, w.cancel("2025-000005"))
		NoError(t, w.cancel("2025-000004"))
		Equal(t, "after the undo", fmt.Sprint(w.run(jobs.Settle, "2025-05-22").Holds, w.balance("1", "2025-05-22").Energy), "[] 3110.40")
		w.verify()
	})
}

func TestAContractMayBePaidApart(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.solar("ні")
		w.bothChannels(5, 2)
		w.run(jobs.Settle, "2025-05-10")
		balance := w.balance("1", "2025-05-10")
		Equal(t, "balance", fmt.Sprint(balance.Energy, balance.Purchases, balance.SupplierOwes), "25920.00 -6220.80 6220.80")
		Lacks(t, w.paper("2025-000001-invoice"), "Взаємозалік")
		Contains(t, w.paper("2025-000001-reconciliation"), "без взаємозаліку")
		Equal(t, "the payout's account", Must(w.enter(billing.Payout, "", "6220.80"))(t).Entry.Account, "purchase")
		Equal(t, "the register", Must(w.Turnovers(t.Context(), Month("2025-05")))(t)[0].Purchases, "{0.00 -6220.80 0.00 6220.80 0.00}")
		w.verify()

		for _, cost := range Must(w.Compare(t.Context(), jobs.Comparison{Contract: "1"}))(t) {
			if cost.Current {
				Equal(t, "compare", fmt.Sprint(cost.Total, cost.FedIn), "19699.20 6220.80")
			}
		}
	})
}
