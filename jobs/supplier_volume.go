package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// supplierVolume returns the month's frozen total, or else what the meters showed when the run first asked.
func (r *run) supplierVolume(tx *sql.Tx, month billing.Month) (billing.Energy, error) {
	if frozen, err := tx.SupplierVolume(month); err != nil || frozen > 0 {
		return frozen, err
	}
	if volume, known := r.memo.supplierVolumes[month]; known {
		return volume, nil
	}
	volume, err := r.countSupplierVolume(tx, month)
	if err == nil {
		r.memo.supplierVolumes[month] = volume
	}
	return volume, err
}

// countSupplierVolume adds up all contracts' meter data, less what the guard holds.
func (r *run) countSupplierVolume(tx *sql.Tx, month billing.Month) (billing.Energy, error) {
	metered, err := meteredByContract(tx, month)
	if err != nil {
		return 0, err
	}
	ids := slices.Sorted(maps.Keys(metered))
	norms, err := r.memo.normsOf(tx, r.settings.Guard, month, ids)
	if err != nil {
		return 0, err
	}
	var total billing.Energy
	for _, id := range ids {
		own := metered[id]
		// The contract's days lie between its points' and the month's, so a volume that suits both suits it.
		doubts := func(days billing.Period) bool { return norms[id].doubt(r.settings.Guard, own.volume, days) }
		if doubts(own.days) || own.days != month.Days() && doubts(month.Days()) {
			if own.volume, err = r.trustedVolume(tx, id, month, own.volume, norms[id]); err != nil {
				return 0, err
			}
		}
		total += own.volume
	}
	return total, nil
}

// trustedVolume returns a contract's metered volume unless the guard holds it, and then what was billed so far, if anything.
func (r *run) trustedVolume(tx *sql.Tx, id billing.ContractID, month billing.Month, metered billing.Energy, n norm) (billing.Energy, error) {
	ids := []billing.ContractID{id}
	contract, noContract := findContract(tx, id)
	approvals, noApprovals := tx.Approvals(month, ids)
	docs, noDocs := tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month})
	if err := errors.Join(noContract, noApprovals, noDocs); err != nil {
		return 0, err
	}
	if !n.doubt(r.settings.Guard, metered, contract.Supplied().Intersect(month.Days())) || slices.Contains(approvals[id], billing.VolumeFigure(metered)) {
		return metered, nil
	}
	return newestSettlements(docs)[sql.ContractMonth{Contract: id, Month: month}].Volume, nil
}

// metering is a contract's energy, and the days from its points' first through their last.
type metering struct {
	volume billing.Energy
	days   billing.Period
}

func meteredByContract(tx *sql.Tx, month billing.Month) (map[billing.ContractID]metering, error) {
	points, err := tx.SuppliedPointsIn(month)
	if err != nil {
		return nil, err
	}
	metered := make(map[billing.ContractID]metering, len(points))
	for _, point := range points {
		days, own := point.Days.Intersect(month.Days()), metered[point.Contract]
		own.days = billing.Period{From: min(cmp.Or(own.days.From, days.From), days.From), To: max(own.days.To, days.To)}
		metered[point.Contract] = own
	}
	add := func(id billing.ContractID, volume billing.Energy) {
		metered[id] = metering{metered[id].volume + volume, metered[id].days}
	}
	holders := groupBy(points, func(p billing.Point) billing.EIC { return p.EIC })
	for eics := range slices.Chunk(eicsOf(points), batchSize) {
		sums, err := tx.HourlySums(month, eics)
		if err != nil {
			return nil, err
		}
		var others []billing.EIC
		for _, eic := range eics {
			if sum, complete := sums[eic]; complete && billing.MeteredByHourlySum(holders[eic], month) {
				add(holders[eic][0].Contract, sum)
			} else {
				others = append(others, eic)
			}
		}
		readings, err := tx.Readings(month, others)
		if err != nil {
			return nil, err
		}
		for _, reading := range readings {
			for id, volume := range reading.MeteredByContract(holders[reading.EIC]) {
				add(id, volume)
			}
		}
	}
	return metered, nil
}

// SupplierVolume is a month's whole metered volume as prices use it, and as the meters show it today.
type SupplierVolume struct {
	Month   billing.Month  `json:"month"`
	Frozen  billing.Energy `json:"frozen_kwh"` // zero until a document has used it
	Metered billing.Energy `json:"metered_kwh"`
}

// SupplierVolumeOf changes nothing.
func (s *Service) SupplierVolumeOf(ctx context.Context, month billing.Month) (SupplierVolume, error) {
	r := &run{Service: s, memo: newMemo()}
	return read(ctx, s.store, func(tx *sql.Tx) (SupplierVolume, error) { return r.supplierVolumeOf(tx, month) })
}

func (r *run) supplierVolumeOf(tx *sql.Tx, month billing.Month) (SupplierVolume, error) {
	frozen, noFrozen := tx.SupplierVolume(month)
	metered, noCount := r.countSupplierVolume(tx, month)
	return SupplierVolume{month, frozen, metered}, errors.Join(noFrozen, noCount)
}

// RecountSupplierVolume freezes a month's volume anew at what the meters show, and returns both figures.
// Settling then offers corrections to the contracts whose price it moves.
func (s *Service) RecountSupplierVolume(ctx context.Context, month billing.Month, reason string) (SupplierVolume, error) {
	if err := needReason(reason); err != nil {
		return SupplierVolume{}, err
	}
	r := &run{Service: s, memo: newMemo()}
	return write(ctx, s.store, func(tx *sql.Tx) (SupplierVolume, error) {
		v, err := r.supplierVolumeOf(tx, month)
		switch {
		case err != nil || v.Frozen == v.Metered:
			return v, err
		case v.Frozen == 0:
			return v, wrongCallf("no document has used the supplier's volume of %s, so it is not frozen yet", month)
		case v.Metered == 0:
			return v, wrongCallf("%s has no meter data that the guard lets through; import or approve it first", month)
		}
		if err := tx.RecountSupplierVolume(month, v.Metered); err != nil {
			return v, err
		}
		return v, s.audit(tx, "recount supplier volume", "", fmt.Sprintf("%s: from %s to %s kWh", month, v.Frozen, v.Metered), reason)
	})
}

// supplierVolumeWarnings tells when the newest frozen volumes are more than a hundredth off the meters.
func (r *run) supplierVolumeWarnings(tx *sql.Tx) ([]string, error) {
	last, err := tx.LastSettledMonth()
	if err != nil || last == 0 {
		return nil, err
	}
	var warnings []string
	for month := last - 1; month <= last; month++ {
		frozen, err := tx.SupplierVolume(month)
		if err != nil {
			return nil, err
		}
		if frozen == 0 {
			continue
		}
		metered, err := r.countSupplierVolume(tx, month)
		if err != nil {
			return nil, err
		}
		if 100*max(frozen-metered, metered-frozen) > frozen {
			warnings = append(warnings, fmt.Sprintf(
				"prices of %s use a supplier_volume of %s kWh, and the meters now show %s; `rakhunok supplier-volume recount --month %[1]s --reason TEXT` corrects them", month, frozen, metered))
		}
	}
	return warnings, nil
}
