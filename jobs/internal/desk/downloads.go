package desk

import (
	"archive/zip"
	"cmp"
	"errors"
	"mime"
	"net/http"
	"os"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/table/blanks"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/reports"
	"rakhunok/jobs/internal/tax"
	"rakhunok/notify/papers"
	"rakhunok/notify/web"
)

// wanted is what a download is of. Its month is by default the last one.
type wanted struct {
	contract billing.ContractID
	month    billing.Month
	days     billing.Period
}

func download(v *visit) (err error) {
	w := wanted{month: v.Env.Today().Month() - 1}
	w.contract, err = v.askedContract()
	if err := cmp.Or(err, v.asked("month", &w.month), v.asked("from", &w.days.From), v.asked("to", &w.days.To)); err != nil {
		return err
	}
	v.allowTime()
	what := v.request.PathValue("what")
	switch what {
	case "documents":
		return v.sendDocuments(w)
	case "reconciliation":
		file, err := v.Printer.Reconciliation(v.ctx, v.Env, accounting.Reconciling{Contract: w.contract, Days: w.days})
		file.Name = papers.SafeName(string(w.contract)) + "_reconciliation.pdf"
		return v.send(file, err)
	case "register":
		content, err := accounting.RegisterWorkbook(v.ctx, v.Env, w.month)
		return v.send(papers.File{Name: "register-" + w.month.String() + ".xlsx", Own: content}, err)
	case "blank-forecast":
		content, err := intake.BlankForecast(v.ctx, v.Env, w.contract, w.month)
		return v.send(papers.File{Name: papers.SafeName(string(w.contract)) + "_forecast-" + w.month.String() + ".xlsx", Own: content}, err)
	case "sample":
		return v.sendSample(v.query("kind"))
	}
	report, of, err := v.report(what, w)
	if err != nil {
		return err
	}
	content, err := report.Workbook()
	return v.send(papers.File{Name: what + "-" + of + ".xlsx", Own: content}, err)
}

// report also returns the month or the day that it is of.
func (v *visit) report(what string, w wanted) (report tabular.Report, of string, err error) {
	today := v.Env.Today()
	of = w.month.String()
	switch what {
	case "sales":
		sales, err := accounting.Sales(v.ctx, v.Env, w.month)
		return sales.Report(), of, err
	case "tax-list":
		docs, err := tax.List(v.ctx, v.Env, tax.Selection{Month: w.month})
		return vat.List(docs), of, err
	case "margin":
		report, err = reports.Margin(v.ctx, v.Env, w.month)
	case "deviations":
		report, err = reports.Deviations(v.ctx, v.Env, w.month.Days())
	case "forecast":
		report, err = reports.Forecast(v.ctx, v.Env, w.days)
		of = cmp.Or(w.days.From, today+1).String()
	case "expected":
		report, err = reports.Expected(v.ctx, v.Env, today)
		of = today.String()
	case "debtors":
		report, err = reports.Debtors(v.ctx, v.Env, today)
		of = today.String()
	default:
		err = errNoPage
	}
	return report, of, err
}

func (v *visit) send(file papers.File, err error) error {
	if err == nil {
		web.Download(v.response, file)
	}
	return err
}

func (v *visit) sendSample(kind string) error {
	all := blanks.For(v.Env.Today().Month() - 1)
	i := slices.IndexFunc(all, func(s blanks.Sample) bool { return s.Kind == kind })
	if i < 0 {
		return errNoPage
	}
	content, err := all[i].Workbook()
	return v.send(papers.File{Name: kind + ".xlsx", Own: content}, err)
}

func documentFile(v *visit) error {
	doc, err := v.findDocument(v.request.PathValue("number"))
	if err != nil {
		return err
	}
	if v.query("as") == "issued" {
		doc.Cancelled = 0
	}
	file, err := v.Printer.Download(v.ctx, v.Env, doc.Summary, v.request.PathValue("file"))
	if err == nil && file.Name == "" {
		return errNoPage
	}
	return v.send(file, err)
}

func (v *visit) sendDocuments(w wanted) error {
	_, folder, err := v.newScratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if _, err := v.Printer.Export(v.ctx, v.Env, documents.Selection{Contract: w.contract, Month: w.month}, folder, nil); err != nil {
		return err
	}
	v.sendFolder(folder, "documents-"+w.month.String()+".zip")
	return nil
}

// sendSaved sends what an export of tax documents wrote.
func sendSaved(v *visit) error {
	folder, err := v.scratchPath(v.request.PathValue("id"))
	if err != nil {
		return err
	}
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return errors.Join(errNoPage, err)
	}
	v.allowTime()
	v.sendFolder(folder, "tax-documents.zip")
	return nil
}

// sendFolder breaks the connection on a failure, so that a part of an archive cannot pass for the whole.
func (v *visit) sendFolder(folder, name string) {
	v.response.Header().Set("Content-Type", "application/zip")
	v.response.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	archive := zip.NewWriter(v.response)
	if archive.AddFS(os.DirFS(folder)) != nil || archive.Close() != nil {
		panic(http.ErrAbortHandler)
	}
}
