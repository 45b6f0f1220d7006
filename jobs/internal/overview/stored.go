package overview

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Origin is the import that brought a figure. Its zero value stands for none on record.
type Origin struct {
	Import journal.ID `json:"import,omitempty"`
	File   string     `json:"file,omitempty"`
	At     time.Time  `json:"imported_at,omitzero"`
	ByUndo bool       `json:"by_undo,omitempty"` // it is the undo of that import that brought it
}

// originsOf returns a way to name the imports that have parts of a kind for a month, and those parts.
func originsOf(tx *sql.Tx, month billing.Month, kind string) (func(journal.ID) Origin, []journal.Part, error) {
	imports, importsErr := tx.Imports(0)
	parts, partsErr := tx.ImportParts(month, kind)
	return func(id journal.ID) Origin {
		i, found := slices.BinarySearchFunc(imports, id, func(i journal.Import, id journal.ID) int { return cmp.Compare(i.ID, id) })
		if !found {
			return Origin{}
		}
		return Origin{Import: id, File: imports[i].File, At: imports[i].At}
	}, parts, cmp.Or(importsErr, partsErr)
}

// DayOfEnergy is a day's hours added up.
type DayOfEnergy struct {
	Date    billing.Date      `json:"date"`
	Volume  billing.Energy    `json:"kwh"`
	Missing int               `json:"missing_hours"`
	Hours   []*billing.Energy `json:"hours"` // null for a missing one
}

// daysOf returns nothing for a month without hours.
func daysOf(month billing.Month, hours billing.Hours) []DayOfEnergy {
	days := []DayOfEnergy{}
	for date := month.First(); hours != nil && date <= month.Last(); date++ {
		day := DayOfEnergy{Date: date, Hours: make([]*billing.Energy, date.Hours())}
		own, _ := hours.Day(date)
		for i, value := range own {
			if value == billing.Missing {
				day.Missing++
				continue
			}
			day.Volume += billing.Energy(value)
			day.Hours[i] = new(billing.Energy(value))
		}
		days = append(days, day)
	}
	return days
}

// MonthlyTotal is a month's total, or a part of it from a day on.
type MonthlyTotal struct {
	From   billing.Date   `json:"from,omitzero"`
	Volume billing.Energy `json:"kwh"`
}

// ReadingVersion is one version of a point's month. The last is the one that is billed.
type ReadingVersion struct {
	Version int `json:"version"`
	Origin
	Totals []MonthlyTotal `json:"totals"`
	Days   []DayOfEnergy  `json:"days"`
}

// ReadingVersions returns every version of a point's month, oldest first.
func ReadingVersions(ctx context.Context, env *work.Env, eic billing.EIC, month billing.Month) ([]ReadingVersion, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]ReadingVersion, error) {
		stored, err := tx.ReadingVersions(month, []billing.EIC{eic})
		if err != nil || len(stored) == 0 {
			return nil, cmp.Or(err, needPoint(tx, eic.Point()))
		}
		originOf, parts, err := originsOf(tx, month, "meters")
		origins := map[int]Origin{}
		for _, part := range parts {
			for _, layer := range part.Layers {
				if layer.Key == string(eic) && layer.Wrote {
					origin := originOf(part.Import)
					origin.ByUndo = layer.ByUndo
					origins[layer.Over+1] = origin
				}
			}
		}
		versions := make([]ReadingVersion, len(stored))
		for i, reading := range stored {
			versions[i] = ReadingVersion{Version: reading.Version, Origin: origins[reading.Version], Totals: []MonthlyTotal{}, Days: daysOf(month, reading.Hours)}
			for _, from := range slices.Sorted(maps.Keys(reading.Totals)) {
				versions[i].Totals = append(versions[i].Totals, MonthlyTotal{From: from, Volume: reading.Totals[from]})
			}
		}
		return versions, err
	})
}

func needPoint(tx *sql.Tx, eic billing.EIC) error {
	points, err := tx.AllPoints()
	if err == nil && !slices.Contains(work.EICsOf(points), eic) {
		return work.WrongCallf("there is no point %s; `rakhunok contracts --contract ID` lists a contract's", eic)
	}
	return err
}
