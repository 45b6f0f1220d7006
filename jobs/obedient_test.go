package jobs_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

// obedience is one contract's history, in which each company pays what its letters ask, when they ask, with the printed purpose.
type obedience struct {
	*world
	random   *rand.Rand
	mail     *standin.SMTP
	opened   int
	today    billing.Date
	readers  map[string]*reader // by address
	feedsIn  bool
	handover billing.Date
	metered  []billing.Month
	// fined is the sanctions on a debt from before the history, which give waivers something to forgive.
	fined billing.Money
}

func newObedience(t *testing.T, url string, seed uint64) *obedience {
	o := &obedience{world: newWorld(t, url, ""), random: rand.New(rand.NewPCG(seed, 26)), feedsIn: seed%3 == 0, readers: map[string]*reader{}}
	for payer, address := range map[int]string{1: "c1@example.com", 9: "beta@example.com"} {
		o.readers[address] = &reader{payer: payer, received: map[billing.Number]bool{}, paid: map[billing.Account]billing.Money{}}
	}
	o.mail = o.withMail(noForecastNotices + "http: {public_url: https://example.com}\n")
	if o.feedsIn {
		o.solar("")
		o.load("prices", pricesOf(days("2025-06-01", "2025-07-31"), "4000"))
	} else {
		o.fixed(1)
		o.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n1,2025-05,3000\n1,2025-06,3000\n1,2025-07,3000\n")
	}
	o.load("contracts", "contract,end\n1,2025-07-31\n")
	o.load("openings", "contract,date,amount,reason,due\n1,2025-02-01,400000,the old system,2025-02-10\n")
	o.at("2025-03-21 10:00")
	o.pay("2025-03-10", "400000", 1, "за світло", "")
	o.fined = o.balance("1", "2025-03-21").Sum()
	return o
}

func (o *obedience) did(format string, ref fmt.Stringer) { o.t.Logf("%s: "+format, o.today, ref) }

func (o *obedience) byNumber() map[billing.Number]billing.Summary {
	docs := map[billing.Number]billing.Summary{}
	for _, doc := range o.documents() {
		doc.Account = doc.Movement(billing.Accrued{}).Account // a set-off is on the energy account
		docs[doc.Number] = doc
	}
	return docs
}

func (o *obedience) meterMonth(month billing.Month) {
	o.did("metered %s", month)
	if !o.feedsIn {
		o.meter(month.String(), 1500+o.random.IntN(3000))
		return
	}
	text := strings.ReplaceAll(flatHours(1, month.String(), 3+o.random.Int64N(4)), "\n", fmt.Sprintf(",%d\n", 3+o.random.IntN(6)))
	_, hours, _ := strings.Cut(text, "\n")
	o.load("meters", "eic,date,hour,kwh,export_kwh\n"+hours)
}

func (o *obedience) revise() {
	if len(o.metered) > 0 {
		o.meterMonth(o.metered[o.random.IntN(len(o.metered))])
	}
}

// reissue cancels a recent document, with the later ones that rest on it. The day's jobs replace them.
func (o *obedience) reissue() {
	docs := slices.DeleteFunc(o.documents(), func(d billing.Summary) bool { return d.Cancelled != 0 || d.Account == billing.GeneralAccount })
	if len(docs) == 0 {
		return
	}
	i := max(0, len(docs)-1-o.random.IntN(6))
	if docs[i].Kind == billing.Planned && docs[i].Month < o.today.Month() { // the job would not replace it
		return
	}
	for _, doc := range slices.Backward(docs[i:]) {
		if doc.Month == docs[i].Month {
			o.did("cancelled %s", doc.Number)
			NoError(o.t, o.cancel(doc.Number.String()))
		}
	}
}

// agree spreads one invoice over two instalments. The consumer has signed, and so knows them.
func (o *obedience) agree() {
	r := o.readers["c1@example.com"]
	if len(r.diary) == 0 || o.today >= o.handover {
		return
	}
	chosen := r.diary[o.random.IntN(len(r.diary))]
	first := max(chosen.day, o.today) + billing.Date(1+o.random.IntN(10))
	agreed, err := o.Agree(o.t.Context(), billing.Agreement{Contract: "1", Debts: []string{chosen.doc.Number.String()}, Reason: "a letter", Schedule: billing.Schedule{
		{Due: first, Amount: billing.Kopecks(chosen.amount.Kopecks()/3 + 1)}, {Due: first + 20},
	}})
	NoError(o.t, err)
	o.did("agreed "+chosen.doc.Number.String()+" %s", agreed.Schedule)
	r.forget(func(d due) bool { return d.doc.Number == chosen.doc.Number })
	for _, instalment := range agreed.Schedule {
		r.diary = append(r.diary, due{chosen.doc, instalment.Amount, instalment.Due, chosen.purpose})
	}
}

func (o *obedience) waive() {
	if _, err := o.enter(billing.Waiver, "", "700"); err == nil {
		o.did("waived %s", Money("700"))
		o.fined = o.fined.Sub(Money("700"))
	}
}

// payDues pays what is due by a day, in one transfer for each purpose.
func (o *obedience) payDues(through billing.Date) {
	for _, address := range []string{"c1@example.com", "beta@example.com"} {
		r := o.readers[address]
		for {
			i := slices.IndexFunc(r.diary, func(d due) bool { return d.day <= through })
			if i < 0 {
				break
			}
			first, sum := r.diary[i], billing.Money{}
			r.forget(func(d due) bool {
				if d.day > through || d.purpose != first.purpose {
					return false
				}
				sum = sum.Add(d.amount)
				return true
			})
			o.did("paid %s: "+first.purpose, sum)
			account := first.doc.Account
			o.files++
			o.load("payments", fmt.Sprintf("bank_id,date,amount,edrpou,purpose,account\n%d,%s,%s,%s,%q,%s\n",
				o.files, o.today, sum, sample.TaxCode(r.payer), first.purpose, o.Supplier().BankAccount(account).IBAN))
			r.paid[account] = r.paid[account].Add(sum)
		}
	}
}

// cancelFormerPlanned does what a hold on a new company's final invoice says.
func (o *obedience) cancelFormerPlanned(hold sql.Hold) {
	for _, doc := range slices.Backward(o.documents()) {
		if doc.Month == hold.Month && doc.Kind == billing.Final && doc.Cancelled == 0 {
			return
		}
		isFormer := o.readers["c1@example.com"].received[doc.Number] && doc.Kind == billing.Planned && doc.Cancelled == 0
		if isFormer && hold.Job == string(jobs.Settle) && doc.Month == hold.Month && strings.Contains(hold.Reason, "ТОВ Бета") {
			o.did("cancelled %s", doc.Number)
			NoError(o.t, o.cancel(doc.Number.String()))
		}
	}
}

func (o *obedience) runJobs() {
	for approved := true; approved; {
		approved = false
		for _, report := range Must(o.Run(o.t.Context(), []jobs.Job{jobs.Invoice, jobs.Settle, jobs.Penalties}, jobs.RunOptions{}))(o.t) {
			if len(report.Issued) > 0 {
				o.t.Logf("%s: issued %s", o.today, issued(report.Issued))
			}
		}
		for _, hold := range Must(o.Vitals(o.t.Context()))(o.t).Holds {
			if hold.Cause == billing.NeedsApproval {
				o.cancelFormerPlanned(hold)
				o.approve(hold.Contract, hold.Month.String())
				approved = true
			}
		}
	}
	o.runWith(jobs.Notify, jobs.RunOptions{})
}

func (o *obedience) openMail() {
	for _, letter := range o.mail.Received()[o.opened:] {
		o.opened++
		r := o.readers[letter.To[0]]
		o.t.Logf("%s: %s gets %s", o.today, letter.To[0], oneLine(letter.Text))
		Lacks(o.t, letter.Subject+letter.Text, "Прострочен", "прострочено", "негайно")
		switch {
		case strings.HasPrefix(letter.Subject, "Нагадування"):
			if !r.expects(letter) {
				o.t.Fatalf("the reminder asks for more than %v", r.diary)
			}
		case strings.HasPrefix(letter.Subject, "Скасування"):
			r.readCancellation(letter, o.byNumber())
		case len(letter.Files) > 0:
			r.read(letter, o.checkSums(letter), o.byNumber())
		}
	}
}

// checkSums finds each sum of a letter in its PDFs or on the page, and returns the PDFs' texts.
func (o *obedience) checkSums(letter standin.Email) map[string]string {
	pdfs, all := map[string]string{}, oneLine(o.page("1"))
	for name, content := range letter.Files {
		if strings.HasSuffix(name, ".pdf") && !strings.Contains(name, "reconciliation") {
			pdfs[name] = PDFText(o.t, content)
			all += pdfs[name]
		}
	}
	isFormer := letter.To[0] == "c1@example.com" && !strings.Contains(letter.Text, "/c/") // it has no page any more
	for _, sum := range anySum.FindAllStringSubmatch(printedReason.ReplaceAllString(oneLine(letter.Text+letter.HTML), ""), -1) {
		if !strings.Contains(all, sum[1]) && !isFormer {
			o.t.Fatalf("%s of the letter is in no PDF and not on the page", sum[1])
		}
	}
	return pdfs
}

// checkDiaries compares what each company means to pay with the documents it was sent, less what it has paid.
func (o *obedience) checkDiaries() {
	docs := o.byNumber()
	for address, r := range o.readers {
		for _, account := range []billing.Account{billing.EnergyAccount, billing.GeneralAccount} {
			owed := r.paid[account].Neg()
			for _, doc := range docs {
				// No letter says where the money goes that a former company had paid towards a cancelled invoice.
				stands := doc.Cancelled == 0 || r.payer == 1 && doc.Cancelled >= o.handover && doc.Charge.Sign() > 0
				if r.received[doc.Number] && stands && doc.Account == account {
					owed = owed.Add(doc.Charge)
				}
			}
			if r.planned(account).Kopecks() > max(0, owed.Kopecks()) {
				o.t.Fatalf("%s owes %s on the %s account, and has been asked for %v", address, owed, account, r.diary)
			}
		}
	}
}

func playObedience(t *testing.T, url string, seed uint64) {
	o := newObedience(t, url, seed)
	o.handover = Date("2025-05-01") + billing.Date(o.random.IntN(150))
	events := []func(){o.revise, o.revise, o.reissue, o.reissue, o.agree, o.waive}
	for o.today = Date("2025-03-22"); o.today <= Date("2025-08-20"); o.today++ {
		o.at(o.today.String() + " 10:00")
		if month := o.today.Month() - 1; o.today == o.today.Month().Day(12) && month >= Month("2025-04") {
			o.meterMonth(month)
			o.metered = append(o.metered, month)
		}
		if o.today == o.handover {
			o.did("passed on after %s", o.today.Month())
			o.load("contracts", withCodes(toBeta))
		}
		if o.random.IntN(3) == 0 {
			o.payDues(o.today + billing.Date(o.random.IntN(6)))
		}
		if o.random.IntN(5) == 0 {
			events[o.random.IntN(len(events))]()
		}
		o.runJobs()
		o.openMail()
		o.checkDiaries()
		o.payDues(o.today)
		if accrued := o.balance("1", o.today.String()).Sum(); accrued.Cmp(o.fined) != 0 {
			t.Fatalf("%s: sanctions are %s, not %s", o.today, accrued, o.fined)
		}
	}
	o.verify()
}

func TestAnObedientConsumerIsNeverDunnedFinedOrAskedTwice(t *testing.T) {
	t.Parallel()
	for seed := *simulationSeed; seed < *simulationSeed+*histories; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			EachMigratedDatabase(t, func(t *testing.T, url string) { playObedience(t, url, seed) })
		})
	}
}
