package jobs

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/sql"
)

// companyFigure starts the figure of a hold on a contract whose company has changed.
const companyFigure = "company "

// noteCompanyChanges keeps the earlier company of each contract that has documents and gets a new code.
func noteCompanyChanges(tx *sql.Tx, before billing.ContractIndex, changed []billing.Contract, warn func(string)) error {
	for i := range changed {
		contract := &changed[i]
		old, existed := before[billing.Fold(string(contract.ID))]
		if !existed || old.Consumer.Code == contract.Consumer.Code {
			continue
		}
		docs, err := tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{contract.ID}})
		if err != nil {
			return err
		}
		if len(docs) == 0 {
			continue
		}
		contract.Former = formerAfterChange(old, contract.Consumer.Code)
		if former, waits := unapprovedChange(*contract); waits {
			warn(fmt.Sprintf("contract %s has %s, the last for %s, and now has the company code %s; its next document waits for your approval",
				contract.ID, Count(len(docs), "document"), describeCompany(former.Party), contract.Consumer.Code))
		}
	}
	return nil
}

// formerAfterChange forgets a company that was never approved, since it can have no documents.
func formerAfterChange(old billing.Contract, code billing.TaxCode) []billing.FormerConsumer {
	former, waits := unapprovedChange(old)
	switch {
	case !waits:
		return append(slices.Clone(old.Former), billing.FormerConsumer{Party: old.Consumer})
	case former.Code == code:
		return old.Former[:len(old.Former)-1]
	}
	return old.Former
}

func unapprovedChange(contract billing.Contract) (billing.FormerConsumer, bool) {
	if len(contract.Former) == 0 {
		return billing.FormerConsumer{}, false
	}
	last := contract.Former[len(contract.Former)-1]
	return last, !last.Approved
}

func describeCompany(party billing.Party) string {
	return fmt.Sprintf("%s (%s)", party.Name, party.Code)
}

// companyHold returns the hold on the next document of a contract whose new company is not approved, or nil.
func companyHold(contract billing.Contract) error {
	former, waits := unapprovedChange(contract)
	if !waits {
		return nil
	}
	return &billing.Hold{Cause: billing.NeedsApproval, Figure: companyFigure + string(contract.Consumer.Code), Reason: fmt.Sprintf(
		"the contract's documents are for %s, and it now names %s. Approving passes its balance on too; if the number was reused by a slip, import the old code again",
		describeCompany(former.Party), describeCompany(contract.Consumer))}
}

// withApprovedCompany holds whatever work would issue for a contract under a companyHold.
func withApprovedCompany(work func(contractMonth) ([]billing.Document, error)) func(contractMonth) ([]billing.Document, error) {
	return func(c contractMonth) ([]billing.Document, error) {
		docs, err := work(c)
		if err != nil || len(docs) == 0 {
			return docs, err
		}
		return docs, companyHold(c.Contract)
	}
}

// approveCompany ends a companyHold for every month and job, and the earlier company's links to the contract's page.
func (s *Service) approveCompany(tx *sql.Tx, hold sql.Hold) error {
	code, isCompany := strings.CutPrefix(hold.Figure, companyFigure)
	if !isCompany {
		return nil
	}
	contract, err := findContract(tx, hold.Contract)
	if _, waits := unapprovedChange(contract); err != nil || !waits || string(contract.Consumer.Code) != code {
		return err
	}
	contract.Former[len(contract.Former)-1].Approved = true
	if _, err := tx.RevokeLinks(contract.ID, s.options.Now()); err != nil {
		return err
	}
	return tx.SaveContracts([]billing.Contract{contract})
}

// companies tells which company each of a contract's movements belongs to.
type companies struct {
	contract billing.Contract
	docs     []billing.Document // by number; none while the contract has had one company
}

// companiesOf also goes by seen, some of the contract's documents, since a change of company before format 6 left no other trace.
func companiesOf(tx *sql.Tx, contract billing.Contract, seen ...billing.Document) (companies, error) {
	ofAnother := func(doc billing.Document) bool { return doc.Consumer.Code != contract.Consumer.Code }
	if len(contract.Former) == 0 && !slices.ContainsFunc(seen, ofAnother) {
		return companies{contract: contract}, nil
	}
	docs, err := tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{contract.ID}})
	return companies{contract, docs}, err
}

func companiesOfAll(tx *sql.Tx, ids []billing.ContractID) (map[billing.ContractID]companies, error) {
	contracts, err := tx.Contracts(ids...)
	all := make(map[billing.ContractID]companies, len(contracts))
	for i := 0; err == nil && i < len(contracts); i++ {
		all[contracts[i].ID], err = companiesOf(tx, contracts[i])
	}
	return all, err
}

// withCode returns the latest details of one of the contract's companies.
func (c companies) withCode(code billing.TaxCode) (billing.Party, bool) {
	if code == c.contract.Consumer.Code {
		return c.contract.Consumer, true
	}
	for _, former := range slices.Backward(c.contract.Former) {
		if former.Code == code {
			return former.Party, true
		}
	}
	for _, doc := range slices.Backward(c.docs) {
		if doc.Consumer.Code == code {
			return doc.Consumer, true
		}
	}
	return c.contract.Consumer, false
}

// ofDocument returns the company of the document with a number, or else the present one.
func (c companies) ofDocument(ref string) billing.Party {
	code := c.contract.Consumer.Code
	if i := slices.IndexFunc(c.docs, func(d billing.Document) bool { return d.Number.String() == ref }); i >= 0 {
		code = c.docs[i].Consumer.Code
	}
	party, _ := c.withCode(code)
	return party
}

// on returns the company that the contract had on a day: each has it from its first document.
func (c companies) on(day billing.Date) billing.Party {
	code, seen := c.contract.Consumer.Code, map[billing.TaxCode]bool{}
	for i, doc := range c.docs {
		returns := seen[doc.Consumer.Code] && doc.Kind != billing.Correction
		if i == 0 || doc.Issued <= day && (returns || !seen[doc.Consumer.Code]) {
			code = doc.Consumer.Code
		}
		seen[doc.Consumer.Code] = true
	}
	party, _ := c.withCode(code)
	return party
}

func (c companies) of(m billing.Movement) billing.Party {
	if m.Kind.IsDocument() {
		return c.ofDocument(m.Ref)
	}
	if payer, known := c.withCode(m.Payer); known {
		return payer
	}
	return c.on(m.Date)
}

// labelled returns movements in which each document of a company other than reader's names that company.
func (c companies) labelled(movements []billing.Movement, reader billing.TaxCode) []billing.Movement {
	if len(c.docs) == 0 {
		return movements
	}
	movements = slices.Clone(movements)
	for i, m := range movements {
		if party := c.of(m); m.Kind.IsDocument() && party.Code != reader {
			movements[i].Text = describeCompany(party)
		}
	}
	return movements
}

// turnovers returns one for each company that has something to show, the present one last.
func (c companies) turnovers(movements []billing.Movement, vat map[string]billing.Money, days billing.Period) []billing.Turnover {
	codes := distinct(c.docs, func(d billing.Document) billing.TaxCode { return d.Consumer.Code })
	codes = append(slices.DeleteFunc(codes, func(code billing.TaxCode) bool { return code == c.contract.Consumer.Code }), c.contract.Consumer.Code)
	var turnovers []billing.Turnover
	for _, code := range codes {
		contract := c.contract
		contract.Consumer, _ = c.withCode(code)
		if t := billing.NewTurnover(contract, c.only(code, movements), vat, days); !t.Idle() {
			turnovers = append(turnovers, t)
		}
	}
	return turnovers
}

// only returns one company's movements.
func (c companies) only(code billing.TaxCode, movements []billing.Movement) []billing.Movement {
	if len(c.docs) == 0 {
		return movements
	}
	return slices.DeleteFunc(slices.Clone(movements), func(m billing.Movement) bool { return c.of(m).Code != code })
}

// shownOnPage returns the company that the contract's links are for: the earlier one, until the operator approves the new.
func shownOnPage(contract billing.Contract) billing.Party {
	if former, waits := unapprovedChange(contract); waits {
		return former.Party
	}
	return contract.Consumer
}

// earlierThrough returns the last month that was settled with a company other than code's, or zero.
func (c companies) earlierThrough(code billing.TaxCode) (last billing.Month) {
	for _, doc := range c.docs {
		if doc.Settles() && doc.Consumer.Code != code {
			last = max(last, doc.Month)
		}
	}
	return last
}
