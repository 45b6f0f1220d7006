package closing

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// supplierVolume returns the month's frozen total, or else what the meters showed when the run first asked.
func (calc *Calculator) supplierVolume(tx *sql.Tx, month billing.Month) (billing.Energy, error) {
	if frozen, err := tx.SupplierVolume(month); err != nil || frozen > 0 {
		return frozen, err
	}
	return calc.countedOnce(tx, month, calc.countSupplierVolume)
}

func (calc *Calculator) countedOnce(tx *sql.Tx, month billing.Month, count func(*sql.Tx, billing.Month) (billing.Energy, error)) (billing.Energy, error) {
	if volume, known := calc.supplierVolumes[month]; known {
		return volume, nil
	}
	volume, err := count(tx, month)
	if err == nil {
		calc.supplierVolumes[month] = volume
	}
	return volume, err
}

// countSupplierVolume adds up all contracts' meter data, less what the guard holds.
func (calc *Calculator) countSupplierVolume(tx *sql.Tx, month billing.Month) (billing.Energy, error) {
	metered, err := meteredByContract(tx, month)
	if err != nil {
		return 0, err
	}
	return calc.trustedTotal(tx, month, metered)
}

// countSettledSupplierVolume gives the same as countSupplierVolume, and sooner where most of the month is settled.
// A volume that has been billed counts whatever the guard makes of it, so its contract's history is not read.
func (calc *Calculator) countSettledSupplierVolume(tx *sql.Tx, month billing.Month) (billing.Energy, error) {
	metered, err := meteredByContract(tx, month)
	if err != nil {
		return 0, err
	}
	var billed billing.Energy
	for ids := range slices.Chunk(slices.Sorted(maps.Keys(metered)), work.BatchSize) {
		docs, err := tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month, Kinds: []billing.Kind{billing.Final, billing.Correction}})
		if err != nil {
			return 0, err
		}
		for _, doc := range work.NewestSettlements(docs) {
			if doc.Volume == metered[doc.Contract].volume {
				billed += doc.Volume
				delete(metered, doc.Contract)
			}
		}
	}
	rest, err := calc.trustedTotal(tx, month, metered)
	return billed + rest, err
}

func (calc *Calculator) trustedTotal(tx *sql.Tx, month billing.Month, metered map[billing.ContractID]metering) (billing.Energy, error) {
	ids := slices.Sorted(maps.Keys(metered))
	baselines, err := calc.baselines.of(tx, calc.run.Settings.Guard, month, ids)
	if err != nil {
		return 0, err
	}
	var total billing.Energy
	for _, id := range ids {
		own := metered[id]
		// The guard goes by the contract's days, which are at least its points' and at most the month's.
		// A volume that passes for both needs no look at the contract.
		doubts := func(days billing.Period) bool { return baselines[id].doubt(calc.run.Settings.Guard, own.volume, days) }
		if doubts(own.days) || own.days != month.Days() && doubts(month.Days()) {
			if own.volume, err = trustedVolume(calc.run, tx, id, month, own.volume, baselines[id]); err != nil {
				return 0, err
			}
		}
		total += own.volume
	}
	return total, nil
}

// trustedVolume returns a contract's metered volume unless the guard holds it, and then what was billed so far, if anything.
func trustedVolume(r *work.Run, tx *sql.Tx, id billing.ContractID, month billing.Month, metered billing.Energy, n baseline) (billing.Energy, error) {
	ids := []billing.ContractID{id}
	contract, contractErr := work.FindContract(tx, id)
	approvals, approvalsErr := tx.Approvals(month, ids)
	docs, docsErr := tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month})
	if err := errors.Join(contractErr, approvalsErr, docsErr); err != nil {
		return 0, err
	}
	if !n.doubt(r.Settings.Guard, metered, contract.Supplied().Intersect(month.Days())) || slices.Contains(approvals[id], billing.VolumeFigure(metered)) {
		return metered, nil
	}
	return work.NewestSettlements(docs)[sql.ContractMonth{Contract: id, Month: month}].Volume, nil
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
	holders := lists.GroupBy(points, func(p billing.Point) billing.EIC { return p.EIC })
	for eics := range slices.Chunk(work.EICsOf(points), work.BatchSize) {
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

// SupplierVolumeOf returns a month's frozen volume beside today's.
func SupplierVolumeOf(ctx context.Context, env *work.Env, month billing.Month) (SupplierVolume, error) {
	r := work.RunNow(env)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (SupplierVolume, error) { return NewCalculator(r).supplierVolumeOf(tx, month) })
}

func (calc *Calculator) supplierVolumeOf(tx *sql.Tx, month billing.Month) (SupplierVolume, error) {
	frozen, frozenErr := tx.SupplierVolume(month)
	metered, countErr := calc.countSettledSupplierVolume(tx, month)
	return SupplierVolume{month, frozen, metered}, errors.Join(frozenErr, countErr)
}

// RecountSupplierVolume freezes a month's volume anew at what the meters show, and returns both figures.
// Settling then offers corrections to the contracts whose price it moves.
func RecountSupplierVolume(ctx context.Context, env *work.Env, month billing.Month, reason string) (SupplierVolume, error) {
	if err := work.NeedReason(reason); err != nil {
		return SupplierVolume{}, err
	}
	r := work.RunNow(env)
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (SupplierVolume, error) {
		v, err := NewCalculator(r).supplierVolumeOf(tx, month)
		switch {
		case err != nil || v.Frozen == v.Metered:
			return v, err
		case v.Frozen == 0:
			return v, work.WrongCallf("no document has used the supplier's volume of %s, so it is not frozen yet", month)
		case v.Metered == 0:
			return v, work.WrongCallf("%s has no meter data that the guard lets through; import or approve it first", month)
		}
		if err := tx.RecountSupplierVolume(month, v.Metered); err != nil {
			return v, err
		}
		return v, env.Audit(tx, message.New("recount supplier volume"), "", message.New("%s: from %s to %s kWh", month, v.Frozen, v.Metered), reason)
	})
}

// isFarOff allows a hundredth.
func isFarOff(frozen, metered billing.Energy) bool {
	return 100*max(frozen-metered, metered-frozen) > frozen
}

// SupplierVolumeWarnings tells when the newest frozen volumes are far off the meters.
func (calc *Calculator) SupplierVolumeWarnings(tx *sql.Tx) ([]message.Text, error) {
	last, err := tx.LastSettledMonth()
	if err != nil || last == 0 {
		return nil, err
	}
	last = min(last, calc.run.Day.Month()-1) // a contract that ended may be settled before its month is over
	var warnings []message.Text
	for month := last - 1; month <= last; month++ {
		frozen, err := tx.SupplierVolume(month)
		if err != nil {
			return nil, err
		}
		if frozen == 0 {
			continue
		}
		metered, err := calc.countSettledSupplierVolume(tx, month)
		if err != nil {
			return nil, err
		}
		if isFarOff(frozen, metered) {
			warnings = append(warnings, message.New(
				"prices of %s use a supplier_volume of %s kWh, and the meters now show %s; `rakhunok supplier-volume recount --month %[1]s --reason TEXT` corrects them", month, frozen, metered))
		}
	}
	return warnings, nil
}
