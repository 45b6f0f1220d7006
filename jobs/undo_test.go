package jobs_test

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

func (w *world) imports() []journal.Import { return Must(w.Imports(w.t.Context()))(w.t) }

func (w *world) lastImport() journal.Import { return w.imports()[len(w.imports())-1] }

func (w *world) refusesUndo(id journal.ID, parts ...string) {
	w.t.Helper()
	_, err := w.undo(id)
	Contains(w.t, err, append(parts, fmt.Sprintf("import %d cannot be undone", id))...)
}

func (w *world) tryFiles(kind jobs.ImportKind, texts ...string) (results []jobs.Imported) {
	var paths []string
	for i, text := range texts {
		paths = append(paths, w.write(fmt.Sprint("tried/", i, ".csv"), text))
	}
	NoError(w.t, w.TryImports(w.t.Context(), kind, paths, jobs.ImportOptions{}, func(_ string, result jobs.Imported, err error) error {
		results = append(results, result)
		return err
	}))
	return results
}

func TestADryRunSaysWhatSettledMonthsWouldComeToAndKeepsNothing(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.meter("2025-04", 1000, 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.load("meters", total(3, 1100)) // it waits to be settled, and is none of the tried files' doing
		recorded := len(w.imports())

		tried := w.tryFiles("meters", total(1, 1500), total(1, 1500), total(2, 900))
		Equal(t, "effects", fmt.Sprint(tried[0].Effects, tried[1].Same, tried[1].Effects, tried[2].Effects),
			"[contract 1, 2025-04: 3000.00 UAH more] 1 [] [contract 2, 2025-04: 600.00 UAH less]")
		Contains(t, w.tryFiles("points", withEIC("eic,contract,voltage_class,start\nE1,1,1,2025-04-16"))[0].Effects, "contract 1, 2025-04: ")
		Equal(t, "records", len(w.imports()), fmt.Sprint(recorded))
		holds := w.run(jobs.Settle, "2025-05-13").Holds
		Equal(t, "still to settle", fmt.Sprint(len(holds), " ", holds[0].Contract), "1 3")
	})
}

func TestAnUndoCorrectsIssuedDocumentsAndKeepsTheirHistory(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("corrections: {automatic: true}\n")
		w.fixed(1)
		right := w.meter("2025-04", 1000)
		wrong := w.meter("2025-04", 1500)
		w.run(jobs.Settle, "2025-05-12")
		tried := Must(w.UndoImport(t.Context(), jobs.Undo{Import: wrong.ID, Reason: "a slip", DryRun: true}))(t)
		Equal(t, "tried", tried.Effects, "[contract 1, 2025-04: 3000.00 UAH less]")
		Contains(t, Must(w.undo(wrong.ID))(t).Replaced, "the total was 1500.000 kWh, now 1000.000 kWh")
		Equal(t, "corrected", issued(w.run(jobs.Settle, "2025-05-13").Issued), "2 correction 1 -3000.00")
		_, err := w.undo(wrong.ID)
		Contains(t, err, "already undone")

		Must(w.undo(right.ID))(t)
		Contains(t, w.run(jobs.Settle, "2025-05-14").Holds, string(billing.NeedsMeterData))
		versions := Must(w.ReadingVersions(t.Context(), sample.EIC(1), Month("2025-04")))(t)
		Equal(t, "versions", fmt.Sprint(len(versions), versions[1].Import, versions[2].ByUndo, versions[3].Totals), fmt.Sprint(4, wrong.ID, true, []int{}))
		Equal(t, "again", w.meter("2025-04", 1500).New, "1")
		Equal(t, "corrected again", issued(w.run(jobs.Settle, "2025-05-15").Issued), "3 correction 1 3000.00")
		Contains(t, Must(w.Actions(t.Context(), ""))(t), "undo import", "a slip")
		w.verify()
	})
}

func TestAnUndoneRateOrForecastIsLookedAtAgain(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("corrections: {automatic: true}\n")
		w.hourly("imbalance-share")
		w.market(billing.Period{From: Date("2025-03-01"), To: Date("2025-04-30")})
		w.load("meters", hoursFile(1, Month("2025-04"), 1))
		right := w.runWith(jobs.Settle, jobs.RunOptions{DryRun: true, Dating: jobs.Dating{Date: Date("2025-05-20")}}).Issued[0].Total
		forecast := w.load("forecasts", "contract,month,kwh\n1,2025-04,50000")
		rate := w.load("rates", ratesHeader+"transmission,2025-04-01,2025-04-30,900")
		w.run(jobs.Settle, "2025-05-20")
		Must(w.undo(rate.ID))(t)
		Equal(t, "corrections for the rate", len(w.run(jobs.Settle, "2025-05-21").Issued), "1")
		Must(w.undo(forecast.ID))(t)
		Equal(t, "the total", w.run(jobs.Settle, "2025-05-22").Issued[0].Total, right.String())
		w.verify()
	})
}

func TestAForecastThatOnlyRepeatedAnUndoneOneTakesItsPlaceInOrder(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		const month = "contract,month,kwh\n1,2025-06,720"
		first, repeat := w.load("forecasts", month), w.load("forecasts", month)
		w.load("forecasts", "contract,date,hour,kwh\n1,2025-06-01,1,77")
		firstDay := func() billing.Energy {
			return Must(w.ForecastOf(w.t.Context(), "1", Month("2025-06")))(w.t).Declared[0].Volume
		}
		Must(w.undo(first.ID))(w.t)
		Equal(w.t, "by the repeat", firstDay(), "100.000")
		Must(w.undo(repeat.ID))(w.t)
		Equal(w.t, "without both", firstDay(), "77.000")
	})
}

func TestAnUndoneBankRateIsAccruedAgain(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.at("2025-05-30 10:00")
		right := w.balance("1", "2025-05-30")
		rate := w.load("rates", ratesHeader+"nbu_rate,2025-05-01,2025-05-31,99")
		w.run(jobs.Penalties, "2025-05-29")
		Must(w.undo(rate.ID))(w.t)
		Equal(w.t, "accrued", w.run(jobs.Penalties, "2025-05-30").Accruals[0].Total, fmt.Sprint(right.Accrued))
	})
}

func TestAnUndoIsRefusedWhereALaterFactDependsOnIt(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		contracts, points := w.imports()[0].ID, w.imports()[1].ID
		w.refusesUndo(contracts, "its contract 1 has 1 point")
		w.meter("2025-04", 1000)
		w.refusesUndo(points, "got meter data since")
		w.run(jobs.Settle, "2025-05-12")
		w.refusesUndo(contracts, "1 document")

		price := w.load("contracts", "contract,fixed_price\n2,4000")
		w.load("contracts", "contract,email\n2,new@example.com")
		repeat := w.load("contracts", "contract,fixed_price\n2,4000")
		w.refusesUndo(price.ID, fmt.Sprintf("import %d gives the terms of contract 2 too", repeat.ID))
		Must(w.undo(repeat.ID))(t)
		Must(w.undo(price.ID))(t)
		contract := Must(w.Contracts(t.Context(), "2"))(t)[0]
		Equal(t, "only its own field goes back", fmt.Sprint(contract.Terms, contract.Consumer.Emails), "[{ fixed-price map[fixed_price:4313.77]}] [new@example.com]")

		w.pay("2025-05-10", "500", 2, "за світло", "")
		payment := w.lastImport().ID
		refund := Must(w.Enter(t.Context(), billing.Entry{Kind: billing.Refund, Contract: "2", Account: billing.EnergyAccount, Amount: Money("500"), Reason: "asked"}, jobs.Dating{}))(t).Entry
		w.refusesUndo(payment, "the refund E1 of 500.00 UAH on contract 2 rests on its money")
		Equal(t, "nothing of a refused undo is kept", w.balance("2", "2025-05-12").Energy, "0.00")
		Must(w.Reverse(t.Context(), refund.ID, refund.Date, "a slip"))(t)
		Must(w.undo(payment))(t)

		debt := w.load("openings", "contract,date,amount,due\n2,2025-04-01,9000,2025-04-02")
		Must(w.Enter(t.Context(), billing.Entry{Kind: billing.Waiver, Contract: "2", Account: billing.GeneralAccount, Sanction: billing.Penalty, Amount: Money("1"), Reason: "asked"}, jobs.Dating{}))(t)
		w.refusesUndo(debt.ID, "the waiver E4")
		w.verify()
	})
}

func TestAnUndoNeverLeavesContractsOrPointsUnsound(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(4)
		w.load("contracts", "contract,end\n1,2025-04-10")
		longer := w.load("contracts", "contract,end\n1,2025-12-31")
		w.load("contracts", "contract,start\n1,2025-06-01")
		w.refusesUndo(longer.ID, "would end before its start")

		ended := w.load("contracts", "contract,end\n2,2025-04-30")
		w.load("contracts", "contract,start\n3,2025-05-01")
		w.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,3,B,zrazok,2", sample.EIC(2)))
		w.refusesUndo(ended.ID, "would be under contracts 2 and 3")

		cut := w.load("points", fmt.Sprintf("eic,contract,end\n%s,2,2025-04-20", sample.EIC(2)))
		w.load("contracts", "contract,end\n2,")
		w.refusesUndo(cut.ID, "would be under contracts 2 and 3")
		NoError(t, w.RemovePoint(t.Context(), sample.EIC(2), "3", "a slip"))
		w.refusesUndo(cut.ID, "has been changed since")

		renamed := w.load("contracts", "contract,name\n4,ТОВ Нова назва")
		Must(w.RemoveContract(t.Context(), "4", "never signed"))(t)
		NoError(t, w.RenameContract(t.Context(), "3", "4", "a slip"))
		w.refusesUndo(renamed.ID, "has had its name changed since")
	})
}

func TestAnUndoLeavesOlderMoneyAsItWas(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.at("2025-05-12 10:00")
		store := Must(sql.Open(t.Context(), sql.Options{URL: w.url, Path: filepath.Join(w.dir, "rakhunok.db")}))(t)
		defer store.Close()
		unrecorded := billing.Payment{Date: Date("2025-05-10"), Amount: Money("5"), Payer: sample.TaxCode(9), Purpose: "x", IBAN: sample.EnergyIBAN, Placement: billing.Placement{State: billing.Waiting}}
		NoError(t, store.Write(t.Context(), func(tx *sql.Tx) error { return tx.AddPayments([]billing.Payment{unrecorded}, nil) }))
		w.pay("2025-05-10", "5", 9, "x", "")
		Equal(t, "a payment from before imports were recorded is kept", Must(w.undo(w.lastImport().ID))(t).Kept, "1")

		w.load("openings", "contract,date,amount,due\n1,2025-04-01,9000,2025-04-02")
		accrued := w.balance("1", "2025-05-12").Accrued
		w.editOffer("fixed-price", "interest_percent: 3", "interest_percent: 30")
		Must(w.undo(w.load("openings", "contract,date,amount\n1,2025-04-01,100").ID))(t)
		Equal(t, "a debt that stands again keeps its terms", w.balance("1", "2025-05-12").Accrued, fmt.Sprint(accrued))
	})
}

func TestASuspectedRepeatTakesThePlaceOfAnUndonePayment(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.at("2025-05-12 10:00")
		var ids []journal.ID
		for _, purpose := range []string{"за світло", "оплата за світло", "ще раз за світло"} {
			w.pay("2025-05-10", "500", 1, purpose, "")
			ids = append(ids, w.lastImport().ID)
		}
		Must(w.undo(ids[0]))(t)
		payments := Must(w.Payments(t.Context(), sql.PaymentFilter{}))(t)
		Equal(t, "payments", fmt.Sprint(len(payments), " ", payments[0].State, " ", payments[1].Repeats, " ", w.balance("1", "2025-05-12").Energy), "2 matched P2 -500.00")
		Contains(t, payments[1].Why, "it may repeat P2")
		Must(w.Assign(t.Context(), jobs.Assignment{Payment: 3, Reason: "a repeat"}))(t)
		w.refusesUndo(ids[1], "P3 was set aside as a repeat of its payment P2")
		w.verify()
	})
}

func TestUndoingARulingFlagsTheDayAgainAndKeepsWhatWasFetched(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, disputed := w.t, Date("2025-04-07")
		w.withSite("2025-05-13", "").Change(func(p *standin.Publications) {
			p.InTable = func(day billing.Date, hours billing.Hours) billing.Hours {
				if day == disputed {
					return append(billing.Hours{hours[0] + 1}, hours[1:]...)
				}
				return hours
			}
		})
		w.hourly("dam-indexed")
		w.load("meters", hoursFile(1, Month("2025-04"), 1))
		w.run(jobs.Prices, "2025-05-12")
		day := string(sample.PricesCSV(billing.Period{From: disputed, To: disputed}))
		first, second := w.load("prices", day), w.load("prices", day)
		Contains(t, Must(w.undo(first.ID))(t).Warnings, fmt.Sprintf("the same file also came as import %d", second.ID))
		Equal(t, "while another import rules", len(w.status().Disputes), "0")
		Must(w.undo(second.ID))(t)
		Equal(t, "after both", len(w.status().Disputes), "1")
		Contains(t, w.run(jobs.Settle, "2025-05-12").Holds, "2025-04-07")
		w.load("prices", day)
		Equal(t, "the fetched days stayed", len(w.run(jobs.Settle, "2025-05-12").Issued), "1")
	})
}

func TestEveryWayInIsRecordedAndMayHaveALayout(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, server, box := w.t, standin.NewSFTP(w.t), standin.NewIMAP(w.t)
		w.configure(fmt.Sprintf(`layouts:
  dso: {kind: meters, columns: {eic: Код, month: Коли, kwh: Скільки}, unit: mwh, senders: [meters@example.com]}
sources:
  mailbox: {host: 127.0.0.1, port: %d, user: data, ca_file: %q}
operators:
  zrazok:
    senders: [meters@example.com]
    sftp: {host: 127.0.0.1, port: %d, user: u, host_key: %q, layout: dso}
`, box.Port, box.CAFile, server.Port, server.HostKey))
		w.fixed(4)
		odd := func(point int) string {
			return fmt.Sprintf("Код;Коли;Скільки\n%s;04.2025;%d\n", sample.EIC(point), point)
		}
		w.at("2025-05-05 10:00")
		w.drop("meters/dso/local.zip", ZipOf(t, odd(1), odd(4)))
		w.drop("meters/\xff.csv", withEIC("eic,month,kwh,Коефіцієнт\nE1,2025-05,1,40"))
		w.drop("lost.csv", odd(1))
		w.drop("meter/lost.csv", odd(1))
		remote := filepath.Join(server.Folder, "remote.csv")
		NoError(t, errors.Join(os.WriteFile(remote, []byte(odd(2)), 0o600), os.Chtimes(remote, Moment("2025-05-04 10:00"), Moment("2025-05-04 10:00"))))
		box.Deliver(Moment("2025-05-04 10:00"), "mail.csv", []byte(odd(3)), "From", "meters@example.com")

		report := w.run(jobs.Inbox, "2025-05-05")
		Equal(t, "report", report.Summary(), "4 files imported; 4 troubles")
		Contains(t, report.Troubles, `column "Коефіцієнт" is not used, though it has values`, "inbox/lost.csv is not imported", "inbox/meter/lost.csv is not imported", "before the month was over")
		Contains(t, w.status().Warnings, "inbox/lost.csv is not imported; move it")
		var records []string
		for _, i := range w.imports()[2:] {
			records = append(records, fmt.Sprintf("%s by %s via %s: %d", i.File, i.Layout, i.Via, i.New))
		}
		Equal(t, "records", records, "[я.csv by  via inbox: 1 local.zip by dso via inbox: 2 remote.csv by dso via SFTP of zrazok: 1 mail.csv by dso via mail from meters@example.com: 1]")
		Equal(t, "the hash", w.lastImport().SHA256, fmt.Sprintf("%x", sha256.Sum256([]byte(odd(3)))))
		Must(w.undo(w.imports()[3].ID))(t)
		Equal(t, "without the archive", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 2 12000.00; 2 final 3 18000.00")
	})
}

func TestAnUnusedContractCanBeRenamedOrRemoved(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, ctx := w.t, w.t.Context()
		w.fixed(3)
		forecast := w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n2,2025-04,600")
		w.load("rates", "name,from,value,contract\ntransmission,2025-04-01,1686.23,1\ntransmission,2025-04-01,999,2")
		w.meter("2025-04", 1000, 1000, 1000)
		w.pay("2025-03-01", "5", 3, "за світло", "")

		Contains(t, w.RenameContract(ctx, "3", "9", "a slip"), "contract 3 has 1 payment")
		Contains(t, w.RenameContract(ctx, "1", "2", "a slip"), "there is a contract 2 already")
		Equal(t, "removed with", Must(w.RemoveContract(ctx, "2", "never signed"))(t), "[1 point 1 forecast 1 rate]")
		NoError(t, w.RenameContract(ctx, "1", "2", "a slip"))
		NoError(t, w.RenameContract(ctx, "2", "2/Е", "a slip"))
		w.refusesUndo(forecast.ID, "has been renamed or removed since")

		Equal(t, "its forecast", Must(w.ForecastOf(ctx, "2/е", Month("2025-04")))(t).Declared[0].Volume, "100.000")
		Equal(t, "its point and rate", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 3 6000.00; 2 final 2/Е 7200.00")
		_, err := w.RemoveContract(ctx, "2/Е", "a slip")
		Contains(t, err, "has 1 document")
		Equal(t, "the old number is free", w.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start\n1,fixed-price,ТОВ,%s,2025-04-01", sample.TaxCode(7))).New, "1")
		Equal(t, "and has nothing", fmt.Sprint(Must(w.RemoveContract(ctx, "1", "a trial"))(t)), "[]")
		w.run(jobs.Penalties, "2025-05-20")
		w.run(jobs.Notify, "2025-05-20")
		w.verify()
	})
}
