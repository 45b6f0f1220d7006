package jobs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs"
	"rakhunok/sql"
)

// outdated lists the serials of the documents that wait for a person.
func (w *world) outdated() (serials []int) {
	for _, doc := range w.status().Outdated {
		serials = append(serials, doc.Number.Serial)
	}
	return serials
}

func madeFrom(undone jobs.Undone) (serials []int) {
	for _, doc := range undone.Documents {
		serials = append(serials, doc.Number.Serial)
	}
	return serials
}

func (w *world) previewUndo(id journal.ID) jobs.Undone {
	w.t.Helper()
	return Must(w.UndoImport(w.t.Context(), jobs.Undo{Import: id, Reason: "a slip", DryRun: true}))(w.t)
}

func TestAnUnsentDocumentWaitsWhenAnyOfItsInputsChanges(t *testing.T) {
	for finding, change := range map[string]func(*world){
		"would now be for 1100.000 kWh and 6600.00 UAH": func(w *world) { w.meter("2025-04", 1100) },
		"it could not be issued now":                    func(w *world) { Must(w.undo(w.lastImport().ID))(w.t) },
		"would now be for 1000.000 kWh and 6120.00 UAH": func(w *world) { w.load("rates", "name,from,value\ntransmission,2025-04-01,786.23\n") },
		"would now be for 1000.000 kWh and 4800.00 UAH": func(w *world) { w.load("contracts", "contract,fixed_price\n1,3313.77\n") },
		"name, address or VAT number has changed":       func(w *world) { w.load("contracts", "contract,address\n1,Львів\n") },
	} {
		t.Run(finding, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				t := w.t
				w.configure(noForecastNotices + "http: {public_url: https://example.com}\n")
				w.settled(1, "contract,phone,end\n1,+380000000001,2025-04-30\n")
				change(w)
				Contains(t, w.status().Outdated, "2025-000001 of contract 1 is not sent", finding)
				Lacks(t, w.page("1"), "2025-000001", "6 000,00")
				_, err := w.Cabinet().File(t.Context(), "1", "2025-000001-invoice.pdf")
				Contains(t, err, "not found")
				w.run(jobs.Notify, "2025-05-12")
				w.run(jobs.Penalties, "2025-06-12")
				w.run(jobs.Notify, "2025-06-12")
				about := slices.DeleteFunc(Must(w.Deliveries(t.Context(), "1"))(t), func(d sql.Delivery) bool { return d.Kind == billing.ChangeNotice })
				Equal(t, "neither it, nor its overdue notice, nor its sanctions went", fmt.Sprint(len(w.documents()), len(about)), "2 0")

				w.sendAsIssued()
				w.run(jobs.Notify, "2025-06-12")
				Equal(t, "once it is let go", fmt.Sprint(w.mailed(billing.DocumentNotice), w.outdated()), "2 []")
				Contains(t, w.page("1"), "2025-000001")
			})
		})
	}
}

func TestAChangeThatLeavesADocumentAsItIsStopsNothing(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(quietDays)
		w.fixed(2)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n")
		w.run(jobs.Invoice, "2025-03-22")
		w.at("2025-04-05 10:00")
		w.load("forecasts", "contract,month,kwh\n1,2025-04,2000\n") // an amendment, which is not invoiced
		w.meter("2025-04", 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.editOffer("fixed-price", "formula: fixed_price", "formula: fixed_price + 1")
		w.load("contracts", "contract,email\n1,new@example.com\n")
		w.meter("2025-05", 1200)
		wrong := w.meter("2025-04", 1000, 9000)
		Equal(w.t, "the wrong file", fmt.Sprint(len(wrong.Outdated), w.outdated()), "1 [5]")
		Equal(w.t, "made from it", madeFrom(Must(w.undo(wrong.ID))(w.t)), "[]")
		w.run(jobs.Notify, "2025-05-12")
		Equal(w.t, "letters and what waits", fmt.Sprint(w.mailed(billing.DocumentNotice), w.outdated()), "3 []")

		w.meter("2025-04", 1100)
		Equal(w.t, "what has gone out is corrected instead", w.outdated(), "[]")
	})
}

func TestAPassedDocumentWaitsAgainWhenItsFindingMoves(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(quietDays)
		w.settled(2, "")
		w.meter("2025-04", 1100, 1100)
		Must(w.Resend(w.t.Context(), "2025-1"))(w.t)
		Equal(w.t, "resending is a decision", w.outdated(), "[2]")
		w.sendAsIssued()
		named := w.meter("2025-04", 1100, 1200).Outdated
		Equal(w.t, "what the import names, and what waits", fmt.Sprint(len(named), w.outdated()), "1 [2]")
		Contains(w.t, w.run(jobs.Notify, "2025-05-12").Notes, "outdated documents that wait for a person: 1")
		Equal(w.t, "letters and the queue", fmt.Sprint(w.mailed(billing.DocumentNotice), w.status().Queued), "1 0")
	})
}

func TestAnApprovedCorrectionLetsARevisedInvoiceGoButNotAnUndoneOne(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(quietDays)
		w.fixed(2)
		w.meter("2025-04", 1000)
		wrong := w.load("meters", total(2, 2000))
		w.run(jobs.Settle, "2025-05-12")
		w.meter("2025-04", 1100, 1100)
		Equal(w.t, "made from the file that a later one hides", madeFrom(Must(w.undo(wrong.ID))(w.t)), "[2]")
		w.run(jobs.Settle, "2025-05-12")
		Must(w.Approve(w.t.Context(), jobs.Approval{All: true, Month: Month("2025-04"), Reason: "checked"}))(w.t)
		Equal(w.t, "corrections", issued(w.run(jobs.Settle, "2025-05-12").Issued), "3 correction 1 600.00; 4 correction 2 -5400.00")
		w.run(jobs.Notify, "2025-05-12")
		Equal(w.t, "letters and what waits", fmt.Sprint(w.mailed(billing.DocumentNotice), w.outdated()), "1 [2]")
	})
}

func TestADocumentThatReturnsToTheQueueIsLookedAtAgain(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(quietDays)
		w.load("contracts", withCodes("contract,offer,name,edrpou,start\n1,fixed-price,ТОВ 1,C1,2025-04-01\n"))
		w.load("points", withEIC("eic,contract,group,dso,voltage_class\nE1,1,B,zrazok,2\n"))
		w.meter("2025-04", 1000)
		may := w.meter("2025-05", 1000)
		w.run(jobs.Settle, "2025-06-12")
		w.meter("2025-04", 1100)
		Must(w.undo(may.ID))(w.t)
		Equal(w.t, "without an address", w.outdated(), "[2]")
		w.load("contracts", "contract,email\n1,c1@example.com\n")
		w.run(jobs.Notify, "2025-06-12")
		Equal(w.t, "letters and what waits", fmt.Sprint(w.mailed(billing.DocumentNotice), w.outdated()), "0 [1 2]")
	})
}

func TestASanctionsInvoiceWaitsWhenALatePaymentLowersIt(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(quietDays)
		w.owing()
		w.run(jobs.Notify, "2025-05-12")
		w.run(jobs.Penalties, "2025-06-12")
		w.pay("2025-06-11", "1000", 1, "", "")
		Equal(w.t, "after a payment that it does not count", w.outdated(), "[]")
		w.pay("2025-05-14", "219000", 1, "", "")
		Contains(w.t, w.status().Outdated, "it is for 6111.00 UAH, and would now be for 0.00 UAH")
		w.run(jobs.Notify, "2025-06-12")
		Equal(w.t, "letters", w.mailed(billing.DocumentNotice), "1")
	})
}

func TestAnInvoicePricedOnAnothersWithdrawnMeterWaits(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.editOffer("fixed-price", "formula: transmission\n  due", "formula: transmission + 100 / supplier_volume\n  due")
		w.fixed(2)
		w.meter("2025-04", 1000)
		wrong := w.load("meters", total(2, 9000))
		w.run(jobs.Settle, "2025-05-12")
		Equal(w.t, "made from it", madeFrom(Must(w.undo(wrong.ID))(w.t)), "[1 2]")
		Contains(w.t, w.status().Outdated, "a supplier_volume of 10000.000 kWh, and the meters now show 1000.000")
	})
}

func TestAnUndoNamesItsDocumentsAndCancelsThemWhenAsked(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(quietDays)
		w.fixed(2)
		forecast := w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n")
		tariff := w.load("rates", "name,from,value\ntransmission,2025-04-01,786.23\n")
		w.run(jobs.Invoice, "2025-03-22")
		w.run(jobs.Notify, "2025-03-22")
		first := w.meter("2025-04", 1000)
		w.load("meters", total(2, 1000))
		w.run(jobs.Settle, "2025-05-12")
		Equal(t, "from the forecast", madeFrom(w.previewUndo(forecast.ID)), "[1 2 3]")
		Equal(t, "from the tariff", madeFrom(w.previewUndo(tariff.ID)), "[1 2 3 4 5]")
		Equal(t, "from one meter file", madeFrom(w.previewUndo(first.ID)), "[4]")
		Equal(t, "a preview keeps nothing", w.outdated(), "[]")

		undone := Must(w.UndoImport(t.Context(), jobs.Undo{Import: forecast.ID, Reason: "a slip", Cancel: true}))(t)
		Contains(t, undone.Warnings, "2025-000004 was worked out from 2025-000003")
		undone = Must(w.UndoImport(t.Context(), jobs.Undo{Import: first.ID, Reason: "a slip", Cancel: true}))(t)
		Equal(t, "cancelled", fmt.Sprint(undone.Documents[0].Cancelled, " ", w.balance("1", "2025-05-12").Energy), "2025-05-12 18360.00")
		w.run(jobs.Notify, "2025-05-12")
		Equal(t, "invoices and cancellations mailed", fmt.Sprint(w.mailed(billing.DocumentNotice), w.mailed(billing.CancellationNotice)), "2 0")
		w.verify()
	})
}

func TestAnUndoStopsWhatItsFileReachedByAnyWay(t *testing.T) {
	for name, c := range map[string]struct {
		wrong   func(*world) jobs.Imported
		made    string
		finding string
	}{
		"another company": {func(w *world) jobs.Imported { return w.load("contracts", withCodes(toBeta)) }, "[1 2]", "it is for the company"},
		"another offer at the same price": {func(w *world) jobs.Imported {
			w.write("offers/twin.yaml", string(Must(os.ReadFile(filepath.Join(w.dir, "offers", "fixed-price.yaml")))(w.t)))
			w.Service = w.open()
			return w.load("contracts", "contract,offer,fixed_price\n1,twin,4313.77\n")
		}, "[1 2]", "it is under offer twin"},
		"last month's price": {func(w *world) jobs.Imported {
			w.editOffer("fixed-price", "formula: fixed_price", "formula: first(previous_price, fixed_price)")
			return w.load("rates", "name,from,to,value\ntransmission,2025-04-01,2025-04-30,786.23\n")
		}, "[1 2]", "would now be for 1000.000 kWh and 6823.48 UAH"},
		"the balance that a later invoice prints": {func(w *world) jobs.Imported { return w.meter("2025-04", 2000) }, "[1]", "would now be for 1000.000 kWh"},
	} {
		t.Run(name, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				w.configure(quietDays)
				w.fixed(1)
				w.meter("2025-04", 1000)
				w.meter("2025-05", 1000)
				wrong := c.wrong(w)
				w.run(jobs.Settle, "2025-06-12")
				Equal(w.t, "made from it", madeFrom(Must(w.undo(wrong.ID))(w.t)), c.made)
				Contains(w.t, w.status().Outdated, c.finding)
				w.run(jobs.Notify, "2025-06-12")
				Equal(w.t, "letters", w.mailed(billing.DocumentNotice), "0")
			})
		})
	}
}

func TestNoTaxInvoiceIsFrozenOnAnOutdatedDocument(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.taxed("first_event")
		w.meter("2025-04", 20000)
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.VAT, "2025-05-12")
		Must(w.undo(w.lastImport().ID))(w.t)
		exported := Must(w.ExportTax(w.t.Context(), jobs.TaxSelection{New: true}, w.t.TempDir()))(w.t)
		Equal(w.t, "written and left out", fmt.Sprint(exported.Documents, exported.Withheld), "0 1")
		w.sendAsIssued()
		Equal(w.t, "once it is sent", len(w.exportTaxes(jobs.TaxSelection{New: true})), "1")
	})
}

func TestAnUndoTellsOfLettersThatItCannotTakeBack(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(quietDays)
		w.fixed(2)
		w.meter("2025-04", 1000, 1000)
		w.at("2025-05-11 10:00")
		address := w.load("contracts", "contract,email,address\n1,stranger@example.com,\n2,c2@example.com,Львів\n")
		tariff := w.load("rates", "name,from,value\ntransmission,2025-06-01,7400\n")
		Equal(w.t, "before anything is sent", w.previewUndo(tariff.ID).Warnings, "[]")
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Notify, "2025-05-12")
		Contains(w.t, w.previewUndo(tariff.ID).Warnings, "told of a change since this import: 2, such as 1")
		warnings := w.previewUndo(address.ID).Warnings
		Contains(w.t, warnings, "2025-000001 of contract 1 went to an address that this import gave")
		Lacks(w.t, warnings, "2025-000002")
	})
}

func TestALetterIsCheckedAgainJustBeforeItGoes(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(quietDays)
		w.settled(12, "")
		var once sync.Once
		server.Behave(standin.Manner{OnMessage: func() {
			once.Do(func() {
				for n := 1; n <= 12; n += 2 {
					w.load("meters", total(n, 1100))
					NoError(w.t, w.cancel(fmt.Sprint("2025-", n+1)))
				}
			})
		}})
		w.run(jobs.Notify, "2025-05-12")
		Equal(w.t, "invoices mailed", w.mailed(billing.DocumentNotice), "1")
	})
}
