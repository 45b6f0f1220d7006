package intake_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func counts(i intake.Imported) []int { return []int{i.New, i.Changed, i.Same} }

func undo(t *testing.T, site *worktest.Site, id journal.ID) (intake.Undone, error) {
	return intake.Undo(t.Context(), site.Env, intake.Undoing{Import: id, Reason: "a wrong file"})
}

func read(t *testing.T, site *worktest.Site, figure func(*sql.Tx) string) string {
	return Must(work.Read(t.Context(), site.Env.Store, func(tx *sql.Tx) (string, error) { return figure(tx), nil }))(t)
}

// metered returns the April total of contract 1's point.
func metered(t *testing.T, tx *sql.Tx) string {
	var total billing.Energy
	for _, reading := range Must(tx.Readings(Month("2025-04"), []billing.EIC{sample.EIC(1)}))(t) {
		total += reading.Totals[0]
	}
	return total.String()
}

func meterFile(kwh string) string {
	return fmt.Sprintf("eic,month,kwh\n%s,2025-04,%s\n", sample.EIC(1), kwh)
}

func TestEachKindIsRefusedWholeRepeatedRevisedAndUndone(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-05-05")
	firstHour := func(name billing.SeriesName) func(*sql.Tx) string {
		return func(tx *sql.Tx) string {
			for _, series := range Must(tx.Market(Month("2025-04"), Month("2025-04")))(t) {
				if series.Name == name && len(series.Hours) > 0 && series.Hours[0] != billing.Missing {
					return fmt.Sprint(series.Hours[0])
				}
			}
			return ""
		}
	}
	oneDay := func(format string) string { return worktest.Hourly("2025-04-01", "2025-04-01", format) }
	for _, c := range []struct {
		kind            intake.ImportKind
		file            string // with # in place of the figure
		first, second   string
		badRow          string
		stored          func(*sql.Tx) string
		none, was, then string // what is stored before, after the first figure and after the second
	}{
		{"contracts", fmt.Sprintf("contract,offer,name,edrpou,start\n3,fixed-price,#,%s,2025-04-01\n", sample.TaxCode(3)), "Альфа", "Бета", "4,fixed-price,Гама,12345670,2025-04-01",
			func(tx *sql.Tx) string {
				return worktest.Rows(Must(tx.Contracts("3"))(t), func(c billing.Contract) []any { return []any{c.Consumer.Name} })
			}, "", "Альфа", "Бета"},
		{"points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,2,B,zrazok,#\n", sample.EIC(3)), "1", "2", string(sample.EIC(4)) + ",77,B,zrazok,2",
			func(tx *sql.Tx) string {
				return worktest.Rows(Must(tx.PointsOf("2"))(t), func(p billing.Point) []any { return []any{p.VoltageClass} })
			}, "2", "2; 1", "2; 2"},
		{"rates", "name,from,to,value\ntransmission,2025-04-01,2025-04-30,#\n", "700", "800", "transmission,2025-05-01,2025-05-31,0.74",
			func(tx *sql.Tx) string {
				rate, _ := Must(tx.Rates())(t).On("transmission", "", Date("2025-04-10"))
				return rate.Value.String()
			}, "686.23", "700", "800"},
		{"prices", "date,hour,price_uah_mwh\n" + oneDay("%s,%d,#"), "4000", "4100", "2025-04-02,1,4000", firstHour(billing.DAM), "", "400000", "410000"},
		{"imbalance", "date,hour,imbalance,surplus_price,shortage_price\n" + oneDay("%s,%d,#,3800,4400"), "4000", "4100", "2025-04-02,1,x,1,1", firstHour(billing.Imbalance), "", "400000", "410000"},
		{"series", "name,date,hour,value\n" + oneDay("intraday_share,%s,%d,#"), "0.25", "0.5", "intraday_share,2025-04-02,1,0.5", firstHour("intraday_share"), "", "250000000", "500000000"},
		{"meters", meterFile("#"), "1000", "1500", string(sample.EIC(2)) + ",2025-04,-5", func(tx *sql.Tx) string { return metered(t, tx) }, "0.000", "1000.000", "1500.000"},
		{"forecasts", "contract,month,kwh\n1,2025-06,#\n", "7200", "1440", "77,2025-06,100", // June has 720 hours
			func(tx *sql.Tx) string {
				hours := Must(intake.StandingForecast(site.Env, tx, Must(work.FindContract(tx, "1"))(t), Month("2025-06")))(t)
				if len(hours) == 0 || hours[0] == billing.Missing {
					return ""
				}
				return billing.Energy(hours[0]).String()
			}, "", "10.000", "2.000"},
		{"openings", "contract,date,amount\n1,2025-03-31,#\n", "500", "-200", "77,2025-03-31,1",
			func(tx *sql.Tx) string {
				return Must(receivables.PositionOf(site.Env, tx, "1", Date("2025-03-31")))(t).Balance().Energy.String()
			}, "0.00", "500.00", "-200.00"},
	} {
		expect := func(step, want string) { Equal(t, fmt.Sprint(c.kind, ", ", step), read(t, site, c.stored), want) }
		file, records := strings.ReplaceAll(c.file, "#", c.first), len(Must(intake.Imports(t.Context(), site.Env))(t))
		_, err := intake.ImportFile(t.Context(), site.Env, c.kind, site.File(file+c.badRow+"\n"), intake.ImportOptions{})
		Equal(t, fmt.Sprint(c.kind, " with a bad row is refused"), err != nil, "true")
		Equal(t, "a refused file is no import", len(Must(intake.Imports(t.Context(), site.Env))(t))-records, "0")
		expect("refused", c.none)

		first := site.Load(c.kind, file)
		expect("imported", c.was)
		repeat := site.Load(c.kind, file)
		Equal(t, fmt.Sprint(c.kind, ", a repeat"), counts(repeat), fmt.Sprint([]int{0, 0, first.New + first.Changed}))
		revised := site.Load(c.kind, strings.ReplaceAll(c.file, "#", c.second))
		Equal(t, fmt.Sprint(c.kind, ", changed and told"), []int{revised.Changed, len(revised.Replaced)}, "[1 1]")
		expect("revised", c.then)

		Must(undo(t, site, revised.ID))(t)
		expect("the revision undone", c.was)
		Must(undo(t, site, repeat.ID))(t)
		expect("the repeat undone", c.was)
		Must(undo(t, site, first.ID))(t)
		expect("all undone", c.none)
	}
}

func TestOverlappingStatementsBookEachPaymentOnce(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-05-15")
	statement := func(days ...int) string {
		text := "date,credit,debit,edrpou,purpose\n"
		for _, day := range days {
			text += fmt.Sprintf("2025-05-%02d,%d00,,%s,за електроенергію\n", day, day, sample.TaxCode(1))
		}
		return text
	}
	_, err := intake.ImportFile(t.Context(), site.Env, "payments", site.File(statement(1, 32)), intake.ImportOptions{})
	Contains(t, err, "2025-05-32")
	first := site.Load("payments", statement(1, 5, 5))
	Equal(t, "two equal payments are both booked", fmt.Sprint(counts(first), first.Amount), "[3 0 0] 1100.00")
	second := site.Load("payments", statement(5, 5, 12)+fmt.Sprintf("2025-05-12,,40,%s,комісія\n", sample.TaxCode(9)))
	Equal(t, "new, their sum, and left out", fmt.Sprint(counts(second), second.Amount, len(second.LeftOut)), "[1 0 2] 1200.00 1")

	undone := Must(undo(t, site, first.ID))(t)
	Equal(t, "taken back and kept", []int{undone.TakenBack, undone.Kept}, "[1 2]")
	Equal(t, "the second statement's money", site.Balance("1").Energy, "-2200.00")
}

func TestADryRunWorksOutTheCorrectionAndKeepsNothing(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	var tried []intake.Imported
	paths := []string{site.File(meterFile("1500")), site.File(meterFile("1500"))}
	NoError(t, intake.TryFiles(t.Context(), site.Env, "meters", paths, intake.ImportOptions{}, func(_ string, result intake.Imported, refusal error) error {
		tried = append(tried, result)
		return refusal
	}))
	change := func(e closing.Effect) []any { return []any{e.Contract, e.Month, e.Change} }
	Equal(t, "500 kWh more", worktest.Rows(tried[0].Effects, change), "1 2025-04 3000.00")
	Equal(t, "the second file sees the first", fmt.Sprint(counts(tried[1]), tried[1].ID, tried[1].DryRun), "[0 0 1] 0 true")

	kept := site.Load("meters", meterFile("1500"))
	Contains(t, kept.Replaced, "the total was 1000.000 kWh, now 1500.000 kWh")
	undone := Must(intake.TryUndo(t.Context(), site.Env, intake.Undoing{Import: kept.ID, Reason: "to see"}))(t)
	Equal(t, "as billed", worktest.Rows(undone.Effects, change), "1 2025-04 0.00")
	Equal(t, "after a dry undo", read(t, site, func(tx *sql.Tx) string { return metered(t, tx) }), "1500.000")
}

func TestAnArchiveIsOneImportAndAZeroForAnUnfinishedMonthIsLeftOut(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-04-20")
	Equal(t, "a padded file", counts(site.Load("meters", meterFile("0"))), "[0 0 0]")
	site.At("2025-05-05")
	_, err := intake.ImportFile(t.Context(), site.Env, "meters", site.File(ZipOf(t, meterFile("900"), meterFile("many"))), intake.ImportOptions{})
	Contains(t, err, "many")
	Equal(t, "the refused archive left nothing", counts(site.Load("meters", ZipOf(t, meterFile("900"), meterFile("950")))), "[1 1 0]")
}
