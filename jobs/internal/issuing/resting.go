package issuing

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// RestingOn says what rests on a document that stands, and what cancelling it would do to each.
func RestingOn(env *work.Env, tx *sql.Tx, doc billing.Summary) (lines []message.Text, err error) {
	ids, ref := []billing.ContractID{doc.Contract}, doc.Number.String()
	positions, positionsErr := receivables.Load(env, tx, ids, env.Today(), receivables.WholeHistory)
	later, laterErr := restingDocuments(tx, doc)
	taxed, taxedErr := tx.TaxDocuments(sql.TaxFilter{Contracts: ids})
	sanctions, sanctionsErr := tx.Documents(sql.DocumentFilter{Contracts: ids, Kinds: []billing.Kind{billing.Sanctions}, After: doc.Number})
	if err := cmp.Or(positionsErr, laterErr, taxedErr, sanctionsErr); err != nil || doc.Cancelled != 0 {
		return nil, err
	}
	say := func(line message.Text) { lines = append(lines, line) }
	for _, other := range later {
		say(mustGoFirst(other, doc))
	}
	p := positions[doc.Contract]
	covers := p.Covers()
	for _, cover := range covers.Standings[ref].PaidBy {
		if company := p.Owners.OfDocument(ref); company.Code != p.Contract.Consumer.Code && (doc.Kind == billing.Planned || doc.Kind == billing.Final) {
			say(message.New("%s of %s has paid %s UAH of it; that stays with %s, while a replacement is for the present company", cover.Ref, cover.Date, cover.Amount, company.Name))
			continue
		}
		say(message.New("%s of %s has paid %s UAH of it; a replacement inherits that, and without one it pays other debts", cover.Ref, cover.Date, cover.Amount))
	}
	if accrued := accruedOn(ref, p.Accrual.Debts); !accrued.IsZero() {
		say(message.New("its delay has accrued %s UAH of sanctions; they lapse, since a replacement has a due date of its own", accrued))
	}
	for _, cover := range covers.Paid[ref] {
		say(message.New("it has paid %s UAH of %s, which is asked for anew, with a new date, unless a replacement pays it", cover.Amount, cover.Ref))
	}
	for _, id := range agreementsOn(p.Items().Named(ref)) {
		say(message.New("agreement %s defers it; a replacement inherits the agreement", id))
	}
	if invoice, sum := lastSanctionsOn(ref, sanctions); !sum.IsZero() {
		say(message.New("%s counts %s UAH of sanctions for its delay; they become undue, and are to be credited", invoice, sum))
	}
	for _, tax := range taxed {
		if tax.Exported != 0 && tax.Source.Ref == ref {
			say(message.New("tax document %d is exported for it, and is corrected unless a replacement has the same figures", tax.Number))
		}
	}
	return lines, nil
}

// restingDocuments returns those that were worked out from a document and stand, the newest first.
func restingDocuments(tx *sql.Tx, doc billing.Summary) ([]billing.Summary, error) {
	later, laterErr := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{doc.Contract}, After: doc.Number})
	histories, historiesErr := companies.OfAll(tx, []billing.ContractID{doc.Contract})
	companyOf := func(d billing.Summary) billing.TaxCode {
		return histories[doc.Contract].OfDocument(d.Number.String()).Code
	}
	slices.Reverse(later)
	return slices.DeleteFunc(later, func(other billing.Summary) bool {
		return other.Cancelled != 0 || !work.RestsOn(other, doc) || doc.Side() == billing.SanctionsSide && companyOf(other) != companyOf(doc)
	}), cmp.Or(laterErr, historiesErr)
}

func mustGoFirst(later, doc billing.Summary) message.Text {
	return message.New("%s was worked out from %s; cancel %[1]s first", later.Number, doc.Number)
}

func agreementsOn(items billing.Items) (ids []billing.AgreementID) {
	for _, item := range items {
		if item.Agreement != 0 && !slices.Contains(ids, item.Agreement) {
			ids = append(ids, item.Agreement)
		}
	}
	return ids
}

// lastSanctionsOn returns the newest of the invoices that stands and sets a debt's sanctions out, and their sum there.
func lastSanctionsOn(ref string, invoices []billing.Document) (number billing.Number, sum billing.Money) {
	for _, invoice := range slices.Backward(invoices) {
		if sum = accruedOn(ref, invoice.Claim.Debts); !sum.IsZero() && invoice.Cancelled == 0 {
			return invoice.Number, sum
		}
	}
	return number, billing.Money{}
}

func accruedOn(ref string, debts []billing.DebtAccrual) (sum billing.Money) {
	for _, debt := range debts {
		if debt.Ref == ref {
			sum = sum.Add(debt.Accrued.Sum())
		}
	}
	return sum
}
