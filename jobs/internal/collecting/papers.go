package collecting

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// StepPaper returns the letter that a step is.
func StepPaper(ctx context.Context, env *work.Env, printer *documents.Printer, id collection.StepID) (papers.File, error) {
	step, all, err := ReadStep(ctx, env, id)
	if err != nil {
		return papers.File{}, err
	}
	if !step.Kind.HasPaper() {
		return papers.File{}, work.WrongCallf("%s only records what happened, and has no paper", id)
	}
	return printer.Step(step, all)
}

// Format is what a claim comes as: the letter with its calculation, the calculation with live formulas, or both with the evidence.
type Format string

// The formats are their files' extensions.
const (
	Letter   Format = ".pdf"
	Workbook Format = ".xlsx"
	Evidence Format = ".zip"
)

// ClaimFile returns a claim in a format.
func ClaimFile(ctx context.Context, env *work.Env, printer *documents.Printer, c collection.Claim, format Format) (file papers.File, err error) {
	if err := env.Settings.Complete(); err != nil {
		return file, err
	}
	switch format {
	case Letter:
		file, err = printer.Claim(c)
	case Workbook:
		file, err = papers.ClaimWorkbook(c)
	case Evidence:
		file, err = evidence(ctx, env, printer, c)
	default:
		return file, work.WrongCallf("a claim comes as .pdf, .xlsx or .zip")
	}
	file.Name = fmt.Sprintf("%s_claim-%s%s", papers.SafeName(string(c.Contract)), c.Through, format)
	return file, err
}

// exhibits is what the store has about a claim's debts.
type exhibits struct {
	docs       []billing.Summary
	steps      collection.Steps
	deliveries []sql.Delivery
}

func loadExhibits(tx *sql.Tx, c collection.Claim) (e exhibits, err error) {
	docs, docsErr := tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{c.Contract}})
	steps, stepsErr := tx.Steps(c.Contract)
	deliveries, deliveriesErr := tx.Deliveries(c.Contract)
	for _, doc := range docs {
		bearsOn := func(d collection.ClaimedDebt) bool {
			return d.Ref == doc.Number.String() || d.Month == doc.Month && doc.Side() != billing.SanctionsSide || doc.Side() == billing.SanctionsSide && doc.Issued > d.Due && !d.Accrued.IsZero()
		}
		if doc.Cancelled == 0 && doc.Issued <= c.Through && doc.Consumer.Code == c.Consumer.Code && slices.ContainsFunc(c.Debts, bearsOn) {
			e.docs = append(e.docs, doc.Summary)
		}
	}
	e.steps, e.deliveries = steps[c.Contract].Of(c.Consumer.Code), deliveries
	return e, cmp.Or(docsErr, stepsErr, deliveriesErr)
}

func evidence(ctx context.Context, env *work.Env, printer *documents.Printer, c collection.Claim) (papers.File, error) {
	e, err := work.Read(ctx, env.Store, func(tx *sql.Tx) (exhibits, error) { return loadExhibits(tx, c) })
	files := map[string][]byte{}
	keep := func(name string, file papers.File, fault error) { files[name], err = file.Bytes(), cmp.Or(err, fault) }
	letter, fault := printer.Claim(c)
	keep("claim.pdf", letter, fault)
	workbook, fault := papers.ClaimWorkbook(c)
	keep("calculation.xlsx", workbook, fault)
	act, fault := printer.Reconciliation(ctx, env, accounting.Reconciling{Contract: c.Contract, Company: c.Consumer.Code, Days: billing.Period{To: min(c.Through, env.Today())}})
	keep("reconciliation.pdf", act, fault)
	own, fault := printer.WithSignatures(ctx, env, work.NumbersOf(e.docs))
	err = cmp.Or(err, fault)
	for _, file := range own {
		keep("documents/"+file.Name, file, nil)
	}
	for _, step := range e.steps.Where(func(s collection.Step) bool { return s.Kind.HasPaper() && s.Undone == 0 && s.Date <= c.Through }) {
		file, fault := printer.Step(step, e.steps)
		keep("notices/"+file.Name, file, fault)
	}
	proof, fault := proofOfSending(c, e.deliveries, files).Workbook()
	keep("sending.xlsx", papers.File{Own: proof}, fault)
	if err != nil {
		return papers.File{}, err
	}
	return zipped(files, c.Through)
}

// proofOfSending has a row for each of the files that a server has taken, with the hash that it had then.
func proofOfSending(c collection.Claim, deliveries []sql.Delivery, files map[string][]byte) tabular.Report {
	type sent struct {
		sql.Delivery
		file string
	}
	var all []sent
	for _, d := range deliveries {
		for _, name := range slices.Sorted(maps.Keys(d.Files)) {
			if d.Outcome == sql.Sent && (files["documents/"+name] != nil || files["notices/"+name] != nil) {
				all = append(all, sent{d, name})
			}
		}
	}
	return tabular.Report{Title: "Надсилання документів за договором № " + string(c.Contract), Tables: []tabular.Table{
		tabular.Of("sent", "Надіслано", all, func(row *tabular.Row, s sent) {
			row.Text("at", "Час за Києвом", s.At.In(billing.Kyiv()).Format("02.01.2006 15:04:05"))
			row.Text("file", "Файл", s.file)
			row.Text("channel", "Канал", string(s.Channel))
			row.Text("to", "Кому", s.Recipients)
			row.Text("subject", "Тема", s.Subject)
			row.Text("answer", "Відповідь сервера", strings.TrimSpace(s.Detail+" "+s.Status))
			row.Text("message", "Ідентифікатор повідомлення", s.Message)
			row.Text("sha256", "SHA-256 файлу", s.Files[s.file])
		}),
	}}
}

func zipped(files map[string][]byte, day billing.Date) (papers.File, error) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: day.At(0, 0)})
		if err == nil {
			_, err = member.Write(files[name])
		}
		if err != nil {
			return papers.File{}, err
		}
	}
	err := archive.Close()
	return papers.File{Own: packed.Bytes()}, err
}
