package intake

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

// warnOfLetters tells of the emails that may have gone out on an import's word, and that no undo takes back.
func (u *undoing) warnOfLetters(record journal.Import, parts []journal.Part) error {
	changed, readdressed, hasRates := map[billing.ContractID]bool{}, map[billing.ContractID]bool{}, false
	for _, part := range parts {
		hasRates = hasRates || slices.ContainsFunc(part.Rates, func(r billing.Rate) bool { return r.Name.IsTariff() })
		for _, c := range part.Contracts {
			if c.Before != nil {
				changed[c.ID] = !slices.EqualFunc(c.Before.Contract.Terms, c.After.Contract.Terms, billing.Terms.Equal)
				readdressed[c.ID] = !slices.Equal(c.Before.Contract.Consumer.Emails, c.After.Contract.Consumer.Emails)
			}
		}
	}
	if !hasRates && len(changed) == 0 {
		return nil
	}
	changes, changesErr := u.tx.MailedFrom(billing.ChangeNotice, record.At)
	changes = slices.DeleteFunc(changes, func(n sql.Notice) bool { return !hasRates && !changed[n.Contract] })
	if told := lists.Distinct(changes, func(n sql.Notice) billing.ContractID { return n.Contract }); len(told) > 0 {
		u.warnf("contracts that were told of a change since this import: %d, such as %s; if it was this one's, write to them that it is withdrawn", len(told), told[0])
	}
	docs, docsErr := u.tx.MailedFrom(billing.DocumentNotice, record.At)
	for _, n := range docs {
		if readdressed[n.Contract] {
			u.warnf("%s of contract %s went to an address that this import gave; `rakhunok notices resend %[1]s` sends it to the right one", n.Ref, n.Contract)
		}
	}
	return cmp.Or(changesErr, docsErr)
}
