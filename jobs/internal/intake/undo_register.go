package intake

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/sql"
)

// undoContracts puts back the fields that the import changed, and removes the contracts that it added.
func undoContracts(u *undoing) error {
	restated := restatedFields(u.later())
	for _, part := range slices.Backward(u.own()) {
		index, err := contractIndex(u.tx)
		if err != nil {
			return err
		}
		var added []billing.ContractID
		var restored []billing.Contract
		for _, change := range part.Contracts {
			current := index[billing.Fold(string(change.ID))]
			switch {
			case current.ID != change.ID:
				return u.needContracts([]billing.ContractID{change.ID})
			case change.Before == nil:
				added = append(added, change.ID)
				continue
			}
			contract, err := restoreContract(u, current, change, restated[change.ID])
			if err != nil {
				return err
			}
			restored = append(restored, contract)
		}
		u.takenBack += len(part.Contracts)
		if err := takePointsBack(u, part.Points); err != nil {
			return err
		}
		if err := removeAdded(u, added); err != nil {
			return err
		}
		if err := saveRestored(u, index, restored); err != nil {
			return err
		}
	}
	return nil
}

// restatedFields returns, for each contract that imports name, the last of them that has a column for each field.
func restatedFields(parts []journal.Part) map[billing.ContractID]map[string]journal.ID {
	restated := map[billing.ContractID]map[string]journal.ID{}
	for _, part := range parts {
		for _, subject := range part.Subjects {
			id := billing.ContractID(subject)
			if restated[id] == nil {
				restated[id] = map[string]journal.ID{}
			}
			for _, column := range part.Columns {
				restated[id][revision.FieldOfColumn(column)] = part.Import
			}
		}
	}
	return restated
}

func restoreContract(u *undoing, current billing.Contract, change journal.ContractChange, restated map[string]journal.ID) (billing.Contract, error) {
	before, after := change.Before.Whole(), change.After.Whole()
	fields, changedSince := revision.ChangedFields(before, after), revision.ChangedFields(after, current)
	for _, field := range fields {
		if other, isRestated := restated[field]; isRestated {
			return current, u.refusef("import %d gives the %s of contract %s too; undo that first, or import the right value", other, message.Term(field), current.ID)
		}
		if slices.Contains(changedSince, field) {
			return current, u.refusef("contract %s has had its %s changed since; import the right value instead", current.ID, message.Term(field))
		}
	}
	restored := revision.Restore(current, before, fields)
	if restored.Term.Empty() {
		return current, u.refusef("contract %s would end before its start, as a later import has moved one of them; import the right dates instead", current.ID)
	}
	return restored, nil
}

func saveRestored(u *undoing, before billing.ContractIndex, restored []billing.Contract) error {
	if len(restored) == 0 {
		return nil
	}
	all := maps.Clone(before)
	maps.Copy(all, billing.IndexContracts(restored))
	if err := checkHolders(u.tx, u.cannot(), all); err != nil {
		return err
	}
	return saveContracts(u.env, u.tx, &u.remarks, before, restored)
}

func (u *undoing) cannot() message.Text {
	return message.New("import %d cannot be undone", u.id)
}

// removeAdded lets payments that were matched to the contracts wait again. Anything else under them is a later fact.
func removeAdded(u *undoing, ids []billing.ContractID) error {
	if len(ids) == 0 {
		return nil
	}
	all, err := u.tx.Belongings(ids)
	if err != nil {
		return err
	}
	named := u.subjectsOfLater()
	var payments []billing.Payment
	for _, b := range all {
		if other, isNamed := named[string(b.Contract)]; isNamed {
			return u.refusef("import %d gives its contract %s too; undo that first", other, b.Contract)
		}
		hasMatched := b.Payments > 0
		b.Payments = b.AssignedPayments
		if held := slices.Concat(moneyOf(b), detailsOf(b)); len(held) > 0 {
			return u.refusef("its contract %s has %s; undo the imports of those first, or give the contract an end", b.Contract, message.Join(held, ", "))
		}
		if hasMatched {
			matched, err := u.tx.Payments(sql.PaymentFilter{Contract: b.Contract})
			if err != nil {
				return err
			}
			payments = append(payments, matched...)
		}
		u.replaced(message.New("contract %s is removed", b.Contract))
	}
	if err := u.tx.RemoveContracts(ids); err != nil {
		return err
	}
	slices.SortFunc(payments, func(a, b billing.Payment) int { return int(a.ID - b.ID) })
	moves, err := matching.Rematch(u.env, u.tx, slices.CompactFunc(payments, func(a, b billing.Payment) bool { return a.ID == b.ID }))
	u.replacedPlaces(moves)
	if err != nil {
		return err
	}
	return matching.RematchWaiting(u.env, u.tx)
}

// undoPoints gives each point that the import changed its earlier rows.
func undoPoints(u *undoing) error {
	named := u.subjectsOfLater()
	for _, part := range slices.Backward(u.own()) {
		all, err := u.tx.AllPoints()
		if err != nil {
			return err
		}
		current, restored := lists.GroupBy(all, func(p billing.Point) billing.EIC { return p.EIC }), map[billing.EIC][]billing.Point{}
		for _, change := range part.Points {
			if other, isNamed := named[string(change.EIC)]; isNamed {
				return u.refusef("import %d gives point %s too; undo that first, or import the right details", other, change.EIC)
			}
			if change.Before != nil && !revision.SamePoints(current[change.EIC], journal.WholePoints(change.After)) {
				return u.refusef("point %s has been changed since; import the right details instead", change.EIC)
			}
			restored[change.EIC] = journal.WholePoints(change.Before)
			if change.Before == nil {
				u.replaced(message.New("point %s is removed", change.EIC))
			} else {
				u.replaced(revision.PointChanges(current[change.EIC], restored[change.EIC])...)
			}
		}
		u.takenBack += len(restored)
		if err := restorePoints(u, restored); err != nil {
			return err
		}
	}
	return nil
}

func restorePoints(u *undoing, restored map[billing.EIC][]billing.Point) error {
	var removed []billing.EIC
	var holders []billing.ContractID
	for _, eic := range slices.Sorted(maps.Keys(restored)) {
		if len(restored[eic]) == 0 {
			removed = append(removed, eic)
		}
		for _, point := range restored[eic] {
			holders = append(holders, point.Contract)
		}
	}
	metered, err := u.tx.Metered(removed)
	if len(metered) > 0 {
		return u.refusef("%s of it, such as %s, got meter data since; undo the imports of that first, or run `rakhunok contracts remove-point`", message.Count(len(metered), "point"), slices.Min(metered))
	}
	if err := cmp.Or(err, u.needContracts(holders)); err != nil {
		return err
	}
	if err := u.tx.SavePoints(restored); err != nil {
		return err
	}
	index, err := contractIndex(u.tx)
	if err != nil {
		return err
	}
	return checkHolders(u.tx, u.cannot(), index)
}
