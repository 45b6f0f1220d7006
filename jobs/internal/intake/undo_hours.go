package intake

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/sources"
	"rakhunok/sql"
)

// Meter data and prices are undone by laying all the other imports of a month over one another again.

// replayedAtOnce bounds the memory taken by points whose month came in a file a day.
const replayedAtOnce = 100

// laid is a layer with its import.
type laid struct {
	journal.Layer
	by     journal.ID
	counts bool
}

// layers returns the import's keys, and every import's layers of each.
func (u *undoing) layers() (keys []string, byKey map[string][]laid) {
	byKey = map[string][]laid{}
	for _, part := range u.own() {
		for _, layer := range part.Layers {
			if byKey[layer.Key] == nil {
				keys, byKey[layer.Key] = append(keys, layer.Key), []laid{}
			}
		}
	}
	for _, part := range u.parts {
		for _, layer := range part.Layers {
			if byKey[layer.Key] != nil {
				byKey[layer.Key] = append(byKey[layer.Key], laid{layer, part.Import, part.Stands && part.Import != u.id && !layer.ByUndo})
			}
		}
	}
	return keys, byKey
}

// replay returns a month's next version without the import, or false where that would change nothing.
func (u *undoing) replay(versions []billing.Reading, layers []laid) (next billing.Reading, differs bool, err error) {
	steps := make([]revision.Step, len(layers))
	for i, layer := range layers {
		steps[i] = revision.Step{Over: layer.Over, Wrote: layer.Wrote}
		if !layer.counts {
			continue
		}
		given, err := sql.GivenBy(layer.Layer, u.month, versions)
		if err != nil {
			return next, false, err
		}
		steps[i].Given = &given
	}
	var current billing.Reading
	if len(versions) > 0 {
		current = versions[len(versions)-1]
	}
	next = revision.Replay(versions, steps)
	next.EIC, next.Month, next.Version = current.EIC, u.month, current.Version+1
	if revision.SameReading(current, next) {
		u.kept++
		return next, false, nil
	}
	u.takenBack++
	return next, true, nil
}

func undoLayer(key string, next billing.Reading) journal.Layer {
	return journal.Layer{Key: key, Over: next.Version - 1, Wrote: true, ByUndo: true}
}

func undoMeters(u *undoing) error {
	keys, layers := u.layers()
	takenBefore := u.takenBack
	for some := range slices.Chunk(keys, replayedAtOnce) {
		if err := undoPointMonths(u, some, layers); err != nil {
			return err
		}
	}
	frozen, err := u.tx.SupplierVolume(u.month)
	if frozen > 0 && u.takenBack > takenBefore {
		u.warnf("the supplier's volume of %[1]s stays frozen; `rakhunok supplier-volume --month %[1]s` shows whether it needs a recount", u.month)
	}
	return err
}

func undoPointMonths(u *undoing, keys []string, layers map[string][]laid) error {
	all, err := u.tx.ReadingVersions(u.month, lists.Distinct(keys, func(key string) billing.EIC { return billing.EIC(key) }))
	if err != nil {
		return err
	}
	versions := lists.GroupBy(all, func(r billing.Reading) string { return string(r.EIC) })
	var restored []billing.Reading
	part := journal.Part{Month: u.month}
	for _, key := range keys {
		next, differs, err := u.replay(versions[key], layers[key])
		if err != nil {
			return err
		}
		if !differs {
			continue
		}
		current := versions[key][len(versions[key])-1]
		u.replaced(revision.ReadingChanges(current, next)...)
		u.replaced(revision.LostHours(message.New("point %s", billing.EIC(key)), current.Hours, next.Hours, u.month)...)
		restored, part.Layers = append(restored, next), append(part.Layers, undoLayer(key, next))
	}
	if err := u.tx.AddReadingVersions(u.month, restored); err != nil {
		return err
	}
	return u.tx.AddImportParts(u.id, part)
}

func undoMarket(u *undoing) error {
	keys, layers := u.layers()
	for _, key := range keys {
		if err := undoSeries(u, billing.SeriesName(key), layers[key]); err != nil {
			return err
		}
	}
	return nil
}

func undoSeries(u *undoing, name billing.SeriesName, layers []laid) error {
	stored, err := u.tx.MarketVersions(u.month, name)
	if err != nil {
		return err
	}
	versions := make([]billing.Reading, len(stored))
	for i, series := range stored {
		versions[i] = billing.Reading{Version: series.Version, Hours: series.Hours}
	}
	if err := undoRulings(u, name, layers, versions); err != nil {
		return err
	}
	next, differs, err := u.replay(versions, layers)
	if err != nil || !differs {
		return err
	}
	current := stored[len(stored)-1]
	series := billing.MarketSeries{Name: name, Month: u.month, Version: next.Version, Hours: billing.NewHours(u.month).Overlay(next.Hours)}
	u.replaced(revision.MarketChanges(current, series)...)
	u.replaced(revision.LostHours(message.Term(name), current.Hours, series.Hours, u.month)...)
	if err := u.tx.AddMarketVersion(series); err != nil {
		return err
	}
	return u.tx.AddImportParts(u.id, journal.Part{Month: u.month, Layers: []journal.Layer{undoLayer(string(name), next)}})
}

// undoRulings opens again the disputes that the import ended. A later import of such a day takes the ruling over.
func undoRulings(u *undoing, name billing.SeriesName, layers []laid, versions []billing.Reading) error {
	for _, part := range u.own() {
		for _, ruling := range part.Rulings {
			if ruling.Series != name {
				continue
			}
			heir := slices.IndexFunc(layers, func(layer laid) bool {
				given, err := sql.GivenBy(layer.Layer, u.month, versions)
				_, givesDay := given.Hours.Day(ruling.Date)
				return layer.counts && layer.by > u.id && err == nil && givesDay
			})
			var err error
			if heir >= 0 {
				err = u.tx.AddImportParts(layers[heir].by, journal.Part{Month: u.month, Rulings: []journal.Ruling{ruling}})
			} else {
				u.warnf("%s %s is flagged again: %s", name, ruling.Date, ruling.Said.Of(ruling.Reason))
				err = sources.ReopenDispute(u.tx, ruling)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}
