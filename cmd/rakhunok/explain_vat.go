package main

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/jobs"
)

// anyNumber is that of an invoice, or of a tax document.
type anyNumber struct {
	invoice billing.Number
	tax     int
}

var taxNumberForm = regexp.MustCompile(`(?i)^(?:ПН|РК|vat)?[ №-]*0*([1-9][0-9]{0,6})$`)

// UnmarshalText takes 2025-000015, 12 or ПН-12.
func (n *anyNumber) UnmarshalText(text []byte) (err error) {
	if match := taxNumberForm.FindSubmatch(text); match != nil {
		n.tax, err = strconv.Atoi(string(match[1]))
		return err
	}
	return n.invoice.UnmarshalText(text)
}

var taxReasons = map[vat.Reason]string{vat.QuantityChanged: "102 quantity", vat.Returned: "103 return", vat.Restated: "104 restated"}

func (c *explainCommand) explainTax(a *app, service *jobs.Service) error {
	chain, err := service.TaxChain(a.ctx, c.Number.tax)
	if err != nil {
		return err
	}
	doc := chain[slices.IndexFunc(chain, func(d vat.Document) bool { return d.Number == c.Number.tax })]
	switch {
	case c.Hours:
		return &jobs.WrongCallError{Message: "a tax document has no hours; explain its month's final invoice instead"}
	case c.JSON:
		return printJSON(a.out, doc)
	}
	a.printTaxHeading(doc)
	a.printTaxLines(doc)
	if len(chain) > 1 {
		a.printf("\nThe tax invoice and its corrections\n")
		t := newTable("||>|")
		for _, other := range chain {
			t.add(other.Name(), other.Date.String(), other.Total().String(), other.Source.String())
		}
		t.print(a.out, "  ")
	}
	return nil
}

func (a *app) printTaxHeading(doc vat.Document) {
	a.printf("%s of %s\n", doc.Name(), doc.Date)
	t := newTable("|")
	status, state := "VAT number "+doc.Buyer.VATNumber, "a draft, which follows the facts until it is exported"
	if doc.Buyer.VATNumber == "" {
		status = "not a VAT payer"
	}
	if doc.Exported != 0 {
		state = fmt.Sprintf("frozen: exported on %s as %s", doc.Exported, doc.FileName())
	}
	t.add("Contract", fmt.Sprintf("%s, %s (%s), %s", doc.Contract, doc.Buyer.Name, doc.Buyer.Code, status))
	t.add("Because of", doc.Source.String())
	if doc.IsCorrection() {
		t.add("Corrects", doc.Corrects.String())
	}
	t.add("Register", fmt.Sprintf("by %s; the %s does", doc.Deadline, doc.Registrar().English))
	t.add("State", state)
	if remark := doc.Remark().English; remark != "" {
		t.add("Note", remark)
	}
	t.print(a.out, "  ")
}

func (a *app) printTaxLines(doc vat.Document) {
	a.printf("\n")
	t := newTable(">LINE|FOR|>QUANTITY|>PRICE|>NET|>VAT|WHAT|")
	for _, line := range doc.Lines {
		purpose, reason := "advance", ""
		if line.Month != 0 {
			purpose = line.Month.String()
		}
		if line.Reason != 0 {
			reason = fmt.Sprintf("%s, group %d", taxReasons[line.Reason], line.Group)
		}
		t.add(strconv.Itoa(line.Number), purpose, line.Quantity.String(), line.PriceText(), line.Net.String(), line.VAT.String(), line.Name(), reason)
	}
	net, tax := doc.Sums()
	t.add("", "Total", "", "", net.String(), tax.String(), doc.Total().String()+" with VAT")
	t.print(a.out, "  ")
	a.printf("\nVAT is a sixth of a line's sum, to the kopeck, and the quantity is its net / price. The piece that completes an invoice's line takes what is left of it.\n" +
		"Money pays for delivered months at their invoices' prices, and the rest is an advance at the planned or the latest price.\n")
}
