package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// Movements returns the contracts' documents, payments, entries and agreements dated after a day, in no order.
func (tx MoneyTx) Movements(ids []billing.ContractID, after billing.Date) (map[billing.ContractID][]billing.Movement, error) {
	return tx.movements(ids, after, ` AND issued > ?`, "")
}

// GeneralMovements returns at least those of the contracts' movements that are on the general account, in no order.
func (tx MoneyTx) GeneralMovements(ids []billing.ContractID) (map[billing.ContractID][]billing.Movement, error) {
	// The months open the index that has the kind, which spares reading the other documents' rows.
	return tx.movements(ids, 0, ` AND month > '' AND `+unindexedKind+` IN ('sanctions', 'fine', 'service', 'correction') AND issued || '' > ?`, ` AND account = 'general'`)
}

// movements takes conditions on documents, with a parameter for after, and on payments.
func (tx MoneyTx) movements(ids []billing.ContractID, after billing.Date, ofDocuments, ofPayments string) (map[billing.ContractID][]billing.Movement, error) {
	movements, err := tx.billedMovements(ids, after, ofDocuments)
	if err != nil {
		return nil, err
	}
	add := func(m billing.Movement) { movements[m.Contract] = append(movements[m.Contract], m) }
	type paid struct {
		paymentPart
		pooled  bool
		paidFor billing.TaxCode
	}
	parts, err := listFor(tx.conn, func(p *paid) row {
		return append(row{&p.payment.ID, &p.payment.Date, &p.payment.Purpose, &p.payment.Payer, &p.payment.Time, &p.pooled, &p.paidFor}, intoAllocation(&p.Allocation)...)
	}, `SELECT id, a.day, purpose, payer, clock, pooled, paid_for, contract, account, a.amount, invoices, aims FROM allocations a JOIN payments ON id = payment
		WHERE contract IN (?) AND a.day > ?`+ofPayments+` ORDER BY id`, ids, after)
	if err != nil {
		return nil, err
	}
	for _, part := range parts {
		m := part.payment.Movement(part.Allocation)
		m.Pooled, m.PaidFor = part.pooled, part.paidFor
		add(m)
	}
	for chunk := range slices.Chunk(ids, mostInList) {
		if err := tx.eachEntered(chunk, after, add); err != nil {
			return nil, err
		}
	}
	agreements, err := listFor(tx.conn, intoAgreement, `SELECT `+agreementColumns+` FROM agreements WHERE contract IN (?) AND day > ?`, ids, after)
	for _, agreement := range agreements {
		add(agreement.Movement())
	}
	return movements, err
}

// billed is what the ledger needs of a document.
type billed struct {
	billing.Summary
	sanctions billing.Accrued
	offer     billing.OfferName
	replaces  billing.Number
	pooled    bool
}

const billedColumns = summaryColumns + `, sanctions, offer, COALESCE(replaces, ''), company = ''`

func intoBilled(b *billed) row {
	return append(intoSummary(&b.Summary), asJSON{&b.sanctions}, &b.offer, &b.replaces, &b.pooled)
}

func (b billed) inherits() bool { return b.replaces != (billing.Number{}) && !b.pooled }

func (tx MoneyTx) billedMovements(ids []billing.ContractID, after billing.Date, condition string) (map[billing.ContractID][]billing.Movement, error) {
	docs, err := listFor(tx.conn, intoBilled, `SELECT `+billedColumns+fromDocuments+` WHERE contract IN (?)`+condition, ids, after)
	if err != nil {
		return nil, err
	}
	docs = slices.DeleteFunc(docs, func(doc billed) bool { return doc.NeverStood() })
	var prepaying, inheriting []billing.ContractID
	counts := map[billing.ContractID]int{}
	for _, doc := range docs {
		if counts[doc.Contract]++; doc.Kind == billing.Planned {
			prepaying = append(prepaying, doc.Contract)
		}
		if doc.inherits() {
			inheriting = append(inheriting, doc.Contract)
		}
	}
	supplied, suppliedErr := tx.suppliedDays(slices.Compact(prepaying))
	receipts, receiptsErr := tx.MovingReceipts(ids)
	cancelled, cancelledErr := tx.cancelledOf(slices.Compact(inheriting))
	if err := cmp.Or(suppliedErr, receiptsErr, cancelledErr); err != nil {
		return nil, err
	}
	movements := make(map[billing.ContractID][]billing.Movement, len(counts))
	for id, count := range counts { // movements are large, so room for payments spares copying them
		movements[id] = make([]billing.Movement, 0, count+count/2+1)
	}
	for _, doc := range docs {
		doc.Due = max(doc.Due, receipts[doc.Number].Due)
		m := doc.Movement(doc.sanctions)
		m.Terms, m.Lapsed = doc.offer, doc.Kind == billing.Planned && doc.Days.Intersect(supplied[doc.Contract]) != doc.Days
		m.Pooled, m.Replaces = doc.pooled, doc.replaces
		if doc.inherits() {
			m.Replaced = forerunners(doc, cancelled)
		}
		movements[m.Contract] = append(movements[m.Contract], m)
	}
	return movements, nil
}

func (tx MoneyTx) cancelledOf(ids []billing.ContractID) (map[billing.Number]billed, error) {
	docs, err := listFor(tx.conn, intoBilled, `SELECT `+billedColumns+fromDocuments+` WHERE contract IN (?) AND c.number IS NOT NULL`, ids)
	cancelled := make(map[billing.Number]billed, len(docs))
	for _, doc := range docs {
		cancelled[doc.Number] = doc
	}
	return cancelled, err
}

// forerunners returns those that a document has inherited from, the oldest first. A purchase that moved to another account has none.
func forerunners(doc billed, cancelled map[billing.Number]billed) (all []billing.Movement) {
	for heir := doc; heir.inherits() && cancelled[heir.replaces].Netted == doc.Netted; {
		if heir = cancelled[heir.replaces]; heir.Kind != "" && !heir.NeverStood() {
			m := heir.Movement(billing.Accrued{})
			m.Pooled = heir.pooled
			all = append(all, m)
		}
	}
	slices.Reverse(all)
	return all
}

func (tx MoneyTx) eachEntered(ids []billing.ContractID, after billing.Date, visit func(billing.Movement)) error {
	stored, err := tx.storedEntries(EntryFilter{Contracts: ids, After: after})
	if err != nil {
		return err
	}
	var prepaying []billing.ContractID
	for _, entry := range stored {
		if entry.Prepays != 0 {
			prepaying = append(prepaying, entry.Contract)
		}
	}
	supplied, suppliedErr := tx.suppliedDays(prepaying)
	offers, err := tx.inputs().entryOffers(stored)
	for _, entry := range stored {
		for _, m := range entry.Movements() {
			m.Lapsed = m.IsPrepayment() && !supplied[m.Contract].Overlaps(m.Month.Days())
			m.Terms, m.Pooled = offers[entry.ID], entry.pooled
			visit(m)
		}
	}
	return cmp.Or(suppliedErr, err)
}

func (tx MoneyTx) suppliedDays(ids []billing.ContractID) (map[billing.ContractID]billing.Period, error) {
	contracts, err := listFor(tx.conn, func(c *billing.Contract) row { return row{&c.ID, &c.Term.From, &c.Term.To, &c.Prolong} },
		`SELECT id, first_day, last_day, prolong FROM contracts WHERE id IN (?)`, ids)
	days := make(map[billing.ContractID]billing.Period, len(contracts))
	for _, contract := range contracts {
		days[contract.ID] = contract.Supplied()
	}
	return days, err
}
