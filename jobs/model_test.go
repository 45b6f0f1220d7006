package jobs_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

var (
	modelMonths = []billing.Month{Month("2025-04"), Month("2025-05"), Month("2025-06")}
	modelDays   = billing.Period{From: Date("2025-04-01"), To: Date("2025-06-30")}
	// Contract 1 has a monthly point, and the others hourly ones.
	modelOffers = []string{"fixed-price", "all-in", "cost-plus", "dam-indexed"}
)

// facts is what is true at the end of a history. It keeps a plain value for each day or month, and knows nothing of revising.
type facts struct {
	transmission map[billing.Date]int
	class        map[billing.Date]int     // of point 2
	purchase     map[billing.Month]int    // 0 for none
	margin       map[billing.Month]int    // of contract 4, in the months that state one
	total        map[billing.Month]int    // of point 1
	parts        map[billing.Month]string // its file, where the total came in parts
	hours        map[billing.Month][]billing.Hours
	end          billing.Date // of contract 4
	owed         map[billing.ContractID]billing.Money
	opening      int                // of contract 2
	addenda      []addenda.Addendum // contract 1's that are signed, in order
}

func firstFacts() *facts {
	f := &facts{
		transmission: map[billing.Date]int{}, class: map[billing.Date]int{}, purchase: map[billing.Month]int{}, margin: map[billing.Month]int{},
		total: map[billing.Month]int{}, parts: map[billing.Month]string{},
		hours: map[billing.Month][]billing.Hours{}, end: modelDays.To, owed: map[billing.ContractID]billing.Money{},
	}
	for day := modelDays.From; day <= modelDays.To; day++ {
		f.transmission[day], f.class[day] = 700, 1
	}
	for _, month := range modelMonths {
		f.total[month] = 70_000
		f.hours[month] = []billing.Hours{sample.Load(2, month, 100), sample.Load(3, month, 100), sample.Load(4, month, 100)}
	}
	return f
}

// install gives a new installation the facts in files that revise nothing.
func (f *facts) install(t *testing.T, url string) *world {
	w := newWorld(t, url, "")
	w.hourly(modelOffers...)
	w.market(billing.Period{From: Date("2025-03-01"), To: modelDays.To})
	w.load("contracts", fmt.Sprintf("contract,end\n1,%[1]s\n2,%[1]s\n3,%[1]s\n4,%s\n", modelDays.To, f.end))
	rates, points := ratesHeader, withEIC("eic,contract,group,dso,voltage_class,start,end\nE1,1,B,zrazok,1,,\n")
	for day := modelDays.From; day <= modelDays.To; day++ {
		rates += fmt.Sprintf("transmission,%[1]s,%[1]s,%d\n", day, f.transmission[day])
		points += fmt.Sprintf("%s,2,A,zrazok,%d,%[3]s,%[3]s\n", sample.EIC(2), f.class[day], day)
	}
	NoError(t, w.RemovePoint(t.Context(), sample.EIC(2), "2", "given day by day"))
	w.load("points", points)
	for _, month := range modelMonths {
		if f.purchase[month] > 0 {
			rates += fmt.Sprintf("purchase_price,%s,,%d\n", month, f.purchase[month])
		}
		if margin, stated := f.margin[month]; stated {
			w.load("contracts", fmt.Sprintf("contract,from,margin\n4,%s,%d\n", month, margin))
		}
		w.load("meters", cmp.Or(f.parts[month], fmt.Sprintf("eic,month,kwh\n%s,%s,%d\n", sample.EIC(1), month, f.total[month])))
		for i, hours := range f.hours[month] {
			w.load("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(i+2)), month, hours)))
		}
	}
	w.load("rates", rates)
	for _, a := range f.addenda {
		w.signed(change(addenda.Agreed, a.From.String(), a.Parameters["fixed_price"].String()))
	}
	return w
}

// history plays random steps on an installation, and keeps the facts in step.
type history struct {
	*world
	*facts
	random     *rand.Rand
	today      billing.Date
	statements []string
}

func (h *history) day() billing.Date {
	return modelDays.From + billing.Date(h.random.IntN(modelDays.Days()))
}

func (h *history) month() billing.Month { return modelMonths[h.random.IntN(len(modelMonths))] }

// paint draws some days, and gives them a value.
func (h *history) paint(values map[billing.Date]int, value int) (first, last billing.Date) {
	first = h.day()
	last = min(first+billing.Date(h.random.IntN(40)), modelDays.To)
	for day := first; day <= last; day++ {
		values[day] = value
	}
	return first, last
}

func (h *history) reviseTariff() {
	value := 600 + h.random.IntN(200)
	first, last := h.paint(h.transmission, value)
	h.load("rates", fmt.Sprintf("%stransmission,%s,%s,%d\n", ratesHeader, first, last, value))
}

func (h *history) revisePurchase() {
	first, last, value := h.month(), h.month(), 4000+h.random.IntN(1000)
	first, last = min(first, last), max(first, last)
	for month := first; month <= last; month++ {
		h.purchase[month] = value
	}
	h.load("rates", fmt.Sprintf("%spurchase_price,%s,%s,%d\n", ratesHeader, first, last, value))
}

func (h *history) reviseClass() {
	value := 1 + h.random.IntN(2)
	first, last := h.paint(h.class, value)
	h.load("points", fmt.Sprintf("eic,contract,voltage_class,start,end\n%s,2,%d,%s,%s\n", sample.EIC(2), value, first, last))
	// A row that repeats the point's last one with an end does end the point, so it gets its days back.
	h.load("points", fmt.Sprintf("eic,contract,end\n%s,2,%s\n", sample.EIC(2), modelDays.To))
}

func (h *history) reviseMargin() {
	month := h.month()
	h.margin[month] = 50 + h.random.IntN(200)
	h.load("contracts", fmt.Sprintf("contract,from,margin\n4,%s,%d\n", month, h.margin[month]))
}

func (h *history) reviseEnd() {
	h.end = max(h.day(), Date("2025-05-05"))
	h.load("contracts", fmt.Sprintf("contract,end\n4,%s\n", h.end))
}

func (h *history) reviseTotal() {
	month := h.month()
	h.total[month], h.parts[month] = 60_000+h.random.IntN(20_000), ""
	h.meter(month.String(), h.total[month])
	if part := h.random.IntN(50_000); part%2 == 0 {
		h.total[month]++
		h.parts[month] = fmt.Sprintf("eic,month,kwh,from\n%[1]s,%[2]s,%d,%s\n%[1]s,%[2]s,%[5]d,%s\n",
			sample.EIC(1), month, part, month.First(), h.total[month]-part, month.Day(2+h.random.IntN(27)))
		h.load("meters", h.parts[month])
	}
}

// readMeter gives point 1's total as readings. Where they do not follow last month's, the operator approves them.
func (h *history) readMeter() {
	month, previous, counted := h.month(), h.random.IntN(100_000), 1500+h.random.IntN(500)
	h.total[month], h.parts[month] = counted*40, ""
	h.load("meters", fmt.Sprintf("eic,month,previous,current,multiplier,digits\n%s,%s,%d,%d,40,5\n", sample.EIC(1), month, previous, (previous+counted)%100_000))
}

// amend has contract 1 sign or refuse a new price, or withdraws the last that it has signed.
func (h *history) amend() {
	from, last := h.day(), len(h.addenda)-1
	if last >= 0 && from <= h.addenda[last].From {
		NoError(h.t, h.record(h.addenda[last], billing.AmendmentWithdrawn))
		h.addenda = h.addenda[:last]
		return
	}
	a := h.draft(change(addenda.Agreed, from.String(), fmt.Sprintf("%d.%02d", 3600+h.random.IntN(1500), h.random.IntN(100))))
	if h.random.IntN(4) == 0 {
		NoError(h.t, h.record(a, billing.AmendmentRefused))
		return
	}
	NoError(h.t, h.record(a, billing.AmendmentSigned))
	h.addenda = append(h.addenda, a)
}

// expectVolume issues or revises an act for the running month. What is billed in the end does not depend on it.
func (h *history) expectVolume() {
	asked := expecting(billing.Energy(60_000 + h.random.IntN(20_000)))
	asked.Contract, asked.Replaces = billing.ContractID(fmt.Sprint(1+h.random.IntN(len(modelOffers)))), true
	_, err := h.expect(asked, "")
	if _, isRefusal := errors.AsType[*jobs.WrongCallError](err); !isRefusal {
		NoError(h.t, err)
	}
}

func (h *history) reviseHours() {
	day, point := h.day(), h.random.IntN(3)
	revised := billing.NewHours(day.Month())
	for hour := day.FirstHour(); hour < day.FirstHour()+day.Hours(); hour++ {
		revised[hour] = h.random.Int64N(200_000)
		h.hours[day.Month()][point][hour] = revised[hour]
	}
	h.load("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(point+2)), day.Month(), revised)))
}

func (h *history) reviseOpening() {
	h.opening = h.random.IntN(100_000) - 20_000
	h.load("openings", fmt.Sprintf("contract,date,amount,reason\n2,2025-03-01,%d,the old system\n", h.opening))
}

// receivePayment brings a payment up to 40 days late, and with it an earlier one again in another export's words.
func (h *history) receivePayment() {
	const header = "bank_id,date,amount,edrpou,purpose\n"
	n, amount := 1+h.random.IntN(len(modelOffers)), billing.Kopecks(h.random.Int64N(400_000_00)+1)
	id := billing.ContractID(fmt.Sprint(n))
	h.owed[id] = h.owed[id].Sub(amount)
	h.statements = append(h.statements, fmt.Sprintf("%d,%s,%s,%s,за світло", len(h.statements)+1, h.today-billing.Date(h.random.IntN(40)), amount, sample.TaxCode(n)))
	h.load("payments", header+h.statements[len(h.statements)-1])
	h.load("payments", header+h.statements[h.random.IntN(len(h.statements))]+" у т.ч. ПДВ")
}

func (h *history) movePayment() {
	payments := Must(h.Payments(h.t.Context(), sql.PaymentFilter{}))(h.t)
	if len(payments) == 0 {
		return
	}
	payment, to := payments[h.random.IntN(len(payments))], billing.ContractID(fmt.Sprint(1+h.random.IntN(len(modelOffers))))
	from := payment.Allocations[0].Contract
	h.owed[from] = h.owed[from].Add(payment.Amount)
	h.owed[to] = h.owed[to].Sub(payment.Amount)
	h.assign(payment.ID, to)
}

// cancel takes back a document, with the later ones that rest on it.
func (h *history) cancel() {
	docs := slices.DeleteFunc(h.documents(), func(d billing.Summary) bool { return d.Cancelled != 0 })
	if len(docs) == 0 {
		return
	}
	i := h.random.IntN(len(docs))
	for _, doc := range slices.Backward(docs[i:]) {
		if doc.Contract == docs[i].Contract && doc.Account == docs[i].Account && (doc.Month == docs[i].Month || doc.Account == billing.GeneralAccount) {
			Must(h.Cancel(h.t.Context(), doc.Number, jobs.Dating{}, "a slip"))(h.t)
		}
	}
}

// collect takes a step against a debtor, or takes one back. None of them changes what is owed for energy.
func (h *history) collect() {
	ctx := h.t.Context()
	debtors := Must(h.Debtors(ctx, "", 0))(h.t)
	if len(debtors) == 0 {
		return
	}
	debtor := debtors[h.random.IntN(len(debtors))]
	taking := jobs.Taking{Contract: debtor.Contract, Reason: "an order"}
	var err error
	switch h.random.IntN(6) {
	case 0:
		_, err = h.Enter(ctx, billing.Entry{Kind: billing.WriteOff, Contract: debtor.Contract, Account: billing.EnergyAccount, Amount: billing.Kopecks(1 + h.random.Int64N(5_000_00)), Reason: "bad"}, jobs.Dating{})
	case 1:
		_, err = h.UndoStep(ctx, Must(h.Steps(ctx, debtor.Contract))(h.t).Last().ID, "a slip")
	case 2:
		_, err = h.InvoiceSanctions(ctx, debtor.Contract, jobs.Dating{}, "an order")
	case 3:
		if _, err = h.Sue(ctx, jobs.Suing{Taking: taking, Case: fmt.Sprintf("910/%d/25", h.today)}); err == nil {
			halved := Must(h.Steps(ctx, debtor.Contract))(h.t).Last().Sums.Penalty.Kopecks() / 2
			awards := map[collection.Part]billing.Money{collection.Part(billing.Penalty): billing.Kopecks(halved)}
			_, err = h.Award(ctx, jobs.Awarding{Taking: taking, Awards: awards, AsClaimed: true, Fee: Money("3028")})
		}
	default:
		err = h.takeNext(debtor, taking)
	}
	if _, isRefusal := errors.AsType[*jobs.WrongCallError](err); !isRefusal {
		NoError(h.t, err)
	}
}

// runJobs has the operator approve all that the runs hold. It reports whether there was anything.
func (h *history) runJobs() (approved bool) {
	Must(h.Run(h.t.Context(), []jobs.Job{jobs.Invoice, jobs.Settle, jobs.Penalties}, jobs.RunOptions{}))(h.t)
	for _, hold := range Must(h.Vitals(h.t.Context()))(h.t).Holds {
		Equal(h.t, "the cause of "+hold.Reason, hold.Cause, "approval")
		h.approve(hold.Contract, hold.Month.String())
		approved = true
	}
	return approved
}

// charged adds up each contract-month's energy documents that stand, leaving out those that come to nothing.
func (w *world) charged() map[sql.ContractMonth]billing.Money {
	sums := map[sql.ContractMonth]billing.Money{}
	for _, doc := range w.documents() {
		if key := (sql.ContractMonth{Contract: doc.Contract, Month: doc.Month}); doc.Account == billing.EnergyAccount && doc.Cancelled == 0 {
			sums[key] = sums[key].Add(doc.Charge)
		}
	}
	maps.DeleteFunc(sums, func(_ sql.ContractMonth, sum billing.Money) bool { return sum.IsZero() })
	return sums
}

func playHistory(t *testing.T, url string, seed uint64) {
	const lastDay = "2025-08-20"
	h := &history{facts: firstFacts(), random: rand.New(rand.NewPCG(seed, 12))}
	h.world = h.install(t, url)
	run := func() { h.runJobs() }
	steps := []func(){
		h.reviseTariff, h.revisePurchase, h.reviseClass, h.reviseMargin, h.reviseEnd, h.reviseTotal, h.reviseHours, h.reviseOpening,
		h.readMeter, h.readMeter, h.amend, h.amend, h.expectVolume, h.expectVolume,
		h.receivePayment, h.receivePayment, h.movePayment, h.cancel, h.collect, h.collect, h.collect, run, run, run, run, run,
	}
	for h.today = Date("2025-03-22"); h.today < Date(lastDay); h.today += billing.Date(h.random.IntN(4)) {
		h.at(h.today.String() + " 10:00")
		steps[h.random.IntN(len(steps))]()
	}
	h.at(lastDay + " 10:00")
	for h.runJobs() {
	}
	for _, month := range modelMonths {
		Must(h.RecountSupplierVolume(t.Context(), month, "all data has come"))(t)
	}
	for h.runJobs() {
	}

	fresh := h.install(t, "")
	Equal(t, "the fresh installation's holds", fresh.run(jobs.Settle, lastDay).Holds, "[]")
	Equal(t, "each month's documents", h.charged(), fmt.Sprint(fresh.charged()))
	h.owed["2"] = h.owed["2"].Add(billing.Kopecks(int64(h.opening) * 100))
	for _, balance := range Must(fresh.Balances(t.Context(), "", 0))(t) {
		played := h.balance(balance.Contract, lastDay)
		Equal(t, "the balance of "+string(balance.Contract), played.Energy.Add(played.WrittenOff), balance.Energy.Add(h.owed[balance.Contract]).String())
	}
	h.checkCaches(lastDay)
	h.verify()
	for _, u := range Must(h.Verify(t.Context(), nil))(t).Unbilled {
		Equal(t, "the cause of "+u.String(), u.Cause, "outside-contract")
	}
}

func TestAnyHistoryBillsWhatItsFinalFactsDo(t *testing.T) {
	t.Parallel()
	for seed := *simulationSeed; seed < *simulationSeed+*histories; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			EachMigratedDatabase(t, func(t *testing.T, url string) { playHistory(t, url, seed) })
		})
	}
}

var histories = flag.Uint64("histories", usualHistories(), "how many random histories to play")

func usualHistories() uint64 {
	if Strict() {
		return 3
	}
	return 1
}
