package jobs_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// taxed turns tax invoices on, and makes contract 1 a VAT payer's, at 6 UAH a kWh with VAT.
func (w *world) taxed(method string) {
	w.configure(sample.VATSettings(method))
	w.fixed(1)
	w.stateVAT(sample.VATNumber(sample.TaxCode(1)))
}

func (w *world) stateVAT(number string) { w.load("contracts", "contract,vat_number\n1,"+number+"\n") }

// taxes writes "name date total" for each tax document, with a star on the frozen ones.
func (w *world) taxes() string {
	var all []string
	for _, doc := range Must(w.TaxDocuments(w.t.Context(), jobs.TaxSelection{}))(w.t) {
		text := fmt.Sprintf("%s %s %s", doc.Name(), doc.Date, doc.Total())
		if doc.Exported != 0 {
			text += "*"
		}
		all = append(all, text)
	}
	return strings.Join(all, "; ")
}

// exportTaxes returns the files by name.
func (w *world) exportTaxes(selection jobs.TaxSelection) map[string]string {
	w.t.Helper()
	folder, files := w.t.TempDir(), map[string]string{}
	Must(w.ExportTax(w.t.Context(), selection, folder))(w.t)
	for _, path := range Must(filepath.Glob(folder + "/*.xml"))(w.t) {
		files[filepath.Base(path)] = string(Must(os.ReadFile(path))(w.t))
	}
	return files
}

func TestDraftsFollowTheFactsUntilTheyAreExported(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.taxed("cash")
		w.configure(sample.VATSettings("cash") + "  first_number: 500\n")
		w.prepaidApril()
		Equal(t, "a dry run", w.runWith(jobs.VAT, jobs.RunOptions{DryRun: true}).Summary()+w.taxes(), "1 tax document drafted")
		w.run(jobs.VAT, "2025-05-12")
		w.pay("2025-05-12", "700", 1, "", "")
		slip := w.lastImport()
		w.run(jobs.VAT, "2025-05-12")
		Equal(t, "drafts", w.taxes(), "ПН 500 2025-04-08 6000.00; ПН 501 2025-05-12 700.00")
		Equal(t, "the next day", w.run(jobs.VAT, "2025-05-13").Summary(), "nothing to do")
		w.runWith(jobs.VAT, jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-04-01")}})
		Contains(t, w.taxes(), "ПН 501")

		Must(w.undo(slip.ID))(t)
		w.configure(sample.VATSettings("cash") + "  first_number: 40\n")
		Equal(t, "an export does not wait for the next run", len(w.exportTaxes(jobs.TaxSelection{})), "1")
		w.configure(sample.VATSettings("first_event"))
		w.run(jobs.VAT, "2025-05-13")
		Contains(t, w.status().Warnings, "until 2028-01-01")
		Equal(t, "by the other method", w.taxes(), "ПН 40 2025-04-08 6000.00*; ПН 41 2025-04-30 15000.00")
		w.verify()
	})
}

func TestAFactOfALaterDayIsDraftedOnThatDay(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.taxed("cash")
	w.prepaidApril()
	w.runWith(jobs.VAT, jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-04-07")}})
	Equal(t, "the day before", w.taxes(), "")
	w.runWith(jobs.VAT, jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-04-08")}})
	Equal(t, "on the day", w.taxes(), "ПН 1 2025-04-08 6000.00")
}

func TestAnExportedDocumentNeverChanges(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.taxed("cash")
		w.prepaidApril()
		w.pay("2025-05-12", "700", 1, "", "")
		w.run(jobs.VAT, "2025-05-12")
		files := fmt.Sprint(w.exportTaxes(jobs.TaxSelection{}))

		Must(w.undo(w.lastImport().ID))(t)
		w.pay("2025-05-12", "700", 1, "", "")
		Equal(t, "undone and imported anew", w.run(jobs.VAT, "2025-05-13").Summary(), "nothing to do")

		Must(w.undo(w.lastImport().ID))(t)
		w.load("contracts", "contract,name\n1,ТОВ Нова Назва\n")
		w.configure(strings.Replace(sample.VATSettings("cash"), "Головний", "Інший", 1))
		const told = "ПН 2, 2025-05-12 is exported, and the facts now give it otherwise; РК 3 corrects it, changing its total by -700.00 UAH"
		Contains(t, w.run(jobs.VAT, "2025-06-02").Troubles, told)
		Contains(t, w.status().VAT.Revisions, told)
		Equal(t, "May's files", fmt.Sprint(mergedFiles(w, "2025-04", "2025-05")), files)
		Equal(t, "new files", len(w.exportTaxes(jobs.TaxSelection{New: true})), "1")
		Equal(t, "documents", w.taxes(), "ПН 1 2025-04-08 6000.00*; ПН 2 2025-05-12 700.00*; РК 3 2025-06-02 -700.00*")
		Equal(t, "status", *w.status().VAT, "{[] [] []}")

		for _, statement := range []string{`UPDATE tax_documents SET exported = ''`, `DELETE FROM tax_documents`} {
			_, err := w.database().Exec(statement)
			Contains(t, err, "never change")
		}
		w.verify()
	})
}

func mergedFiles(w *world, months ...string) map[string]string {
	all := map[string]string{}
	for _, month := range months {
		maps.Copy(all, w.exportTaxes(jobs.TaxSelection{Month: Month(month)}))
	}
	return all
}

func TestACorrectionIsNotExportedWithoutItsTaxInvoice(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.taxed("cash")
	w.prepaidApril()
	w.pay("2025-04-30", "16000", 1, "", "")
	Must(w.enter(billing.Refund, billing.EnergyAccount, "1000"))(t)
	w.run(jobs.VAT, "2025-05-12")

	_, err := w.ExportTax(t.Context(), jobs.TaxSelection{}, w.write("a file", ""))
	Contains(t, err, "not a directory")
	Lacks(t, w.taxes(), "*")
	w.exportTaxes(jobs.TaxSelection{Month: Month("2025-05")})
	Equal(t, "frozen", w.taxes(), "ПН 1 2025-04-08 6000.00; ПН 2 2025-04-30 16000.00*; РК 3 2025-05-12 -1000.00*")
}

func TestAPaymentThatMovesToAnotherContract(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(sample.VATSettings("cash"))
		w.fixed(2)
		w.load("contracts", fmt.Sprintf("contract,vat_number\n1,%s\n2,none\n", sample.VATNumber(sample.TaxCode(1))))
		w.meter("2025-04", 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.pay("2025-05-12", "6000", 77, "", "")
		Contains(w.t, w.run(jobs.VAT, "2025-05-12").Troubles, "P1 of 6000.00 UAH on 2025-05-12 has no tax invoice while it waits for a contract (the deadline is 2025-06-05)")
		w.assign(1, "1")
		w.exportTaxes(jobs.TaxSelection{})
		w.assign(1, "2")
		w.run(jobs.VAT, "2025-05-14")
		Equal(w.t, "documents", w.taxes(), "ПН 1 2025-05-12 6000.00*; ПН 2 2025-05-12 6000.00; РК 3 2025-05-14 -6000.00")
		w.verify()
	})
}

// cancelledAfterExport has April's delivery taxed and exported, and then its invoice cancelled.
func cancelledAfterExport(t *testing.T) *world {
	w := newWorld(t, "", "")
	w.taxed("first_event")
	w.meter("2025-04", 1000)
	w.run(jobs.Settle, "2025-05-12")
	w.exportAfterRun("2025-05-12")
	NoError(t, w.cancel("2025-000001"))
	return w
}

func TestAReissuedInvoiceCorrectsTheExportedDelivery(t *testing.T) {
	t.Parallel()
	w := cancelledAfterExport(t)
	w.meter("2025-04", 900)
	w.run(jobs.Settle, "2025-05-13")
	w.run(jobs.VAT, "2025-05-13")
	Equal(t, "documents", w.taxes(), "ПН 1 2025-04-30 6000.00*; РК 2 2025-05-13 -600.00")
}

func TestSanctionsAndFinesHaveNoTaxInvoice(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", sample.VATSettings("first_event"))
	w.onExample("deviation-fine", 1)
	w.stateVAT("none")
	w.load("forecasts", "contract,month,kwh\n1,2025-04,100000\n")
	w.meter("2025-04", 115_000)
	Contains(t, issued(w.run(jobs.Settle, "2025-05-12").Issued), "fine")
	Contains(t, issued(w.run(jobs.Penalties, "2025-06-12").Issued), "sanctions")
	w.pay("2025-06-12", "500", 1, "", sample.GeneralIBAN)
	Equal(t, "holds", w.run(jobs.VAT, "2025-06-12").Holds, "[]")
	Equal(t, "documents", w.taxes(), "ПН 1 2025-04-30 784699.74")
}

func TestASetOffCountsAsPayment(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(sample.VATSettings("cash"))
		w.solar("")
		w.bothChannels(1, 5)
		w.run(jobs.Settle, "2025-05-10")
		Must(w.enter(billing.Payout, "", "10368"))(w.t)
		Equal(w.t, "holds", w.run(jobs.VAT, "2025-05-10").Holds, "[]")
		Equal(w.t, "documents", w.taxes(), "ПН 1 2025-05-01 5184.00")
		doc := Must(w.TaxChain(w.t.Context(), 1))(w.t)[0]
		Equal(w.t, "its source and lines", fmt.Sprint(doc.Source, " ", doc.KWh(), " ", doc.Lines[1].Name(), " ", doc.Lines[1].Net, " ", doc.Lines[1].ServiceCode),
			"set-off 2025-000002 720 Послуги з розподілу 720.00 35.13")
	})
}

func TestVerifySeesADamagedTaxDocument(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.taxed("cash")
		w.prepaidApril()
		w.run(jobs.VAT, "2025-05-12")
		Must(w.database().Exec(`UPDATE tax_documents SET body = REPLACE(body, '"5000.00"', '"5100.00"')`))(w.t)
		Contains(w.t, Must(w.Verify(w.t.Context(), nil))(w.t).Faults, "ПН 1: in line 1, 1000 × 5 is not 5100.00", "contract 1: its tax documents are not those that its facts give")
	})
}

func TestTheSeriesEndsWhereTheFormsDo(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.taxed("first_event")
	w.configure(sample.VATSettings("first_event") + "  first_number: 9999999\n")
	w.prepaidApril()
	_, err := w.Run(t.Context(), []jobs.Job{jobs.VAT}, jobs.RunOptions{})
	Contains(t, err, "no number above 9999999")
}

func TestATaxInvoiceToTheWrongCompanyIsTakenBack(t *testing.T) {
	t.Parallel()
	w := cancelledAfterExport(t)
	right := sample.TaxCode(5)
	w.load("contracts", fmt.Sprintf("contract,edrpou,vat_number\n1,%s,%s\n", right, sample.VATNumber(right)))
	w.run(jobs.Settle, "2025-05-13")
	w.approve("1", "2025-04")
	w.run(jobs.Settle, "2025-05-13")
	w.run(jobs.VAT, "2025-05-13")
	Equal(t, "documents", w.taxes(), "ПН 1 2025-04-30 6000.00*; ПН 2 2025-04-30 6000.00; РК 3 2025-05-13 -6000.00")
	docs := Must(w.TaxDocuments(t.Context(), jobs.TaxSelection{New: true}))(t)
	Equal(t, "buyers", fmt.Sprint(docs[0].Buyer.Code, " ", docs[1].Buyer.Code), fmt.Sprint(right, " ", sample.TaxCode(1)))
}

func TestASoleTraderHasNoTaxInvoicesDrafted(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.taxed("cash")
	w.prepaidApril()
	w.run(jobs.VAT, "2025-05-12")
	w.write("config.yaml", strings.Replace(sample.Config(Month("2025-04")), "99000011\"", "1234567899\"", 1)+sample.VATSettings("cash"))
	service, folder := w.open(), t.TempDir()
	_, err := service.Run(t.Context(), []jobs.Job{jobs.VAT}, jobs.RunOptions{})
	Contains(t, err, "sole trader")
	_, err = service.ExportTax(t.Context(), jobs.TaxSelection{}, folder)
	Contains(t, err, "sole trader")
	Equal(t, "files of the refused export", Must(os.ReadDir(folder))(t), "[]")
}
