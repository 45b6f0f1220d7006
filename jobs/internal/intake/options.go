package intake

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ImportOptions say how a file came and how it is written.
type ImportOptions struct {
	ReceivedAt time.Time // zero for now
	Consent    billing.Consent
	Decimal    fetch.DecimalMark
	Dates      fetch.DateOrder
	Confirmed  bool // takes figures that look like a wrong unit
	// OnlyContracts and OnlyOperators limit whose forecasts and whose meter data the file may give.
	OnlyContracts []billing.ContractID
	OnlyOperators []string

	Unit   layout.Unit // of energy, for a file that does not say
	Layout string      // the name of one in config.yaml

	reach closing.Reach                         // of the answer's look ahead
	form  Form                                  // zero for a real file
	vet   func(*sql.Tx, []billing.Filing) error // as in ImportUpload
	via   string                                // how the file came, for its record; empty for a command
}

// Via names how the file came, for its record.
func (o ImportOptions) Via(way string) ImportOptions {
	o.via = way
	return o
}

// complete checks the options, and fills in what they leave to the clock and the layout. The layout is nil without one.
func (o ImportOptions) complete(env *work.Env, kind ImportKind) (ImportOptions, *layout.Layout, error) {
	described, exists := env.Settings.Layouts[o.Layout]
	switch now := env.Now(); {
	case o.Consent != billing.ByRight && kind != forecastFiles:
		return o, nil, work.WrongCallf("--accept is for forecasts only")
	case o.Unit != "" && kind != forecastFiles && kind != meterFiles:
		return o, nil, work.WrongCallf("--unit is for meter data and forecasts only")
	case o.Unit != "" && o.Unit != layout.KWh && o.Unit != layout.MWh:
		return o, nil, work.WrongCallf("--unit is kwh or mwh")
	case o.Layout != "" && !exists:
		hint := suggest.Hint(o.Layout, slices.Collect(maps.Keys(env.Settings.Layouts)))
		return o, nil, work.WrongCallf("config.yaml has no layout %q; %s", o.Layout, message.Or(hint, message.New("describe it there under layouts")))
	case exists && described.Kind != string(kind):
		return o, nil, work.WrongCallf("layout %s is for %s, not %s", o.Layout, ImportKind(described.Kind), kind)
	case o.Unit != "" && described.Unit != "" && o.Unit != described.Unit:
		return o, nil, work.WrongCallf("layout %s says %s and --unit says %s; drop the one that is wrong", o.Layout, described.Unit, o.Unit)
	case o.ReceivedAt.After(now):
		return o, nil, work.WrongCallf("--received-at is in the future; give the time that the file came, in Kyiv")
	case o.ReceivedAt.IsZero():
		o.ReceivedAt = now
	}
	o.ReceivedAt = o.ReceivedAt.Truncate(time.Second)
	o.Decimal, o.Dates = cmp.Or(o.Decimal, fetch.DecimalMark(described.Decimal)), cmp.Or(o.Dates, fetch.DateOrder(described.Dates))
	if !exists && o.Unit == "" {
		return o, nil, nil
	}
	described.Unit = cmp.Or(o.Unit, described.Unit)
	return o, &described, nil
}
