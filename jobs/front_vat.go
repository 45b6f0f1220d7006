package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/jobs/internal/tax"
)

// TaxSelection chooses tax documents. Its zero value chooses all.
type TaxSelection = tax.Selection

// TaxCase is a tax document that waits for a person.
type TaxCase = tax.Case

// TaxHandling names the cases that a person has dealt with.
type TaxHandling = tax.Handling

// TaxExport is what an export of tax documents wrote.
type TaxExport = tax.Exported

// TaxDocuments lists tax invoices and their corrections, by number.
func (s *Service) TaxDocuments(ctx context.Context, selection TaxSelection) ([]vat.Document, error) {
	return tax.List(ctx, s.env, selection)
}

// TaxChain returns a tax document's tax invoice with all its corrections, in order.
func (s *Service) TaxChain(ctx context.Context, number int) ([]vat.Document, error) {
	return tax.Chain(ctx, s.env, number)
}

// ExportTax freezes tax documents, and writes their files and a list into a folder.
func (s *Service) ExportTax(ctx context.Context, selection TaxSelection, folder string) (TaxExport, error) {
	return tax.Export(ctx, s.env, selection, folder)
}

// TaxCases lists the tax documents that are left to a person: of one contract or month, or all.
func (s *Service) TaxCases(ctx context.Context, id billing.ContractID, month billing.Month) ([]TaxCase, error) {
	return tax.Cases(ctx, s.env, id, month)
}

// HandleTaxCases records that a person has dealt with a month's cases, and returns them.
func (s *Service) HandleTaxCases(ctx context.Context, handling TaxHandling) ([]TaxCase, error) {
	return tax.Handle(ctx, s.env, handling)
}
