package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// The months of delivery are April to August 2025.
const (
	firstMonth = billing.Month(2025*12 + 3)
	lastMonth  = firstMonth + 4
)

type contract struct {
	id, offer string
	code      billing.TaxCode
}

type step struct {
	command
	result
}

// history is made up while the release plays it, since later steps need the numbers and sums that earlier ones led to.
type history struct {
	*rand.Rand
	in        *installation
	contracts []contract
	steps     []step
	today     billing.Date
	agenda    map[billing.Date][]func()
	documents []document
	statement string // payments that wait for the next import
}

func generate(in *installation, seed uint64, changing bool) *history {
	h := &history{Rand: rand.New(rand.NewPCG(seed, 0)), in: in, agenda: map[billing.Date][]func(){}}
	h.install()
	for month := firstMonth - 1; month <= lastMonth+1; month++ {
		if month > firstMonth {
			h.on(month.Day(3), func() { h.meters(month-1, h.contracts) })
		}
		for _, day := range []int{5, 12, 22} {
			h.on(month.Day(day), h.bill)
		}
	}
	h.planEvents(changing)
	for h.today = (firstMonth - 1).Day(20); h.today <= (lastMonth + 1).Day(22); h.today++ {
		for i := 0; i < len(h.agenda[h.today]); i++ { // an event may add another to its own day
			h.agenda[h.today][i]()
		}
	}
	return h
}

func (h *history) on(day billing.Date, event func()) { h.agenda[day] = append(h.agenda[day], event) }

func (h *history) days(least, most int) billing.Date {
	return billing.Date(least + h.IntN(most-least+1))
}

func (h *history) oneOf(choices ...string) string { return choices[h.IntN(len(choices))] }

func (h *history) play(c command) result {
	h.steps = append(h.steps, step{c, h.in.run(c)})
	return h.steps[len(h.steps)-1].result
}

func (h *history) do(line string) result { return h.play(command{line: line}) }

// act does what needs a day and a reason.
func (h *history) act(line string) { h.do(fmt.Sprintf("%s --date %s --reason test", line, h.today)) }

func (h *history) load(kind, content string, flags ...string) {
	file := fmt.Sprintf("%03d-%s.csv", len(h.steps)+1, kind)
	h.play(command{strings.Join(append([]string{"import", kind, file}, flags...), " "), file, content})
}

// install gives the first two contracts one company, for transfers. The third feeds energy in.
func (h *history) install() {
	h.play(command{"init", "config.yaml", sample.Config(firstMonth) + sample.VATSettings(h.oneOf("cash", "first_event"))})
	contracts, points := "contract,offer,name,edrpou,vat_number,email,start,k,service_fee\n", "eic,contract,group,dso,voltage_class\n"
	forecasts := []byte("contract,date,hour,kwh\n")
	for n := range 4 + h.IntN(3) {
		offer := h.oneOf("imbalance-share", "cost-plus", "all-in", "fixed-price")
		if n < 3 {
			offer = []string{"dam-indexed", "fixed-price", "active-consumer"}[n]
		}
		c := contract{fmt.Sprint(701 + n), offer, sample.TaxCode(max(n, 1))}
		h.contracts = append(h.contracts, c)
		own := cmp.Or(map[string]string{"cost-plus": "1.05,", "all-in": ",120"}[offer], ",")
		contracts += fmt.Sprintf("%s,%s,ТОВ «Зразок %s»,%[3]s,%s,c%[1]s@example.com,%[5]s,%s\n", c.id, offer, c.code, sample.VATNumber(c.code), firstMonth.First(), own)
		points += fmt.Sprintf("%s,%s,A,zrazok,2\n", sample.EIC(n), c.id)
		for month := firstMonth; month <= lastMonth+2 && offer != "active-consumer"; month++ {
			forecasts = sample.AppendHours(forecasts, c.id, month, sample.Forecast(month, 15+h.Int64N(10)))
		}
	}
	days := billing.Period{From: (firstMonth - 1).First(), To: (lastMonth + 1).Last()}
	h.load("contracts", contracts)
	h.load("points", points)
	h.load("rates", string(sample.RatesCSV(days.From)))
	h.load("prices", string(sample.PricesCSV(days)))
	h.load("imbalance", string(sample.ImbalanceCSV(days)))
	h.load("forecasts", string(forecasts), "--received-at", "2025-02-03T10:00")
	h.load("openings", fmt.Sprintf("contract,date,amount,due\n701,2025-03-20,%s,2025-03-10\n704,2025-03-20,-%s,\n", h.sum(), h.sum()))
}

// meters brings a month's figures, or new ones. Some months feed in more than they take.
func (h *history) meters(month billing.Month, contracts []contract) {
	text := []byte("eic,date,hour,kwh,export_kwh\n")
	for _, c := range contracts {
		n := slices.Index(h.contracts, c)
		fed := ""
		if c.offer == "active-consumer" {
			fed = h.oneOf("4", "15", "60", "80")
		}
		rows := sample.AppendHours(nil, string(sample.EIC(n)), month, sample.Load(n, month, 14+h.Int64N(12)))
		text = append(text, bytes.ReplaceAll(rows, []byte("\n"), []byte(","+fed+"\n"))...)
	}
	h.load("meters", string(text))
}

// bill is a clerk's day: the bank's statement, the jobs, and approval of whatever asks for it.
func (h *history) bill() {
	if h.statement != "" {
		h.load("payments", "date,amount,edrpou,account,bank_id,purpose\n"+h.statement)
		h.statement = ""
	}
	jobs := fmt.Sprintf("run invoice settle penalties vat --date %s --json", h.today)
	var reports []struct {
		Holds []struct {
			Contract, Month string
			Cause           billing.Cause
		}
	}
	if r := h.do(jobs); json.Unmarshal(r.printed, &reports) != nil {
		h.in.err = cmp.Or(h.in.err, fmt.Errorf("%s: %s", jobs, r.complaint))
	}
	before := len(h.steps)
	for _, report := range reports {
		for _, hold := range report.Holds {
			if hold.Cause == billing.NeedsApproval {
				h.do(fmt.Sprintf("approve --contract %s --month %s --reason test", hold.Contract, hold.Month))
			}
		}
	}
	if len(h.steps) > before {
		h.do(jobs)
	}
	for _, d := range list[document](h.in, "documents") {
		if !slices.ContainsFunc(h.documents, func(seen document) bool { return seen.Number == d.Number }) {
			h.pay(d)
			h.documents = append(h.documents, d)
		}
	}
}

// pay plans how a new invoice is paid, if at all.
func (h *history) pay(d document) {
	percent := []int64{0, 40, 75, 100, 100, 100, 100, 160}[h.IntN(8)]
	if percent == 0 || d.Charge.Sign() <= 0 || d.Kind == billing.Purchase {
		return
	}
	purpose := h.oneOf("за договором № "+d.Contract, "за рах. № "+d.Number)
	if earlier := only(h.documents, func(e document) bool { return e.Contract == d.Contract && e.Account == d.Account }); len(earlier) > 0 && h.IntN(4) == 0 {
		purpose = fmt.Sprintf("за рах. № %s та рах. № %s", d.Number, earlier[len(earlier)-1].Number)
	}
	account := sample.EnergyIBAN
	if d.Account == billing.GeneralAccount || h.IntN(25) == 0 {
		account = sample.GeneralIBAN
	}
	day := max(h.today, d.Due+[]billing.Date{h.days(-6, 0), h.days(1, 10), h.days(10, 50)}[h.IntN(3)])
	line := fmt.Sprintf("%s,%s,%s,%s,%s,%s\n", day, billing.Kopecks(d.Charge.Kopecks()*percent/100), d.Consumer.Code, account, d.Number, purpose)
	h.on(day+[]billing.Date{1, 1, 1, h.days(15, 45)}[h.IntN(4)], func() { h.statement += line })
}
