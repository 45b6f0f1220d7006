package companies

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

// History tells which company each of a contract's movements belongs to.
type History struct {
	Contract billing.Contract
	docs     []billing.Document // by number; none while the contract has had one company
}

// Of also goes by seen, some of the contract's documents, since a change of company before format 6 left no other trace.
func Of(tx *sql.Tx, contract billing.Contract, seen ...billing.Document) (History, error) {
	ofAnother := func(doc billing.Document) bool { return doc.Consumer.Code != contract.Consumer.Code }
	if len(contract.Former) == 0 && !slices.ContainsFunc(seen, ofAnother) {
		return History{Contract: contract}, nil
	}
	docs, err := tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{contract.ID}})
	return History{contract, docs}, err
}

// OfAll is Of for several contracts.
func OfAll(tx *sql.Tx, ids []billing.ContractID) (map[billing.ContractID]History, error) {
	contracts, err := tx.Contracts(ids...)
	all := make(map[billing.ContractID]History, len(contracts))
	for i := 0; err == nil && i < len(contracts); i++ {
		all[contracts[i].ID], err = Of(tx, contracts[i])
	}
	return all, err
}

// Codes returns the contract's companies, the present one last, or none while it has had only one.
func (h History) Codes() (codes []billing.TaxCode) {
	if len(h.docs) == 0 {
		return nil
	}
	for _, company := range h.Heading().Companies {
		codes = append(codes, company.Code)
	}
	return codes
}

// Party returns the latest details of one of the contract's companies, or else those of the present one.
func (h History) Party(code billing.TaxCode) billing.Party {
	party, _ := h.withCode(code)
	return party
}

// withCode returns the latest details of one of the contract's companies.
func (h History) withCode(code billing.TaxCode) (billing.Party, bool) {
	if code.Is(h.Contract.Consumer.Code) {
		return h.Contract.Consumer, true
	}
	for _, former := range slices.Backward(h.Contract.Former) {
		if former.Code.Is(code) {
			return former.Party, true
		}
	}
	for _, doc := range slices.Backward(h.docs) {
		if doc.Consumer.Code.Is(code) {
			return doc.Consumer, true
		}
	}
	return h.Contract.Consumer, false
}

// OfDocument returns the company of the document with a number, or else the present one.
func (h History) OfDocument(ref string) billing.Party {
	code := h.Contract.Consumer.Code
	if i := slices.IndexFunc(h.docs, func(d billing.Document) bool { return d.Number.String() == ref }); i >= 0 {
		code = h.docs[i].Consumer.Code
	}
	return h.Party(code)
}

// On returns the company that the contract had on a day: each has it from its first document.
func (h History) On(day billing.Date) billing.Party {
	code, seen := h.Contract.Consumer.Code, map[billing.TaxCode]bool{}
	for i, doc := range h.docs {
		returns := seen[doc.Consumer.Code] && doc.Kind != billing.Correction && doc.Kind != billing.Sanctions && !doc.BesideSale()
		if i == 0 || doc.Issued <= day && (returns || !seen[doc.Consumer.Code]) {
			code = doc.Consumer.Code
		}
		seen[doc.Consumer.Code] = true
	}
	return h.Party(code)
}

// of gives a payment to its payer, then to the company whose invoice it names, and then to the company of its day.
func (h History) of(m billing.Movement) billing.Party {
	if m.Kind.IsDocument() {
		return h.OfDocument(m.Ref)
	}
	payer, known := h.withCode(m.Payer)
	if m.Pooled && payer.Code != m.Payer { // closed months went by the code as it was written
		known = false
	}
	named := slices.IndexFunc(h.docs, func(d billing.Document) bool { return !m.Pooled && slices.Contains(m.Pays, d.Number) })
	switch {
	case slices.ContainsFunc(h.docs, func(d billing.Document) bool { return d.Consumer.Code == m.PaidFor && d.Cancelled == 0 }):
		return h.Party(m.PaidFor)
	case known:
		return payer
	case named >= 0:
		return h.Party(h.docs[named].Consumer.Code)
	case m.Agreement != nil && len(m.Agreement.Debts) > 0:
		return h.OfDocument(m.Agreement.Debts[0])
	}
	return h.On(m.Date)
}

// Labelled names each movement's company, where the contract has had several.
func (h History) Labelled(movements []billing.Movement) []billing.Movement {
	if len(h.docs) == 0 {
		return movements
	}
	labelled := make([]billing.Movement, 0, len(movements))
	for _, m := range movements {
		m.Company, m.Replaced = h.of(m).Code, h.Labelled(m.Replaced)
		labelled = append(labelled, h.shared(m)...)
	}
	return labelled
}

// shared gives another company the part of a payment that is for its invoices, so that both companies' books agree with their items.
func (h History) shared(m billing.Movement) (parts []billing.Movement) {
	for _, doc := range h.docs {
		isOthers := doc.Consumer.Code != m.Company && doc.Cancelled == 0 && doc.Charge.Sign() > 0
		if m.Pooled || !isOthers || !slices.Contains(m.Pays, doc.Number) || m.Amount.IsZero() {
			continue
		}
		if len(parts) == 0 || parts[len(parts)-1].Company != doc.Consumer.Code {
			empty := m
			empty.Company, empty.Amount, empty.Pays, empty.Aims = doc.Consumer.Code, billing.Money{}, nil, nil
			parts = append(parts, empty)
		}
		most := doc.Charge
		m.Aims = slices.DeleteFunc(slices.Clone(m.Aims), func(aim billing.Aim) bool {
			if aim.Ref == doc.Number.String() && !aim.Amount.IsZero() {
				most = aim.Amount
			}
			return aim.Ref == doc.Number.String()
		})
		part, sum := &parts[len(parts)-1], billing.Kopecks(max(m.Amount.Kopecks(), -most.Kopecks()))
		part.Amount, part.Pays = part.Amount.Add(sum), append(part.Pays, doc.Number)
		m.Amount, m.Pays = m.Amount.Sub(sum), slices.DeleteFunc(slices.Clone(m.Pays), func(n billing.Number) bool { return n == doc.Number })
	}
	if len(parts) > 0 && m.Amount.IsZero() {
		return parts
	}
	return append(parts, m)
}

// Described adds the company's name to each document that was issued to another company than the reader.
func (h History) Described(movements []billing.Movement, reader billing.TaxCode) []billing.Movement {
	movements = h.Labelled(movements)
	for i, m := range movements {
		if m.Kind.IsDocument() && m.Company != "" && m.Company != reader {
			movements[i].Text = describeCompany(h.of(m))
		}
	}
	return movements
}

// Heading lists the contract's companies for its books.
func (h History) Heading() books.Heading {
	heading := books.Heading{ContractDate: h.Contract.Concluded}
	var codes []billing.TaxCode
	for _, doc := range h.docs {
		codes = append(codes, doc.Consumer.Code)
		code, last := h.On(doc.Issued).Code, len(heading.Successions)-1
		if last < 0 {
			heading.Successions = []books.Succession{{Company: doc.Consumer.Code}}
		} else if heading.Successions[last].Company != code {
			heading.Successions = append(heading.Successions, books.Succession{From: max(firstDayBilled(doc), heading.Successions[last].From), Company: code})
		}
	}
	for _, code := range lists.Distinct(append(codes, h.Contract.Codes()...), func(code billing.TaxCode) billing.TaxCode { return code }) {
		if party, _ := h.withCode(code); code != h.Contract.Consumer.Code {
			heading.Companies = append(heading.Companies, party)
		}
	}
	heading.Companies = append(heading.Companies, h.Contract.Consumer)
	return heading
}

// firstDayBilled is where a company's books begin: a month's act is its own, though it is issued in the next.
func firstDayBilled(doc billing.Document) billing.Date {
	if doc.Account == billing.EnergyAccount {
		return doc.Days.From
	}
	return doc.Issued
}

// Only returns one company's movements.
func (h History) Only(code billing.TaxCode, movements []billing.Movement) []billing.Movement {
	if len(h.docs) == 0 {
		return movements
	}
	return slices.DeleteFunc(h.Labelled(movements), func(m billing.Movement) bool { return m.Company != code })
}

// EarlierThrough returns the last month that was settled with any company but the one with this code, or zero.
func (h History) EarlierThrough(code billing.TaxCode) (last billing.Month) {
	for _, doc := range h.docs {
		if doc.Settles() && doc.Consumer.Code != code {
			last = max(last, doc.Month)
		}
	}
	return last
}

// EarlierNames returns the company of each document that is not the present company's of its contract.
func EarlierNames(tx *sql.Tx) (map[billing.Number]string, error) {
	ids, err := tx.ChangedHands()
	if err != nil {
		return nil, err
	}
	histories, err := OfAll(tx, ids)
	names := map[billing.Number]string{}
	for _, h := range histories {
		for _, doc := range h.docs {
			if doc.Consumer.Code != h.Contract.Consumer.Code {
				names[doc.Number] = h.Party(doc.Consumer.Code).Name
			}
		}
	}
	return names, err
}
