package jobs

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Entered is a stored entry, and the credit of invoiced sanctions that a waiver may bring.
type Entered struct {
	Entry  billing.Entry
	Credit *billing.Summary
}

// Enter stores an operator's entry under dating's day.
func (s *Service) Enter(ctx context.Context, entry billing.Entry, dating Dating) (Entered, error) {
	if err := needReason(entry.Reason); err != nil {
		return Entered{}, err
	}
	r, err := s.newRun(ctx, RunOptions{Dating: dating, Contract: entry.Contract})
	if err != nil {
		return Entered{}, err
	}
	entry.Contract, entry.Date = r.Contract, r.day
	if entry.Kind == billing.ManualCharge && entry.Due == 0 {
		entry.Due = s.settings.Calendar.AddWorkingDays(entry.Date, s.settings.Sanctions.DueWorkingDays)
	}
	return write(ctx, s.store, func(tx *sql.Tx) (Entered, error) {
		before, err := s.positionOf(tx, entry.Contract, entry.Date)
		if err != nil {
			return Entered{}, err
		}
		if err := entry.Check(before.balance()); err != nil {
			return Entered{}, wrongCallf("%s", err)
		}
		if err := s.checkAgainstLater(tx, entry); err != nil {
			return Entered{}, err
		}
		entered := Entered{}
		if entered.Entry, err = s.addEntry(tx, entry); err != nil || entry.Kind != billing.Waiver {
			return entered, err
		}
		after, err := s.positionOf(tx, entry.Contract, entry.Date)
		if excess := func(p position) billing.Money { return p.claim().Excess().Of(entry.Sanction) }; err == nil && excess(after).Cmp(excess(before)) > 0 {
			entered.Credit, err = r.creditExcess(tx, after, entry.Reason)
		}
		return entered, err
	})
}

// checkAgainstLater keeps a backdated entry from taking what a later one of its kind has taken already.
func (s *Service) checkAgainstLater(tx *sql.Tx, entry billing.Entry) error {
	later, err := tx.Entries(sql.EntryFilter{Contracts: []billing.ContractID{entry.Contract}, After: entry.Date})
	for _, other := range later {
		if other.Reversed != 0 || other.Account != entry.Account || !slices.Contains([]billing.EntryKind{billing.Refund, billing.AdvanceRelease, billing.Waiver}, other.Kind) {
			continue
		}
		then, err := s.positionOf(tx, entry.Contract, other.Date)
		if err != nil {
			return err
		}
		if entry.Date = other.Date; entry.Check(then.balance()) != nil {
			return wrongCallf("after %s, %s", other.ID, entry.Check(then.balance()))
		}
	}
	return err
}

// addEntries stores entries with the offers that their sanctions follow, and returns the payments that this moves.
func (s *Service) addEntries(tx *sql.Tx, entries []billing.Entry) ([]move, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	offers, err := s.offers()
	if err != nil {
		return nil, err
	}
	if err := tx.AddEntries(entries); err != nil {
		return nil, err
	}
	if err := tx.KeepEntryOffers(offers); err != nil {
		return nil, err
	}
	return s.rematchWeighed(tx, slices.MinFunc(entries, func(a, b billing.Entry) int { return cmp.Compare(a.Date, b.Date) }).Date)
}

func (s *Service) addEntry(tx *sql.Tx, entry billing.Entry) (billing.Entry, error) {
	entries := []billing.Entry{entry}
	if _, err := s.addEntries(tx, entries); err != nil {
		return billing.Entry{}, err
	}
	entry = entries[0]
	detail := fmt.Sprintf("%s: %s UAH on %s, %s account", entry.ID, entry.Amount, entry.Date, entry.Account)
	if entry.Reverses != 0 {
		detail += ", reverses " + entry.Reverses.String()
	}
	return entry, s.audit(tx, "entry "+string(entry.Kind), entry.Contract, detail, entry.Reason)
}

// Reverse undoes an entry by another. From that day, sanctions are as if the entry never was.
func (s *Service) Reverse(ctx context.Context, id billing.EntryID, day billing.Date, reason string) (billing.Entry, error) {
	if err := needReason(reason); err != nil {
		return billing.Entry{}, err
	}
	day = cmp.Or(day, s.today())
	return write(ctx, s.store, func(tx *sql.Tx) (billing.Entry, error) {
		found, err := tx.Entries(sql.EntryFilter{ID: id})
		switch {
		case err != nil:
			return billing.Entry{}, err
		case len(found) == 0:
			return billing.Entry{}, wrongCallf("there is no entry %s; `rakhunok entries` lists them", id)
		case found[0].Kind == billing.Reversal:
			return billing.Entry{}, wrongCallf("%s is itself a reversal; make the entry again instead", id)
		case found[0].Reversed != 0:
			return billing.Entry{}, wrongCallf("%s was already reversed on %s", id, found[0].Reversed)
		case day < found[0].Date || day > s.today():
			return billing.Entry{}, wrongCallf("a reversal of %s is dated from %s to today", id, found[0].Date)
		}
		reversal := found[0]
		reversal.Kind, reversal.Reverses, reversal.Date, reversal.Due, reversal.Reason = billing.Reversal, id, day, 0, reason
		return s.addEntry(tx, reversal)
	})
}

// Entries lists one contract's entries, or all.
func (s *Service) Entries(ctx context.Context, id billing.ContractID) ([]billing.Entry, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]billing.Entry, error) {
		ids, err := onlyContract(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Entries(sql.EntryFilter{Contracts: ids})
	})
}

// CreditSanctions issues a correction for sanctions that were invoiced beyond their accrual.
func (s *Service) CreditSanctions(ctx context.Context, id billing.ContractID, dating Dating, reason string) (*billing.Summary, error) {
	if err := needReason(reason); err != nil {
		return nil, err
	}
	r, err := s.newRun(ctx, RunOptions{Dating: dating, Contract: id})
	if err != nil {
		return nil, err
	}
	return write(ctx, s.store, func(tx *sql.Tx) (*billing.Summary, error) {
		p, err := s.positionOf(tx, id, r.day)
		if err != nil {
			return nil, err
		}
		return r.creditExcess(tx, p, reason)
	})
}

func (r *run) creditExcess(tx *sql.Tx, p position, reason string) (*billing.Summary, error) {
	month := p.ledger.InvoicedMonth
	doc, err := r.issuer(p.contract).Credit(p.claim(), month, reason)
	if err != nil {
		return nil, err
	}
	others, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{p.contract.ID}, FirstMonth: month, LastMonth: month})
	if err != nil {
		return nil, err
	}
	place(&doc, others)
	docs := []billing.Document{doc}
	if err := r.issue(tx, docs); err != nil {
		return nil, err
	}
	return &docs[0].Summary, r.audit(tx, "credit sanctions", p.contract.ID, fmt.Sprintf("%s: %s UAH", docs[0].Number, doc.Total), reason)
}

// Actions returns the audit record: one contract's, or all of it.
func (s *Service) Actions(ctx context.Context, id billing.ContractID) ([]sql.Action, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]sql.Action, error) {
		exact, err := exactID(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Actions(exact)
	})
}
