package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
)

const (
	readingColumns  = `month, eic, version, totals, hours, registers`
	isNewestReading = `version = (SELECT MAX(version) FROM readings n WHERE n.eic = r.eic AND n.month = r.month)`
	newestReadings  = ` FROM readings r WHERE eic IN (?) AND month = ? AND ` + isNewestReading
)

func intoReading(r *billing.Reading) row {
	return row{&r.Month, &r.EIC, &r.Version, asJSON{&r.Totals}, &r.Hours, asJSON{&r.Registers}}
}

// Readings returns the newest version of the points' meter data for a month.
func (tx InputsTx) Readings(month billing.Month, eics []billing.EIC) ([]billing.Reading, error) {
	readings, err := tx.newestReadings(month, eics)
	return slices.DeleteFunc(readings, isWithdrawn), err
}

func (tx InputsTx) newestReadings(month billing.Month, eics []billing.EIC) ([]billing.Reading, error) {
	return listFor(tx.conn, intoReading, `SELECT `+readingColumns+newestReadings, eics, month)
}

// isWithdrawn knows the empty version that an undo leaves where no other import gave anything.
func isWithdrawn(r billing.Reading) bool {
	return r.Version > 1 && r.Hours == nil && len(r.Totals) == 0
}

// ReadingVersions returns every version of the points' meter data for a month, by point and version.
func (tx InputsTx) ReadingVersions(month billing.Month, eics []billing.EIC) ([]billing.Reading, error) {
	return listFor(tx.conn, intoReading, `SELECT `+readingColumns+` FROM readings WHERE eic IN (?) AND month = ? ORDER BY eic, version`, eics, month)
}

// Metered returns those of the points that have meter data for any month.
func (tx InputsTx) Metered(eics []billing.EIC) ([]billing.EIC, error) {
	return listFor(tx.conn, itself[billing.EIC], `SELECT DISTINCT eic FROM readings r WHERE eic IN (?) AND (LENGTH(hours) > 1 OR totals LIKE '%:%') AND `+isNewestReading, eics)
}

// Unmetered returns those of the contracts that have a point without meter data for a month, or an hourly one without all its hours.
func (tx InputsTx) Unmetered(month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT DISTINCT contract FROM points p WHERE contract IN (?) AND (last_day = '' OR last_day >= ?)
		AND NOT EXISTS (SELECT 1 FROM readings r WHERE r.month = ? AND r.eic = p.eic AND (r.energy IS NOT NULL OR p.metering <> ?))`,
		ids, month.First(), month, billing.GroupA)
}

// HourlySums returns the month's energy of those points that have all its hours, without reading the hours.
func (tx InputsTx) HourlySums(month billing.Month, eics []billing.EIC) (map[billing.EIC]billing.Energy, error) {
	type sum struct {
		eic    billing.EIC
		energy billing.Energy
	}
	all, err := listFor(tx.conn, func(s *sum) row { return row{&s.eic, &s.energy} }, `SELECT eic, energy`+newestReadings+` AND energy IS NOT NULL`, eics, month)
	sums := make(map[billing.EIC]billing.Energy, len(all))
	for _, s := range all {
		sums[s.eic] = s.energy
	}
	return sums, err
}

// ReadingMonths returns those of the months from first to last in which any of the points has hours, newest first.
func (tx InputsTx) ReadingMonths(eics []billing.EIC, first, last billing.Month) ([]billing.Month, error) {
	var wanted []string
	for month := first; month <= last; month++ {
		wanted = append(wanted, month.String())
	}
	if len(wanted) == 0 {
		return nil, nil
	}
	months, err := listFor(tx.conn, itself[billing.Month], `SELECT DISTINCT month FROM readings r WHERE eic IN (?) AND month IN (?) AND LENGTH(hours) > 1 AND `+isNewestReading, eics, wanted)
	slices.SortFunc(months, func(a, b billing.Month) int { return int(b - a) })
	return slices.Compact(months), err
}

// Saved counts what an import did.
type Saved struct{ New, Changed, Same int }

// Add counts another part of an import.
func (s *Saved) Add(other Saved) {
	s.New, s.Changed, s.Same = s.New+other.New, s.Changed+other.Changed, s.Same+other.Same
}

// SaveReadings lays readings of one month over what is stored, as a new version where that changes
// anything, and leaves the merged data in readings. Months settled on the old data are looked at again.
func (tx InputsTx) SaveReadings(month billing.Month, readings []billing.Reading) (Saved, error) {
	saved, _, err := tx.LayReadings(month, readings, func(...message.Text) {})
	return saved, err
}

// LayReadings is SaveReadings. It also tells replaced of each figure that gives way, and returns what an undo needs.
func (tx InputsTx) LayReadings(month billing.Month, readings []billing.Reading, replaced func(...message.Text)) (Saved, []journal.Layer, error) {
	eics := make([]billing.EIC, len(readings))
	for i, reading := range readings {
		eics[i] = reading.EIC
	}
	all, err := tx.newestReadings(month, eics)
	if err != nil {
		return Saved{}, nil, err
	}
	stored := map[billing.EIC]billing.Reading{}
	for _, reading := range all {
		stored[reading.EIC] = reading
	}
	var saved Saved
	versions, layers := make([]billing.Reading, 0, len(readings)), make([]journal.Layer, len(readings))
	for i, given := range readings {
		old, exists := stored[given.EIC]
		if exists || given.Registers != nil {
			readings[i] = revision.Reading(old, given)
		}
		merged := readings[i]
		differs := !exists || !revision.SameReading(old, merged)
		layers[i] = layerOf(string(given.EIC), old.Version, differs, given, merged)
		switch {
		case !differs:
			saved.Same++
			continue
		case !exists || isWithdrawn(old):
			saved.New++
		default:
			saved.Changed++
			replaced(revision.ReadingChanges(old, merged)...)
		}
		merged.Version = old.Version + 1
		versions = append(versions, merged)
	}
	return saved, layers, tx.AddReadingVersions(month, versions)
}

// AddReadingVersions stores readings of one month as they are. Months settled on the old data are looked at again.
func (tx InputsTx) AddReadingVersions(month billing.Month, versions []billing.Reading) error {
	rows, eics := make([]row, len(versions)), make([]billing.EIC, len(versions))
	for i, reading := range versions {
		var sum *int64
		if energy, complete := reading.HourlySum(); complete {
			sum = new(int64(energy))
		}
		rows[i], eics[i] = row{month, reading.EIC, reading.Version, asJSON{reading.Totals}, reading.Hours, jsonIf(len(reading.Registers) > 0, reading.Registers), sum}, reading.EIC
	}
	if err := tx.insertBulky("readings", readingColumns+`, energy`, rows); err != nil {
		return err
	}
	return tx.meteringChanged(eics, month)
}

// Faults returns the meter faults recorded for the points in a month.
func (tx InputsTx) Faults(month billing.Month, eics []billing.EIC) ([]billing.Fault, error) {
	return listFor(tx.conn, func(f *billing.Fault) row { return row{&f.Month, &f.EIC, &f.Reason} },
		`SELECT month, eic, reason FROM faults WHERE eic IN (?) AND month = ?`, eics, month)
}

// SaveFault records a meter fault.
func (tx InputsTx) SaveFault(fault billing.Fault) error {
	return cmp.Or(
		tx.upsert("faults", "month, eic", "reason", []row{{fault.Month, fault.EIC, fault.Reason}}),
		tx.holds().stir(ofPoints([]billing.EIC{fault.EIC}, fault.Month, fault.Month), joblist.Settle),
	)
}

// SupplierVolume returns the whole metered volume that was frozen for a month, or zero.
func (tx InputsTx) SupplierVolume(month billing.Month) (billing.Energy, error) {
	return scalar[billing.Energy](tx.conn, `SELECT COALESCE((SELECT volume FROM supplier_recounts WHERE month = ? ORDER BY id DESC LIMIT 1), volume)
		FROM supplier_volumes WHERE month = ?`, month, month)
}

// RecountSupplierVolume puts a new figure in place of a month's frozen one. The month is looked at again.
func (tx InputsTx) RecountSupplierVolume(month billing.Month, volume billing.Energy) error {
	if err := tx.exec(`INSERT INTO supplier_recounts (id, month, volume) VALUES (`+nextIDOf("supplier_recounts")+`, ?, ?)`, month, volume); err != nil {
		return err
	}
	return tx.pricingChanged(everyone(month, month))
}

// FreezeSupplierVolume keeps a month's whole metered volume, unless one is kept already.
func (tx InputsTx) FreezeSupplierVolume(month billing.Month, volume billing.Energy) error {
	return tx.exec(`INSERT INTO supplier_volumes (month, volume) VALUES (?, ?) ON CONFLICT DO NOTHING`, month, volume)
}

// ReviseReadings is LayReadings in English.
func (tx InputsTx) ReviseReadings(month billing.Month, readings []billing.Reading, replaced func(string)) (Saved, []journal.Layer, error) {
	return tx.LayReadings(month, readings, inEnglish(replaced))
}

func inEnglish(hear func(string)) func(...message.Text) {
	return func(texts ...message.Text) {
		for _, text := range texts {
			hear(text.English)
		}
	}
}
