// Package papers renders documents as the files that consumers get, in Ukrainian.
package papers

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	_ "image/jpeg" // for logos
	_ "image/png"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/rules/mix"
	"rakhunok/internal/text/uk"
	"rakhunok/internal/whole"
	"rakhunok/notify/internal/pdf"
)

// File is a rendered file: Shared and then Own. Shared is the same in most files, so a store can keep it once.
type File struct {
	Name        string
	Shared, Own []byte
}

// Bytes returns the whole file.
func (f File) Bytes() []byte { return slices.Concat(f.Shared, f.Own) }

// Save writes the file to path, whole or not at all.
func (f File) Save(path string) error { return whole.Write(path, f.Shared, f.Own) }

// Options are what documents print beside their own content.
type Options struct {
	Logo       []byte // PNG or JPEG
	Complaints string // where to complain; the default is the supplier's own contacts
	// Emergency holds the number for electrical emergencies by distribution operator, and for any other under "".
	Emergency map[string]string
	// Least is the smallest sum that an invoice asks for.
	Least    billing.Money
	Mix      mix.Years
	Calendar billing.Calendar
}

// Renderer makes files. It is safe for concurrent use.
type Renderer struct {
	options Options
	logo    *pdf.Image
	stamp   string // heads each PDF of a cancelled document
}

// NewRenderer prepares the logo once.
func NewRenderer(options Options) (*Renderer, error) {
	const mostPixels = 40_000_000
	r := &Renderer{options: options}
	if options.Logo == nil {
		return r, nil
	}
	size, _, err := image.DecodeConfig(bytes.NewReader(options.Logo))
	if err != nil || size.Width*size.Height > mostPixels || size.Width*size.Height == 0 {
		return nil, errors.New("the logo must be a PNG or JPEG picture of at most 40 megapixels")
	}
	logo, _, err := image.Decode(bytes.NewReader(options.Logo))
	if err != nil {
		return nil, fmt.Errorf("the logo is damaged (%w); save it again", err)
	}
	r.logo = pdf.NewImage(logo, 3*logoWidth, 3*logoHeight)
	return r, nil
}

// Part is one of a document's files.
type Part string

// The parts.
const (
	Invoice        Part = "invoice.pdf"
	Act            Part = "act.pdf"
	Reconciliation Part = "reconciliation.pdf"
	Annex          Part = "annex.xlsx"
)

// PartsOf lists the files that a document has, the invoice first. A purchase has an act in its place.
func PartsOf(doc billing.Document) []Part {
	var parts []Part
	switch side := doc.Side(); {
	case side == billing.SanctionsSide || doc.Kind == billing.Planned:
		return []Part{Invoice}
	case side == billing.ServiceSide:
		return []Part{Invoice, Act}
	case side == billing.FineSide:
		parts = []Part{Invoice}
	case side == billing.PurchaseSide:
		parts = []Part{Act}
	default:
		parts = []Part{Invoice, Act, Reconciliation}
	}
	if slices.ContainsFunc(doc.Lines, func(line billing.Line) bool { return line.Hourly || line.IsCharge() }) {
		return append(parts, Annex)
	}
	return parts
}

// NameOf returns the name of a document's file.
func NameOf(number billing.Number, part Part) string { return number.String() + "-" + string(part) }

// Render returns a document's files. Load the document's hours first, and pass its contract's whole history as movements.
func (r *Renderer) Render(doc billing.Document, movements []billing.Movement) ([]File, error) {
	return r.RenderFrom(doc, books.NewLead(movements), Standing{})
}

// RenderCancelled returns a cancelled document's files, marked as such and asking for nothing.
func (r *Renderer) RenderCancelled(doc billing.Document, movements []billing.Movement, standing Standing) ([]File, error) {
	marked := *r
	marked.stamp = fmt.Sprintf("СКАСОВАНО %s. Документ не діє, не сплачуйте за ним.", uk.Date(doc.Cancelled))
	if i := slices.IndexFunc(movements, func(m billing.Movement) bool { return m.Replaces == doc.Number }); i >= 0 {
		marked.stamp += " Його замінює документ № " + movements[i].Ref + "."
	}
	return marked.RenderFrom(doc, books.NewLead(movements), standing)
}

// RenderFrom is Render for one of several documents that share a lead, with its contract's standing.
func (r *Renderer) RenderFrom(doc billing.Document, lead books.Lead, standing Standing) ([]File, error) {
	parts := PartsOf(doc)
	var sheets []billing.Worksheet
	var err error
	if slices.Contains(parts, Annex) {
		sheets, err = doc.Worksheets()
	}
	files := make([]File, len(parts))
	for i := 0; err == nil && i < len(parts); i++ {
		switch parts[i] {
		case Invoice:
			files[i], err = r.invoice(doc, lead, standing, sheets)
		case Act:
			files[i], err = r.act(doc)
		case Reconciliation:
			files[i], err = r.ReconciliationOf(books.AtIssue(doc, lead))
		case Annex:
			files[i], err = annex(doc, sheets)
		}
		files[i].Name = NameOf(doc.Number, parts[i])
	}
	if err != nil {
		return nil, fmt.Errorf("render %s: %w", doc.Number, err)
	}
	return files, nil
}

func (r *Renderer) bill(doc billing.Document, lead books.Lead) billing.Bill {
	rules := billing.DemandRules{Least: r.options.Least}
	if doc.Kind == billing.Sanctions {
		rules.Excess = doc.Claim.Excess()
	}
	bill := lead.Bill(doc.Summary, rules)
	if doc.Side() == billing.FineSide || doc.Side() == billing.ServiceSide { // it does not know which sanctions are undue
		bill.OtherOverdue = billing.Money{}
	}
	return bill
}
