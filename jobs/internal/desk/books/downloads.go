package books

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
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/reports"
	"rakhunok/jobs/internal/tax"
	"rakhunok/notify/papers"
)

// wanted is what a download is of. Its month is by default the last one.
type wanted struct {
	contract billing.ContractID
	month    billing.Month
	days     billing.Period
}

func download(v *ui.Visit) (err error) {
	w := wanted{month: v.Env.Today().Month() - 1}
	w.contract, err = v.AskedContract()
	if err := cmp.Or(err, v.Asked("month", &w.month), v.Asked("from", &w.days.From), v.Asked("to", &w.days.To)); err != nil {
		return err
	}
	v.AllowTime()
	what := v.Request.PathValue("what")
	switch what {
	case "documents":
		return sendZip(v, "documents-"+w.month.String()+".zip", func(folder string) error {
			_, err := v.Printer.Export(v.Ctx, v.Env, documents.Selection{Contract: w.contract, Month: w.month}, folder, nil)
			return err
		})
	case "reconciliation":
		if w.contract == "" {
			return sendZip(v, "reconciliations.zip", func(folder string) error {
				_, err := v.Printer.ExportReconciliations(v.Ctx, v.Env, w.days, folder)
				return err
			})
		}
		return v.Send(v.Printer.Reconciliation(v.Ctx, v.Env, accounting.Reconciling{Contract: w.contract, Days: w.days}))
	case "register":
		content, err := accounting.RegisterWorkbook(v.Ctx, v.Env, w.month)
		return v.Send(papers.File{Name: "register-" + w.month.String() + ".xlsx", Own: content}, err)
	case "blank-forecast":
		content, err := intake.BlankForecast(v.Ctx, v.Env, w.contract, w.month)
		return v.Send(papers.File{Name: papers.SafeName(string(w.contract)) + "_forecast-" + w.month.String() + ".xlsx", Own: content}, err)
	case "sample":
		return sendSample(v, v.Query("kind"))
	}
	report, of, err := reportOf(v, what, w)
	if err != nil {
		return err
	}
	content, err := report.Workbook()
	return v.Send(papers.File{Name: what + "-" + of + ".xlsx", Own: content}, err)
}

// reportOf also returns the month or the day that it is of.
func reportOf(v *ui.Visit, what string, w wanted) (report tabular.Report, of string, err error) {
	today := v.Env.Today()
	of = w.month.String()
	switch what {
	case "sales":
		report, err = accounting.SalesReport(v.Ctx, v.Env, w.month, "")
	case accounting.SitesPart, accounting.HandOverPart:
		report, err = accounting.SalesReport(v.Ctx, v.Env, w.month, what)
	case "volumes":
		report, err = reports.Volumes(v.Ctx, v.Env, w.month, 0)
	case "limits":
		report, err = reports.LimitsReport(v.Ctx, v.Env, w.contract, today)
		of = today.String()
	case "tax-list":
		docs, err := tax.List(v.Ctx, v.Env, tax.Selection{Month: w.month})
		return vat.List(docs), of, err
	case "margin":
		report, err = reports.Margin(v.Ctx, v.Env, w.month)
	case "deviations":
		report, err = reports.Deviations(v.Ctx, v.Env, w.month.Days())
	case "forecast":
		report, err = reports.Forecast(v.Ctx, v.Env, w.days)
		of = cmp.Or(w.days.From, today+1).String()
	case "expected":
		report, err = reports.Expected(v.Ctx, v.Env, today)
		of = today.String()
	case "debtors":
		report, err = reports.Debtors(v.Ctx, v.Env, today)
		of = today.String()
	default:
		err = ui.ErrNoPage
	}
	return report, of, err
}

func sendSample(v *ui.Visit, kind string) error {
	all := blanks.For(v.Env.Today().Month() - 1)
	i := slices.IndexFunc(all, func(s blanks.Sample) bool { return s.Name == kind })
	if i < 0 {
		return ui.ErrNoPage
	}
	content, err := all[i].Workbook()
	return v.Send(papers.File{Name: kind + ".xlsx", Own: content}, err)
}

// sendZip sends the files that write puts into a folder.
func sendZip(v *ui.Visit, name string, write func(folder string) error) error {
	_, folder, err := v.NewScratch()
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if err := write(folder); err != nil {
		return err
	}
	sendFolder(v, folder, name)
	return nil
}

// sendSaved sends what an export of tax documents wrote.
func sendSaved(v *ui.Visit) error {
	folder, err := v.ScratchPath(v.Request.PathValue("id"))
	if err != nil {
		return err
	}
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		return errors.Join(ui.ErrNoPage, err)
	}
	v.AllowTime()
	sendFolder(v, folder, "tax-documents.zip")
	return nil
}

// sendFolder breaks the connection on a failure, so that a part of an archive cannot pass for the whole.
func sendFolder(v *ui.Visit, folder, name string) {
	v.Response.Header().Set("Content-Type", "application/zip")
	v.Response.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
	archive := zip.NewWriter(v.Response)
	if archive.AddFS(os.DirFS(folder)) != nil || archive.Close() != nil {
		panic(http.ErrAbortHandler)
	}
}
