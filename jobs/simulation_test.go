package jobs_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

var simulationSeed = flag.Uint64("seed", 1, "the seed of the simulated year, and the first of the random histories")

// The year has both clock changes, and the daily jobs run at 03:30, which one of them skips and the other repeats.
const simulatedSettings = `corrections: {automatic: true}
schedule: {prices: "30 3 * * *", rates: "30 3 * * 1", inbox: "30 3 * * *", invoice: "30 3 * * *", settle: "30 3 * * *", penalties: "30 3 * * *", notify: "0 12 * * *"}
`

var firstSimulated, lastSimulated = simulatedMonths()

// simulatedMonths are the whole year in the full run, and otherwise its first quarter.
func simulatedMonths() (first, last billing.Month) {
	if Strict() {
		return Month("2025-04"), Month("2026-03")
	}
	return Month("2025-04"), Month("2025-06")
}

// lastArrival is after the last revised file can have come, and before the year's last runs.
var lastArrival = (lastSimulated + 1).Last() - 1

// weather is what goes wrong in a year. Its zero value is a calm one.
type weather struct {
	down, noSource, noMail map[billing.Date]bool
	noQuota, renumbered    map[billing.Date]bool
	late                   map[string]billing.Date // days of delay, by file
	revised                map[string]bool         // comes wrong first
}

func drawWeather(seed uint64) weather {
	random := rand.New(rand.NewPCG(seed, 6))
	w := weather{map[billing.Date]bool{}, map[billing.Date]bool{}, map[billing.Date]bool{}, map[billing.Date]bool{}, map[billing.Date]bool{}, map[string]billing.Date{}, map[string]bool{}}
	spell := func(days map[billing.Date]bool, over billing.Date, longest int) {
		for day, last := over-billing.Date(random.IntN(longest)), over+billing.Date(random.IntN(longest)); day <= last; day++ {
			days[day] = true
		}
	}
	for month := firstSimulated; month <= lastSimulated; month++ {
		spell(w.down, month.Day([]int{12, 22, 1 + random.IntN(20)}[month%3]), 3)
		spell(w.noSource, month.Day(1+random.IntN(28)), 4)
		spell(w.noMail, month.Day([]int{22, 1 + random.IntN(28), 12}[month%3]), 3)
		spell(w.noQuota, month.Day([]int{1 + random.IntN(20), 12, 22}[month%3]), 3)
		w.renumbered[month.Day(1+random.IntN(28))] = true
		for point := range allOffers {
			name := meterFileName(point, month)
			w.late[name], w.revised[name] = billing.Date(random.IntN(2)*random.IntN(16)), random.IntN(4) == 0
		}
	}
	return w
}

func meterFileName(point int, month billing.Month) string { return fmt.Sprintf("%s-%d", month, point) }

type year struct {
	*world
	weather
	site *standin.Site
	mail *standin.SMTP
	box  *standin.IMAP
}

func simulate(t *testing.T, url string, weather weather) year {
	y := year{world: newWorld(t, url, ""), weather: weather, site: standin.NewSite(t, 0), box: standin.NewIMAP(t)}
	y.mail = y.withMail(y.site.Settings() + mailboxSettings(y.box, "INBOX", "") + simulatedSettings)
	y.hourly(allOffers...)
	for n := range allOffers {
		y.load("contracts", fmt.Sprintf("contract,end\n%d,%s\n", n+1, lastSimulated.Last()))
	}
	d := y.daemon()
	for day := (firstSimulated - 1).Day(20); day <= lastArrival+1; day++ {
		y.clock.Store(day.At(0, 30).Unix())
		y.arrive(day)
		if y.renumbered[day] {
			y.box.Renumber()
		}
		if day == lastArrival { // a share of the operator's fee rests on whose data had come, until the operator has it recounted
			for month := firstSimulated; month <= lastSimulated; month++ {
				Must(y.RecountSupplierVolume(t.Context(), month, "all data has come"))(t)
			}
		}
		if len(y.status().Outdated) > 0 { // revised while the mail was down
			y.sendAsIssued()
		}
		if y.down[day] {
			d.Resign()
			d = Must(y.NewDaemon(discard))(t)
			continue
		}
		y.site.Change(failing(map[bool]string{true: "/", false: "nothing"}[y.noSource[day]]))
		y.site.Change(func(p *standin.Publications) { p.Through = day })
		y.mail.Down.Store(y.noMail[day])
		y.mail.Behave(map[bool]standin.Manner{true: {ToMessages: standin.QuotaSpent}}[y.noQuota[day]])
		moments := []time.Time{day.At(4, 5), day.At(12, 0)}
		for hour := 5; day.Hours() != 24 && hour > 0; hour-- {
			moments = append(moments, day.At(0, 35).Add(time.Duration(hour)*time.Hour))
		}
		for _, at := range slices.SortedFunc(slices.Values(moments), time.Time.Compare) {
			y.clock.Store(at.Unix())
			NoError(t, d.Tick(t.Context()))
		}
	}
	d.Resign()
	return y
}

func (y year) arrive(day billing.Date) {
	month := day.Month() - 1
	if month < firstSimulated {
		return
	}
	if day.Day() == 3 {
		y.drop("imbalance/"+month.String()+".csv", string(sample.ImbalanceCSV(month.Days())))
	}
	// Each pays a round sum on the 20th, whatever it owes, and the statement may be late.
	if day == day.Month().Day(20)+y.late[meterFileName(0, month)]%8 {
		statement := "date,amount,edrpou,purpose\n"
		for point := range allOffers {
			statement += fmt.Sprintf("%s,%d,%s,за електроенергію\n", day.Month().Day(20), 400_000+point*50_000, sample.TaxCode(point+1))
		}
		y.drop("payments/"+month.String()+".csv", statement)
	}
	for point := range allOffers {
		name := meterFileName(point, month)
		switch due := day.Month().Day(4) + y.late[name]; {
		case y.revised[name] && day == due:
			// It comes by mail and its correction by another way, so that a replay of the mailbox would undo that.
			y.box.Deliver(y.now(), name+".csv", []byte(hoursFile(point+1, month, 50+point)), "From", "meters@example.com", "Message-Id", "<"+name+"@example.com>")
		case y.revised[name] && day == due+7 || !y.revised[name] && day == due:
			y.drop("meters/"+name+".csv", hoursFile(point+1, month, point))
		}
	}
}

// totals returns each contract-month's final invoices counted, and its cost after any corrections.
func (y year) totals() map[sql.ContractMonth]string {
	finals, totals := map[sql.ContractMonth]int{}, map[sql.ContractMonth]string{}
	for _, doc := range y.documents() {
		key := sql.ContractMonth{Contract: doc.Contract, Month: doc.Month}
		if doc.Kind == billing.Final {
			finals[key]++
		}
		if doc.Settles() {
			totals[key] = fmt.Sprint(finals[key], " final, ", doc.Total)
		}
	}
	return totals
}

func (y year) energyOwed() (owed []billing.Money) {
	for _, balance := range Must(y.Balances(y.t.Context(), "", 0))(y.t) {
		owed = append(owed, balance.Energy)
	}
	return owed
}

func TestAStormyYearBillsTheSameAsACalmOne(t *testing.T) {
	t.Parallel()
	t.Logf("seed %d; replay it with go test ./jobs -run StormyYear -seed %[1]d", *simulationSeed)
	calm := simulate(t, "", weather{})
	want := calm.totals()
	months := int(lastSimulated-firstSimulated) + 1
	contractMonths := fmt.Sprint(months * len(allOffers))
	Equal(t, "contract-months", len(want), contractMonths)
	settles := Must(calm.Runs(t.Context(), jobs.Settle, true, 1000))(t)
	for day := (firstSimulated - 1).Day(21); day <= lastArrival; day++ {
		if day.Hours() != 24 {
			Equal(t, "runs on "+day.String(), len(slices.DeleteFunc(slices.Clone(settles), func(r sql.Run) bool { return r.Date != day })), "1")
		}
	}

	EachMigratedDatabase(t, func(t *testing.T, url string) {
		stormy := simulate(t, url, drawWeather(*simulationSeed))
		Equal(t, "totals", stormy.totals(), fmt.Sprint(want))
		stormy.verify()
		Equal(t, "energy balances", stormy.energyOwed(), fmt.Sprint(calm.energyOwed()))
		Equal(t, "payments", len(Must(stormy.Payments(t.Context(), sql.PaymentFilter{States: []billing.PaymentState{billing.Matched}}))(t)), contractMonths)
		stormy.checkCaches((lastArrival + 1).String())
		status := stormy.status()
		Equal(t, "holds, queued and failed notices", fmt.Sprint(status.Holds, status.Queued, status.Notices), "[] 0 []")
		arrivals, kinds := map[string]int{}, map[billing.Kind]int{}
		for _, email := range stormy.mail.Received() {
			for name := range email.Files {
				arrivals[strings.TrimSuffix(name, "-invoice.pdf")]++
			}
		}
		for _, doc := range stormy.documents() {
			Equal(t, "arrivals of "+doc.Number.String(), arrivals[doc.Number.String()], "1")
			kinds[doc.Kind]++
		}
		Equal(t, "there were corrections and sanctions", kinds[billing.Correction] > 0 && kinds[billing.Sanctions] >= months, "true")
	})
}
