package intake

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// onlyHere returns the rows that the import has and no other does, and counts the rest of its rows.
// A row that no recorded import added came before records were kept, and stays.
func onlyHere[Row comparable](u *undoing, rowsOf func(journal.Part) (added, known []Row)) (rows []Row, kept int) {
	recorded, elsewhere := map[Row]bool{}, map[Row]bool{}
	for _, part := range u.parts {
		added, known := rowsOf(part)
		for _, row := range added {
			recorded[row] = true
		}
		for _, row := range slices.Concat(added, known) {
			if part.Import == u.id {
				rows = append(rows, row)
			} else if part.Stands {
				elsewhere[row] = true
			}
		}
	}
	rows = lists.Distinct(rows, func(row Row) Row { return row })
	count := len(rows)
	rows = slices.DeleteFunc(rows, func(row Row) bool { return elsewhere[row] || !recorded[row] })
	return rows, count - len(rows)
}

func undoPayments(u *undoing) error {
	leftOut, _ := onlyHere(u, func(p journal.Part) (added, known []string) { return p.LeftOut, p.KnownLeftOut })
	if err := u.tx.RemoveLeftOut(leftOut); err != nil {
		return err
	}
	ids, kept := onlyHere(u, func(p journal.Part) (added, known []billing.PaymentID) { return p.Payments, p.KnownPayments })
	u.takenBack, u.kept = len(ids), kept
	var payments []billing.Payment
	for some := range slices.Chunk(ids, work.BatchSize) {
		found, err := u.tx.Payments(sql.PaymentFilter{IDs: some})
		if err != nil {
			return err
		}
		payments = append(payments, found...)
	}
	if len(payments) == 0 {
		return nil
	}
	var contracts []billing.ContractID
	for _, p := range payments {
		for _, a := range p.Allocations {
			contracts = append(contracts, a.Contract)
		}
	}
	resting, err := receivables.RestingOnPayments(u.env, u.tx, payments)
	if err != nil {
		return err
	}
	for _, line := range resting {
		u.warn(line)
	}
	return keepingRefundsCovered(u, contracts, func() error { return withdrawPayments(u, payments) })
}

func withdrawPayments(u *undoing, payments []billing.Payment) error {
	withdrawn, first := map[billing.PaymentID]bool{}, payments[0].Date
	for _, p := range payments {
		withdrawn[p.ID], first = true, min(first, p.Date)
		u.replaced(message.New("payment %s of %s UAH on %s was %s, now withdrawn", p.ID, p.Amount, p.Date, matching.DescribePlacement(p.Placement)))
		if err := u.tx.WithdrawPayment(p, fmt.Sprintf("import %d was undone", u.id)); err != nil {
			return err
		}
	}
	freed, err := freeSuspects(u, withdrawn)
	if err != nil {
		return err
	}
	moves, err := matching.Rematch(u.env, u.tx, freed)
	if err != nil {
		return err
	}
	later, err := matching.RematchWeighed(u.env, u.tx, first+1)
	u.replacedPlaces(append(moves, later...))
	return err
}

// freeSuspects makes the first suspected repeat of each withdrawn payment a payment of its own, which any others then repeat.
// It returns those that wait for a place.
func freeSuspects(u *undoing, withdrawn map[billing.PaymentID]bool) ([]billing.Payment, error) {
	suspects, err := u.tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting, billing.Assigned, billing.NotOurs}})
	if err != nil {
		return nil, err
	}
	suspects = slices.DeleteFunc(suspects, func(p billing.Payment) bool { return !withdrawn[p.Repeats] })
	slices.SortFunc(suspects, func(a, b billing.Payment) int { return cmp.Compare(a.ID, b.ID) })
	var freed []billing.Payment
	heirs := map[billing.PaymentID]billing.PaymentID{}
	for _, p := range suspects {
		original := p.Repeats
		p.Repeats = heirs[original]
		switch {
		case p.State == billing.Assigned: // the operator took it for another payment
			p.Repeats = 0
		case p.Repeats != 0 && p.State == billing.Waiting:
			heir := slices.IndexFunc(freed, func(other billing.Payment) bool { return other.ID == p.Repeats })
			err = u.tx.Place(p, p.AsRepeatOf(freed[heir]).Placement)
		case p.Repeats != 0:
		case p.State == billing.NotOurs:
			return nil, u.refusef("%[1]s was set aside as a repeat of its payment %[2]s, so the money would be in neither; first assign %[1]s to its contract, or undo its import", p.ID, original)
		default:
			heirs[original], freed = p.ID, append(freed, p)
		}
		if err := cmp.Or(err, u.tx.SetRepeats(p.ID, p.Repeats)); err != nil {
			return nil, err
		}
	}
	return freed, nil
}

// keepingRefundsCovered refuses a change that takes away a credit which the operator has paid back, transferred or released since.
func keepingRefundsCovered(u *undoing, contracts []billing.ContractID, change func() error) error {
	entries, err := u.tx.Entries(sql.EntryFilter{})
	if err != nil {
		return err
	}
	entries = slices.DeleteFunc(entries, func(e billing.Entry) bool {
		return !e.Kind.Rules().Takes() || e.Kind == billing.Waiver || e.Reversed != 0 || !slices.Contains(contracts, e.Contract)
	})
	owed := func() ([]billing.Money, error) {
		sums := make([]billing.Money, len(entries))
		for i, e := range entries {
			position, err := receivables.PositionFor(u.env, u.tx, e)
			if err != nil {
				return nil, err
			}
			sums[i] = position.Balance().Of(e.Account)
		}
		return sums, nil
	}
	before, err := owed()
	if err != nil {
		return err
	}
	if err := change(); err != nil {
		return err
	}
	after, err := owed()
	for i := range after {
		if e := entries[i]; after[i].Sign() > 0 && after[i].Cmp(before[i]) > 0 {
			return u.refusef("the %s %s of %s UAH on contract %s rests on its money; first run `rakhunok entries reverse %[2]s --date %[5]s --reason TEXT`", e.Kind, e.ID, e.Amount, e.Contract, e.Date)
		}
	}
	return err
}

// undoOpenings reverses the import's entries as of their own days, and enters again those that they replaced.
func undoOpenings(u *undoing) error {
	// An archive's files are taken back from the last, since each may have replaced the one before.
	for _, part := range slices.Backward(u.own()) {
		touched := slices.Concat(part.Openings, part.ReplacedOpenings)
		if len(touched) == 0 {
			continue
		}
		contracts := lists.Distinct(touched, func(e billing.Entry) billing.ContractID { return e.Contract })
		if err := u.needContracts(contracts); err != nil {
			return err
		}
		named := u.subjectsOfLater()
		for _, opening := range touched {
			if other, isNamed := named[bookOf(opening)]; isNamed {
				return u.refusef("import %d gives the opening balance of %s too; undo that first, or import the right balance", other, message.New("contract %s, %s account", opening.Contract, opening.Account))
			}
		}
		if err := keepingRefundsCovered(u, contracts, func() error { return withdrawOpenings(u, part) }); err != nil {
			return err
		}
	}
	return nil
}

func withdrawOpenings(u *undoing, part journal.Part) error {
	stored, err := u.tx.Entries(sql.EntryFilter{})
	if err != nil {
		return err
	}
	byContract := lists.GroupBy(stored, func(e billing.Entry) billing.ContractID { return e.Contract })
	entries := slices.Clone(part.ReplacedOpenings)
	for _, opening := range part.Openings {
		others := byContract[opening.Contract]
		if i := slices.IndexFunc(others, func(e billing.Entry) bool { return e.Kind == billing.Waiver && e.Reversed == 0 && e.ID > opening.ID }); i >= 0 && opening.Kind == billing.OpeningDebt {
			return u.refusef("the waiver %[1]s on contract %[2]s may be of its debt's sanctions; first run `rakhunok entries reverse %[1]s --reason TEXT`", others[i].ID, opening.Contract)
		}
		reversal, stands := revision.UndoOpening(others, opening)
		if !stands {
			return u.refusef("its entry %s on contract %s was reversed by hand since; reverse the others with `rakhunok entries reverse`", opening.ID, opening.Contract)
		}
		entries = append(entries, reversal)
		u.replaced(message.New("contract %s: %s, %s, is reversed", opening.Contract, reversal.Reverses, revision.DescribeOpening(opening)))
	}
	u.takenBack += max(len(part.Openings), len(part.ReplacedOpenings))
	if err := receivables.CheckPrepaying(u.env, u.tx, entries); err != nil {
		return err
	}
	if err := u.tx.AddEntries(entries); err != nil {
		return err
	}
	for i, old := range part.ReplacedOpenings {
		u.replaced(message.New("contract %s: %s stands again, as %s", old.Contract, revision.DescribeOpening(old), entries[i].ID))
		if err := u.tx.CopyEntryOffer(old.ID, entries[i].ID); err != nil {
			return err
		}
	}
	moves, err := matching.RematchForEntries(u.env, u.tx, entries)
	u.replacedPlaces(moves)
	return err
}
