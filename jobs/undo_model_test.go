package jobs_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

// draws makes files of every kind from few values, so that they often overlap and repeat one another.
type draws struct{ *rand.Rand }

func (d draws) of(choices ...string) string { return choices[d.IntN(len(choices))] }

func (d draws) day() string { return d.of("2025-04-01", "2025-04-02", "2025-04-16") }

func (d draws) rows(row func() string) (text string) {
	for range 1 + d.IntN(3) {
		text += row() + "\n"
	}
	return text
}

func (d draws) hours(row func(hour int) string) (text string) {
	for hour := 1; hour <= 24; hour++ {
		text += row(hour) + "\n"
	}
	return text
}

func (d draws) file() (jobs.ImportKind, string) {
	day, figure := d.day(), d.of("100", "110", "120")
	switch d.IntN(10) {
	case 0:
		return "contracts", d.of("contract,margin\n2,"+figure, "contract,from,margin\n2,2025-05,"+figure, "contract,email\n2,"+figure+"@example.com", "contract,end\n1,2025-04-2"+figure[1:2],
			fmt.Sprintf("contract,offer,name,edrpou,start\n3,fixed-price,ТОВ %s,%s,2025-04-01", figure, sample.TaxCode(3)))
	case 1:
		return "points", withEIC(d.of("eic,contract,voltage_class,start\nE1,1,"+d.of("1", "2")+","+day, "eic,contract,end\nE2,2,2025-04-2"+figure[1:2],
			"eic,contract,group,dso,voltage_class\n"+string(sample.EIC(3))+",1,B,zrazok,1"))
	case 2:
		return "rates", ratesHeader + d.of("transmission", "transmission", "operator_fee") + "," + day + "," + d.of("", "2025-04-20") + "," + d.of("600", "700", "none")
	case 3:
		return "prices", "date,hour,price_uah_mwh,volume_mwh\n" + d.hours(func(hour int) string { return fmt.Sprintf("%s,%d,%s,10", d.of(day), hour, figure) })
	case 4:
		day = d.of(day, "2025-05-01")
		return "imbalance", "date,hour,imbalance,surplus_price,shortage_price\n" + d.hours(func(hour int) string { return fmt.Sprintf("%s,%d,%s,90,130", day, hour, figure) })
	case 5:
		return "meters", withEIC(d.of("eic,month,kwh\nE1,2025-04,"+figure, "eic,month,from,kwh\nE1,2025-04,"+day+","+figure, "eic,month,kwh\nE1,2025-05,"+figure))
	case 6:
		return "meters", withEIC(fmt.Sprintf("eic,date,hour,kwh\nE2,%s,%d,%s\nE2,2025-05-01,%[2]d,%[3]s", day, 1+d.IntN(2), figure))
	case 7:
		return "forecasts", d.of("contract,month,kwh\n2,2025-07,"+figure+"00", "contract,date,hour,kwh\n2,2025-07-01,1,"+figure)
	case 8:
		return "openings", "contract,date,amount\n" + d.of("1", "2") + "," + d.of("2025-04-01", "2025-04-02") + "," + d.of("0", figure, "-"+figure)
	}
	return "payments", "Дата;Сума;ЄДРПОУ;Призначення\n" + d.rows(func() string {
		return fmt.Sprintf("2025-05-0%d;%s;%s;за світло", 1+d.IntN(2), d.of("100", "100", "-7"), sample.TaxCode(1+d.IntN(3)))
	})
}

func undoWorld(t *testing.T, url string) *world {
	w := newWorld(t, url, "guard: {factor: 0}\n")
	w.hourly("fixed-price", "dam-indexed")
	w.market(billing.Period{From: Date("2025-03-01"), To: Date("2025-04-30")})
	w.load("points", withEIC("eic,contract,group\nE1,1,B"))
	w.load("meters", hoursFile(2, Month("2025-04"), 1))
	w.meter("2025-04", 1000)
	w.at("2025-05-20 10:00")
	return w
}

// figures writes all that is in force, without the numbers of versions, entries and payments.
func (w *world) figures() map[string]string {
	t, ctx := w.t, w.t.Context()
	all := map[string]string{}
	put := func(name string, value any) { all[name] = string(Must(json.Marshal(value))(t)) }
	put("contracts", Must(w.Contracts(ctx, ""))(t))
	for _, balance := range Must(w.Balances(ctx, "", Date("2025-05-20")))(t) {
		put("balance of "+string(balance.Contract), fmt.Sprint(balance.Energy, balance.Accrued))
	}
	var money []string
	for _, p := range Must(w.Payments(ctx, sql.PaymentFilter{}))(t) {
		money = append(money, fmt.Sprint(p.Date, p.Amount, p.Payer, p.State, p.Allocations))
	}
	for _, row := range Must(w.LeftOut(ctx))(t) {
		money = append(money, fmt.Sprint(row.Date, row.PaidOut, row.Party))
	}
	put("payments", slices.Sorted(slices.Values(money)))
	for _, day := range []string{"2025-04-01", "2025-04-02", "2025-04-16", "2025-04-21"} {
		for _, rate := range Must(w.RatesOn(ctx, Date(day), ""))(t) {
			put(fmt.Sprint(rate.Name, " on ", day), rate.Value)
		}
	}
	forecast := Must(w.ForecastOf(ctx, "2", Month("2025-07")))(t)
	put("forecast", []any{forecast.Declared, forecast.Amended})
	store := Must(sql.Open(ctx, sql.Options{URL: w.url, Path: w.dir + "/rakhunok.db"}))(t)
	defer store.Close()
	NoError(t, store.Read(ctx, func(tx *sql.Tx) error {
		for _, month := range []billing.Month{Month("2025-04"), Month("2025-05")} {
			for _, r := range Must(tx.Readings(month, []billing.EIC{sample.EIC(1), sample.EIC(2)}))(t) {
				put(fmt.Sprint(r.EIC, month), []any{fmt.Sprint(r.Totals), r.Hours})
			}
			for _, s := range Must(tx.Market(month, month))(t) {
				put(fmt.Sprint(s.Name, month), s.Hours)
			}
		}
		put("last imbalance day", Must(tx.LastMarketDay(billing.Imbalance))(t))
		return nil
	}))
	report := w.runWith(jobs.Settle, jobs.RunOptions{DryRun: true})
	put("settling", fmt.Sprint(issued(report.Issued), len(report.Holds)))
	return all
}

func sameFigures(t *testing.T, what string, got, want map[string]string) {
	t.Helper()
	for name := range got {
		want[name] += ""
	}
	for name, figure := range want {
		if got[name] != figure {
			t.Fatalf("%s: %s:\n got %.600s\nwant %.600s", what, name, got[name], figure)
		}
	}
}

func (w *world) undo(id journal.ID) (jobs.Undone, error) {
	return w.UndoImport(w.t.Context(), jobs.Undo{Import: id, Reason: "a slip"})
}

func TestAnImportFollowedByItsUndoLeavesEveryFigureAsItWas(t *testing.T) {
	t.Parallel()
	EachMigratedDatabase(t, func(t *testing.T, url string) {
		d, w := draws{rand.New(rand.NewPCG(*simulationSeed, 14))}, undoWorld(t, url)
		for step := range 30 {
			kind, text := d.file()
			before := w.figures()
			first, err := w.try(kind, text)
			if err != nil {
				continue
			}
			Must(w.undo(first.ID))(t)
			sameFigures(t, fmt.Sprintf("step %d, the undo of %s", step, text), w.figures(), before)
			again := w.load(kind, text)
			Equal(t, "the same file again", fmt.Sprint(again.New, again.Changed, again.Same), fmt.Sprint(first.New, first.Changed, first.Same))
			if step == 15 {
				w.runWith(jobs.Settle, jobs.RunOptions{})
			}
		}
		w.verify()
	})
}

func TestAnyUndoThatIsNotRefusedGivesWhatTheOtherFilesAloneWould(t *testing.T) {
	t.Parallel()
	type file struct {
		kind jobs.ImportKind
		text string
		id   journal.ID
	}
	for history := range *histories + 1 {
		t.Run(fmt.Sprint(history), func(t *testing.T) {
			t.Parallel()
			url := ""
			if history%2 == 1 {
				url = Postgres(t)
			}
			d, w := draws{rand.New(rand.NewPCG(*simulationSeed, history))}, undoWorld(t, url)
			var standing []file
			undone := 0
			for range 90 {
				if len(standing) == 0 || d.IntN(3) > 0 {
					kind, text := d.file()
					if result, err := w.try(kind, text); err == nil {
						standing = append(standing, file{kind, text, result.ID})
					}
					continue
				}
				i := d.IntN(len(standing))
				if _, err := w.undo(standing[i].id); err == nil {
					standing, undone = slices.Delete(standing, i, i+1), undone+1
				} else if !strings.Contains(err.Error(), "cannot be undone") || !slices.Contains([]jobs.ImportKind{"contracts", "points", "openings"}, standing[i].kind) {
					t.Fatalf("%s: %v", standing[i].text, err)
				}
			}
			Equal(t, "many were undone", undone > 10, "true")
			fresh := undoWorld(t, "")
			for _, f := range standing {
				fresh.load(f.kind, f.text)
			}
			sameFigures(t, "after the undos", w.figures(), fresh.figures())
			w.verify()
		})
	}
}
