// Package meters reads distribution operators' meter data.
package meters

import (
	"iter"
	"sync"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/energy"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// notMetered are parts of the headings of energy that was bought or planned, which may stand beside consumption.
var notMetered = []string{"закуп", "купівл", "покуп", "прогноз", "план", "заявл", "замовл", "відхилен", "небаланс", "purchase", "forecast", "plan"}

// Options say which points a file may speak of.
type Options struct {
	Points     []billing.Point
	ReceivedAt time.Time // gives a макет's dates their year
	// Buying lists the contracts whose offer pays for energy fed in. That channel comes under billing.EIC.Export.
	// It may be nil, and is called only for a file that has some.
	Buying func() []billing.ContractID
	// Zones lists those that the offers name. It may be nil, and is called only for a zone without a usual name.
	Zones func() []billing.Zone
}

// sellers returns the points whose energy fed in is wanted.
func (o Options) sellers() map[string]bool {
	if o.Buying == nil {
		return nil
	}
	contracts, points := map[billing.ContractID]bool{}, map[string]bool{}
	for _, id := range o.Buying() {
		contracts[id] = true
	}
	for _, point := range o.Points {
		if contracts[point.Contract] {
			points[string(point.EIC)] = true
		}
	}
	return points
}

func (o Options) zones() []billing.Zone {
	if o.Zones == nil {
		return nil
	}
	return o.Zones()
}

// Read returns what a file gives for each point and month, by month and EIC, without versions.
// Readings are unpacked one at a time, which keeps a large file's memory low.
func Read(file fetch.File, options Options) (iter.Seq[billing.Reading], error) {
	read := readTable
	if isMaket(file) {
		read = readMaket
	}
	all, err := read(file, options)
	return func(yield func(billing.Reading) bool) {
		for _, series := range all {
			if !yield(billing.Reading{EIC: billing.EIC(series.Owner), Month: series.Month, Hours: series.Hours(), Totals: series.Totals, Registers: series.Registers}) {
				return
			}
		}
	}, err
}

func readTable(file fetch.File, options Options) ([]*energy.Series, error) {
	known := make(map[billing.EIC][]billing.Point, len(options.Points))
	for _, point := range options.Points {
		known[point.EIC] = append(known[point.EIC], point)
	}
	meters := &energy.Meters{Rows: func(eic string) []billing.Point { return known[billing.EIC(eic)] }, Zones: sync.OnceValue(options.zones)}
	owners := energy.Owners{
		Columns:  []string{"eic"},
		InTitles: energy.EICsIn,
		Resolve: func(text string) (string, error) {
			if known[billing.EIC(text)] != nil {
				return text, nil
			}
			eic, err := billing.ParseEIC(text)
			if err == nil && known[eic] == nil {
				return "", message.Errorf("there is no such point; import it with `rakhunok import points`, or remove its rows")
			}
			return string(eic), err
		},
	}
	return energy.Read(file, energy.Kind{Name: "meters", Columns: headings.Meters, Rivals: notMetered, Owners: owners, Sellers: sync.OnceValue(options.sellers), Meters: meters})
}
