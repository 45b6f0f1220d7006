package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type documentsCommand struct {
	List     listDocuments    `cmd:"" default:"withargs" help:"List issued documents (the default)."`
	Export   exportDocuments  `cmd:"" help:"Write documents' files into a folder."`
	Extra    extraInvoice     `cmd:"" help:"Issue a prepayment invoice for a volume that the consumer orders."`
	Expected expectedAct      `cmd:"" help:"Issue the running month's act and invoice on the volume that the buyer expects."`
	Charge   oneOffCharge     `cmd:"" help:"Issue an invoice and an act for a one-off charge."`
	Received receivedDocument `cmd:"" help:"Record the day on which a consumer got a document, where its term runs from that."`
	Send     sendDocument     `cmd:"" help:"Let a document go out although its inputs have changed since it was issued."`
	Cancel   cancelDocument   `cmd:"" help:"Cancel a document that was issued in error."`
}

func (documentsCommand) Help() string {
	return examples("Issued documents never change. A cancelled one stays in the list, marked as such.",
		"documents --month 2025-03", "documents --unpaid", "documents --contract 101 --json", "documents export --to march --month 2025-03",
		`documents cancel 2025-000015 --reason "wrong address" --reissue`)
}

type selectionFlags struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	Month    billing.Month      `placeholder:"YYYY-MM" help:"Only this month billed."`
}

type listDocuments struct {
	selectionFlags
	Unpaid bool `help:"Only those that are not paid in full."`
	jsonFlag
}

const summaryHeadings = "NUMBER|KIND|CONTRACT|MONTH|ISSUED|DUE|>KWH|>TOTAL|>CHARGE|"

func summaryCells(s billing.Summary) []string {
	volume, remark := s.Volume.String(), ""
	if s.Account == billing.GeneralAccount {
		volume = "-"
	}
	if s.Extra() {
		remark = "extra"
	}
	if s.Expected {
		remark = "expected"
	}
	if s.Kind == billing.Correction && s.BesideSale() {
		remark = "of the " + string(s.Side())
	}
	if s.Cancelled != 0 {
		remark = "cancelled " + s.Cancelled.String()
	}
	return []string{cmp.Or(s.Number.String(), "-"), string(s.Kind), string(s.Contract), s.Month.String(), s.Issued.String(), s.Due.String(),
		volume, s.Total.String(), s.Charge.String(), remark}
}

func (c *listDocuments) Run(a *app, service *jobs.Service) error {
	all, err := service.Summaries(a.ctx, jobs.Selection(c.selectionFlags))
	if err != nil {
		return err
	}
	standings, err := service.Standings(a.ctx, all)
	if err != nil {
		return err
	}
	if c.JSON {
		return c.streamJSON(a, service, standings)
	}
	nameOf, err := a.companyNames(service)
	if err != nil {
		return err
	}
	all = slices.DeleteFunc(all, func(s billing.Summary) bool { return !c.lists(standings[s.Number]) })
	return printList(a, false, all, "No documents.", summaryHeadings+"|>UNPAID|STATE|NAME", func(s billing.Summary) []string {
		standing := standings[s.Number]
		return append(summaryCells(s), unlessZero(standing.Unpaid), describeState(standing), nameOf(s.Contract, s.Number))
	})
}

func (c *listDocuments) lists(s billing.Standing) bool { return !c.Unpaid || !s.Unpaid.IsZero() }

func describeState(s billing.Standing) string {
	if s.ReplacedBy != "" {
		return "replaced by " + s.ReplacedBy
	}
	return strings.ReplaceAll(string(s.State), "-", " ")
}

func describeCovers(covers []billing.Cover) string {
	parts := make([]string, len(covers))
	for i, cover := range covers {
		parts[i] = cover.Ref + "=" + cover.Amount.String()
	}
	return strings.Join(parts, " ")
}

// companyNames returns a function that names a document's own company.
func (a *app) companyNames(service *jobs.Service) (func(billing.ContractID, billing.Number) string, error) {
	present, presentErr := service.Names(a.ctx)
	earlier, earlierErr := service.EarlierNames(a.ctx)
	return func(id billing.ContractID, number billing.Number) string { return cmp.Or(earlier[number], present[id]) }, cmp.Or(presentErr, earlierErr)
}

// streamJSON prints an array with a document on each line, without holding them all.
func (c *listDocuments) streamJSON(a *app, service *jobs.Service, standings map[billing.Number]billing.Standing) error {
	before := "[\n"
	err := service.EachDocuments(a.ctx, jobs.Selection(c.selectionFlags), func(docs []billing.Document) error {
		var text bytes.Buffer
		for _, doc := range docs {
			standing, isKnown := standings[doc.Number] // one may have been issued meanwhile
			if !isKnown || !c.lists(standing) {
				continue
			}
			line, err := json.Marshal(struct {
				billing.Document
				billing.Standing
			}{doc, standing})
			if err != nil {
				return err
			}
			fmt.Fprintf(&text, "%s%s", before, line)
			before = ",\n"
		}
		_, err := text.WriteTo(a.out)
		return err
	})
	if err == nil && before == "[\n" {
		a.printf("[]\n")
	} else if err == nil {
		a.printf("\n]\n")
	}
	return err
}

type exportDocuments struct {
	To string `required:"" placeholder:"FOLDER" help:"Where to write; it is made if need be."`
	selectionFlags
}

func (exportDocuments) Help() string {
	return examples("A document's files are made once and stored, so these are the very bytes that were, or will be, sent.", "documents export --to march --month 2025-03")
}

func (c *exportDocuments) Run(a *app, service *jobs.Service) error {
	progress := a.newProgress()
	exported, err := service.Export(a.ctx, jobs.Selection(c.selectionFlags), c.To, progress.report)
	progress.clear()
	if err == nil || exported.Files > 0 {
		a.printf("Wrote %s of %s to %s.\n", jobs.Count(exported.Files, "file"), jobs.Count(exported.Documents, "document"), c.To)
	}
	return err
}

type receivedDocument struct {
	Number billing.Number `arg:"" help:"The document's number."`
	Date   billing.Date   `placeholder:"YYYY-MM-DD" help:"The day of receipt; the default is today."`
}

func (receivedDocument) Help() string {
	return examples("An email records this by itself. Use it for paper, or to correct the day.", "documents received 2025-000015 --date 2025-04-16")
}

func (c *receivedDocument) Run(a *app, service *jobs.Service) error {
	receipt, err := service.RecordReceipt(a.ctx, c.Number, c.Date)
	if err == nil {
		a.printf("%s was received on %s, and is due on %s.\n", receipt.Number, receipt.Date, receipt.Due)
	}
	return err
}
