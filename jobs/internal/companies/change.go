package companies

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// companyFigure starts the figure of a hold on a contract whose company has changed.
const companyFigure = "company "

// NoteChanges keeps the earlier company of each contract that has documents and gets a new code.
// One without documents is the new company's at once, so its links end.
func NoteChanges(env *work.Env, tx *sql.Tx, before billing.ContractIndex, changed []billing.Contract, warn func(message.Text)) error {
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
			if _, err := tx.RevokeLinks(contract.ID, env.Now()); err != nil {
				return err
			}
			continue
		}
		if !slices.Contains(old.Codes(), contract.Consumer.Code) { // or the import would reopen what the newcomer has paid for others
			if err := tx.KeepPaidFor(contract.ID, contract.Consumer.Code, ShownOnPage(old).Code); err != nil {
				return err
			}
		}
		contract.Former = formerAfterChange(old, contract.Consumer.Code)
		if former, waits := unapprovedChange(*contract); waits {
			warn(message.New("contract %s has %s, the last for %s, and now has the company code %s; its next document waits for your approval",
				contract.ID, message.Count(len(docs), "document"), describeCompany(former.Party), contract.Consumer.Code))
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

// Hold returns the hold on the next document of a contract whose new company is not approved, or nil.
func Hold(contract billing.Contract) error {
	former, waits := unapprovedChange(contract)
	if !waits {
		return nil
	}
	return needsApproval(companyFigure+string(contract.Consumer.Code), message.New(
		"the contract's documents are for %s, and it now names %s. Each keeps its own debts and money, so first cancel or reverse any planned invoice that the new one is to pay; "+
			"if the number was reused by a slip, import the old code again",
		describeCompany(former.Party), describeCompany(contract.Consumer)))
}

// HoldOnFinal returns the hold on a month that has another company's documents, or nil. approved are the month's approved figures.
// A reissue may mend a wrong code, and a successor may take over prepayments. Otherwise one company would pay for the other's energy.
func (h History) HoldOnFinal(month []billing.Summary, brought []billing.Entry, approved []string) error {
	figure := companyFigure + string(h.Contract.Consumer.Code)
	if _, waits := unapprovedChange(h.Contract); waits || slices.Contains(approved, figure) { // Hold asks for the same figure
		return nil
	}
	companyOf := func(doc billing.Summary) billing.Party { return h.OfDocument(doc.Number.String()) }
	isOwn := func(doc billing.Summary) bool { return companyOf(doc).Code == h.Contract.Consumer.Code }
	finals := slices.DeleteFunc(slices.Clone(month), func(doc billing.Summary) bool { return doc.Kind != billing.Final })
	planned := slices.IndexFunc(month, func(doc billing.Summary) bool {
		return doc.Kind == billing.Planned && doc.Cancelled == 0 && !isOwn(doc)
	})
	switch {
	case len(finals) > 0 && !slices.ContainsFunc(finals, isOwn):
		return needsApproval(figure, message.New(
			"the cancelled %s was for %s, and its replacement would be for %s; approve only if that company consumed the month's energy",
			finals[0].Number, describeCompany(companyOf(finals[0])), describeCompany(h.Contract.Consumer)))
	case len(finals) == 0 && planned >= 0:
		return needsApproval(figure, message.New(
			"the planned invoice %s is for %s, and the final one would be for %s; cancel the month's planned invoices, or approve only if the new company has taken them over",
			month[planned].Number, describeCompany(companyOf(month[planned])), describeCompany(h.Contract.Consumer)))
	}
	for _, e := range brought {
		if company := h.of(e.Movements()[0]); len(finals) == 0 && company.Code != h.Contract.Consumer.Code {
			return needsApproval(figure, message.New(
				"the old system's planned invoice %s is for %s, and the final one would be for %s; reverse it, or approve only if the new company has taken it over",
				e.ID, describeCompany(company), describeCompany(h.Contract.Consumer)))
		}
	}
	return nil
}

// Approve ends a Hold for every month and job, and the earlier company's links to the contract's page.
func Approve(env *work.Env, tx *sql.Tx, hold sql.Hold) error {
	code, isCompany := strings.CutPrefix(hold.Figure, companyFigure)
	if !isCompany {
		return nil
	}
	contract, err := work.FindContract(tx, hold.Contract)
	if _, waits := unapprovedChange(contract); err != nil || !waits || string(contract.Consumer.Code) != code {
		return err
	}
	contract.Former[len(contract.Former)-1].Approved = true
	if _, err := tx.RevokeLinks(contract.ID, env.Now()); err != nil {
		return err
	}
	return tx.SaveContracts([]billing.Contract{contract})
}

// ShownOnPage returns the company that the contract's links are for: the earlier one, until the operator approves the new.
func ShownOnPage(contract billing.Contract) billing.Party {
	if former, waits := unapprovedChange(contract); waits {
		return former.Party
	}
	return contract.Consumer
}

func needsApproval(figure string, reason message.Text) error {
	return billing.NewHold(billing.NeedsApproval, reason).WithFigure(figure)
}
