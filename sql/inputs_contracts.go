package sql

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"rakhunok/billing"
)

const selectContracts = `SELECT id, consumer, first_day, last_day, prolong, terms, limits, stated, former, concluded, clauses, payers, former_vat FROM contracts WHERE NOT removed`

func intoContract(c *billing.Contract) row {
	return row{&c.ID, asJSON{&c.Consumer}, &c.Term.From, &c.Term.To, &c.Prolong, asJSON{&c.Terms}, asJSON{&c.Limits}, asJSON{&c.Stated}, asJSON{&c.Former}, &c.Concluded, asJSON{&c.Clauses},
		asJSON{&c.Payers}, asJSON{&c.FormerVAT}}
}

func byID(contracts []billing.Contract, err error) ([]billing.Contract, error) {
	slices.SortFunc(contracts, func(a, b billing.Contract) int { return a.ID.Compare(b.ID) })
	return contracts, err
}

// AllContracts returns every contract, by number.
func (tx InputsTx) AllContracts() ([]billing.Contract, error) {
	amended, amendedErr := byContract(list(tx.conn, intoAmendment, selectAmendments))
	contracts, err := byID(list(tx.conn, intoContract, selectContracts))
	return amended.addTo(contracts), cmp.Or(err, amendedErr)
}

// EachContracts gives visit every contract, size at a time and in no order. visit must not keep the slice, nor use tx.
func (tx InputsTx) EachContracts(size int, visit func([]billing.Contract)) error {
	amended, amendedErr := byContract(list(tx.conn, intoAmendment, selectAmendments))
	batch := make([]billing.Contract, 0, size)
	err := each(tx.conn, intoContract, func(c billing.Contract) {
		if batch = append(batch, c); len(batch) == size {
			visit(amended.addTo(batch))
			batch = batch[:0]
		}
	}, selectContracts)
	visit(amended.addTo(batch))
	return cmp.Or(err, amendedErr)
}

// ContractOutlines returns every contract's number, dates and terms, by number.
func (tx InputsTx) ContractOutlines() ([]billing.Contract, error) {
	parsed := map[string][]billing.Terms{} // most contracts have the same terms as some other
	type outline struct {
		billing.Contract
		terms string
	}
	count, fault := scalar[int](tx.conn, `SELECT COUNT(*) FROM contracts`)
	contracts := make([]billing.Contract, 0, count) // growing it would take several times its size
	err := each(tx.conn, func(o *outline) row { return row{&o.ID, &o.Term.From, &o.Term.To, &o.Prolong, &o.terms} }, func(o outline) {
		o.Terms = parsed[o.terms]
		if o.Terms == nil {
			fault = cmp.Or(fault, json.Unmarshal([]byte(o.terms), &o.Terms))
			parsed[o.terms] = o.Terms
		}
		contracts = append(contracts, o.Contract)
	}, `SELECT id, first_day, last_day, prolong, terms FROM contracts WHERE NOT removed`)
	return byID(contracts, cmp.Or(err, fault))
}

// Contracts returns those of the contracts that exist, by number.
func (tx InputsTx) Contracts(ids ...billing.ContractID) ([]billing.Contract, error) {
	amended, amendedErr := byContract(listFor(tx.conn, intoAmendment, selectAmendments+` AND contract IN (?)`, ids))
	contracts, err := byID(listFor(tx.conn, intoContract, selectContracts+` AND id IN (?)`, ids))
	return amended.addTo(contracts), cmp.Or(err, amendedErr)
}

// ChangedHands returns the contracts that have had another company.
func (tx InputsTx) ChangedHands() ([]billing.ContractID, error) {
	return list(tx.conn, itself[billing.ContractID], `SELECT id FROM contracts WHERE former <> ''`)
}

// SaveContracts adds or replaces contracts. Their settled months and accruals are looked at again.
func (tx InputsTx) SaveContracts(contracts []billing.Contract) error {
	if len(contracts) == 0 {
		return nil
	}
	rows, ids := make([]row, len(contracts)), make([]billing.ContractID, len(contracts))
	for i, c := range contracts {
		ids[i] = c.ID
		rows[i] = row{c.ID, asJSON{c.Consumer}, c.Term.From, c.Term.To, c.Prolong, asJSON{c.Terms}, asJSON{c.Limits},
			jsonIf(len(c.Stated) > 0, c.Stated), jsonIf(len(c.Former) > 0, c.Former), c.Concluded, jsonIf(c.HasClauses(), c.Clauses), false,
			jsonIf(len(c.Payers) > 0, c.Payers), jsonIf(len(c.FormerVAT) > 0, c.FormerVAT)}
	}
	if err := tx.upsert("contracts", "id", "consumer, first_day, last_day, prolong, terms, limits, stated, former, concluded, clauses, removed, payers, former_vat", rows); err != nil {
		return err
	}
	if err := cmp.Or(tx.money().touch(ids, 0), tx.documents().newEdition()); err != nil {
		return err
	}
	return tx.pricingChanged(ofContracts(ids, 0))
}

const pointColumns = `eic, contract, first_day, last_day, name, metering, dso, voltage_class, sender, code, multiplier, export_code, address`

func intoPoint(p *billing.Point) row {
	return row{&p.EIC, &p.Contract, &p.Days.From, &p.Days.To, &p.Name, &p.Group, &p.DSO, &p.VoltageClass, &p.Channel.Sender, &p.Channel.Code, &p.Channel.Multiplier, &p.Channel.ExportCode, &p.Address}
}

// AllPoints returns every point's rows as they were imported.
func (tx InputsTx) AllPoints() ([]billing.Point, error) {
	return list(tx.conn, intoPoint, `SELECT `+pointColumns+` FROM points ORDER BY eic, contract, first_day`)
}

// PointsWithGaps returns the rows of those points that may be under no contract on some day from first on, as AllPoints does.
func (tx InputsTx) PointsWithGaps(first billing.Date) ([]billing.Point, error) {
	return list(tx.conn, intoPoint, `SELECT `+pointColumns+` FROM points WHERE eic IN (SELECT eic FROM points p CROSS JOIN contracts c WHERE c.id = p.contract
		AND (p.first_day > ? OR p.last_day <> '' OR c.first_day > ? OR c.last_day <> '' OR c.removed)) ORDER BY eic, contract, first_day`, first, first)
}

// Operators returns the distribution operators that points have, by name.
func (tx InputsTx) Operators() ([]string, error) {
	return list(tx.conn, itself[string], `SELECT DISTINCT dso FROM points ORDER BY dso`)
}

// PointsOf returns a contract's rows of points as they were imported.
func (tx InputsTx) PointsOf(id billing.ContractID) ([]billing.Point, error) {
	return list(tx.conn, intoPoint, `SELECT `+pointColumns+` FROM points WHERE contract = ? ORDER BY eic, first_day`, id)
}

// PointsOfEach is PointsOf for several contracts.
func (tx InputsTx) PointsOfEach(ids []billing.ContractID) ([]billing.Point, error) {
	return listFor(tx.conn, intoPoint, `SELECT `+pointColumns+` FROM points WHERE contract IN (?) ORDER BY eic, first_day`, ids)
}

// PointRows returns some points' rows as they were imported.
func (tx InputsTx) PointRows(eics []billing.EIC) ([]billing.Point, error) {
	return listFor(tx.conn, intoPoint, `SELECT `+pointColumns+` FROM points WHERE eic IN (?) ORDER BY eic, contract, first_day`, eics)
}

// Holders returns the contracts that have had a point.
func (tx InputsTx) Holders(eic billing.EIC) ([]billing.ContractID, error) {
	return tx.HoldersOfAny([]billing.EIC{eic})
}

// HoldersOfAny is Holders for many points. A contract may come more than once.
func (tx InputsTx) HoldersOfAny(eics []billing.EIC) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT DISTINCT contract FROM points WHERE eic IN (?)`, eics)
}

// SharingPoints returns those of the contracts that have a point which another contract has had.
func (tx InputsTx) SharingPoints(ids []billing.ContractID) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT DISTINCT contract FROM points p WHERE contract IN (?)
		AND EXISTS (SELECT 1 FROM points o WHERE o.eic = p.eic AND o.contract <> p.contract)`, ids)
}

const selectSupplied = `SELECT p.eic, p.contract, p.first_day, p.last_day, p.name, p.metering, p.dso, p.voltage_class, p.address,
	c.first_day, c.last_day, c.prolong FROM points p JOIN contracts c ON c.id = p.contract `

// suppliedPoints cuts each point to its contract's days of supply, and joins the rows that are billed alike.
func (tx InputsTx) suppliedPoints(where string, args ...any) ([]billing.Point, error) {
	type held struct {
		point    billing.Point
		contract billing.Contract
	}
	var points []billing.Point
	err := each(tx.conn, func(h *held) row {
		p, c := &h.point, &h.contract
		return row{&p.EIC, &p.Contract, &p.Days.From, &p.Days.To, &p.Name, &p.Group, &p.DSO, &p.VoltageClass, &p.Address, &c.Term.From, &c.Term.To, &c.Prolong}
	}, func(h held) { points = appendJoined(points, h.point.Within(h.contract.Supplied())) },
		selectSupplied+where+` ORDER BY p.eic, p.contract, p.first_day`, args...)
	return points, err
}

// appendJoined keeps a new name or meter channel from cutting a point's month in two.
func appendJoined(points []billing.Point, next billing.Point) []billing.Point {
	if len(points) == 0 {
		return append(points, next)
	}
	last := &points[len(points)-1]
	alike := last.EIC == next.EIC && last.Contract == next.Contract && last.Group == next.Group && last.DSO == next.DSO && last.VoltageClass == next.VoltageClass
	if !alike || last.Days.Empty() || next.Days.Empty() || last.Days.To+1 != next.Days.From {
		return append(points, next)
	}
	last.Name, last.Address, last.Days.To = next.Name, next.Address, next.Days.To
	return points
}

// SuppliedPoints returns the points of at most 2,000 contracts, with the rows of any other contract that has had the same EIC.
func (tx InputsTx) SuppliedPoints(ids []billing.ContractID) ([]billing.Point, error) {
	return tx.suppliedPoints(`WHERE p.eic IN (SELECT eic FROM points WHERE contract IN (?))`, ids)
}

// SuppliedPointsIn returns all the points that were supplied on some day of a month.
func (tx InputsTx) SuppliedPointsIn(month billing.Month) ([]billing.Point, error) {
	points, err := tx.suppliedPoints("")
	return slices.DeleteFunc(points, func(p billing.Point) bool { return !p.Days.Overlaps(month.Days()) }), err
}

// SavePoints replaces all the rows of each EIC. The settled months of its contracts are looked at again.
func (tx InputsTx) SavePoints(points map[billing.EIC][]billing.Point) error {
	eics := slices.Sorted(maps.Keys(points))
	var rows []row
	for _, eic := range eics {
		for _, p := range points[eic] {
			rows = append(rows, row{p.EIC, p.Contract, p.Days.From, p.Days.To, p.Name, p.Group, p.DSO, p.VoltageClass, p.Channel.Sender, p.Channel.Code, p.Channel.Multiplier, p.Channel.ExportCode, p.Address})
		}
	}
	if err := tx.pricingChanged(ofPoints(eics, 0, 0)); err != nil {
		return err
	}
	if err := execFor(tx.conn, `DELETE FROM points WHERE eic IN (?)`, eics); err != nil {
		return err
	}
	if err := tx.insert("points", pointColumns, rows); err != nil {
		return err
	}
	return tx.pricingChanged(ofPoints(eics, 0, 0))
}
