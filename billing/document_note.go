package billing

import "rakhunok/internal/text/message"

// NoteKind is a special rule that a document says it applied, or a change that it names.
type NoteKind string

// The notes of a document.
const (
	ContractPartOfMonth  NoteKind = "contract-part-of-month"
	PointPartOfMonth     NoteKind = "point-part-of-month"
	ForecastCarriedOver  NoteKind = "forecast-carried-over"
	ForecastSpreadEvenly NoteKind = "forecast-spread-evenly"
	ForecastCameLate     NoteKind = "forecast-came-late"
	ForecastAmended      NoteKind = "forecast-amended"
	BilledAsGroupB       NoteKind = "billed-as-group-b"
	SpreadByForecast     NoteKind = "spread-by-forecast"
	HoursEstimated       NoteKind = "hours-estimated"
	TariffWeighted       NoteKind = "tariff-weighted"
	NoConsumption        NoteKind = "no-consumption"
	CostsLeftOut         NoteKind = "costs-left-out"
	VolumeOrdered        NoteKind = "volume-ordered"
	VolumeExpected       NoteKind = "volume-expected"
	VolumeSplit          NoteKind = "volume-split"
	PriceAmended         NoteKind = "price-amended"
	PriceEstimated       NoteKind = "price-estimated"
	OneOffCharged        NoteKind = "one-off-charged"

	TermsChanged      NoteKind = "terms-changed"
	VolumeChanged     NoteKind = "volume-changed"
	RateChanged       NoteKind = "rate-changed"
	HoursRevised      NoteKind = "hours-revised"
	PricesRevised     NoteKind = "prices-revised"
	ForecastRevised   NoteKind = "forecast-revised"
	DetailsChanged    NoteKind = "details-changed"
	WeighingChanged   NoteKind = "weighing-changed"
	SanctionsCredited NoteKind = "sanctions-credited"
)

// Weighing is what the several values of a rate were weighted by.
type Weighing string

// The weighings.
const (
	ByHours Weighing = "hours"
	ByParts Weighing = "parts"
	ByDays  Weighing = "days"
	BySite  Weighing = "site"
)

var weighings = map[Weighing]message.Text{
	ByHours: message.New("the hourly energy under each"),
	ByParts: message.New("the parts in which the month's total came"),
	ByDays:  message.New("the days under each"),
	BySite:  message.New("each point's energy"),
}

// Note is a remark on a document. It is kept as figures, so that it can be told in any language.
type Note struct {
	Kind    NoteKind `json:"kind"`
	EIC     EIC      `json:"eic,omitempty"`
	Subject string   `json:"subject,omitempty"`
	Month   Month    `json:"month,omitzero"`
	Days    Period   `json:"days,omitzero"`
	Hours   int      `json:"hours,omitempty"`
	Was     string   `json:"was,omitempty"`
	Now     string   `json:"now,omitempty"`
	Unit    string   `json:"unit,omitempty"` // of a changed figure, in Ukrainian
	// Label is the Ukrainian for a Subject that the offer made up, or the title of a new offer.
	Label string   `json:"label,omitempty"`
	By    Weighing `json:"by,omitempty"` // documents of format 17 and older lack it
}

// String tells the note in English.
func (n Note) String() string { return n.Message().English }

// Message tells the note.
func (n Note) Message() message.Text {
	switch n.Kind {
	case ContractPartOfMonth:
		return message.New("the contract is billed for its own days, %s", n.Days)
	case PointPartOfMonth:
		return message.New("point %s is billed for its own days, %s", n.EIC, n.Days)
	case ForecastCarriedOver:
		return message.New("no forecast was declared in time, so that of %s stands", n.Month)
	case ForecastSpreadEvenly:
		return message.New("the forecast was a monthly figure, spread evenly over the hours")
	case ForecastCameLate:
		return message.New("the forecast came after the deadline and stands for the hours that were still open")
	case ForecastAmended:
		return message.New("the forecast was amended after its declaration")
	case BilledAsGroupB:
		return message.New("point %s lacks %d of its hours, so its monthly total is billed as group B", n.EIC, n.Hours)
	case SpreadByForecast:
		return message.New("point %s has only a monthly total, spread over the hours in proportion to the forecast", n.EIC)
	case HoursEstimated:
		return message.New("point %s had a meter fault: %d of its hours take the means of %s", n.EIC, n.Hours, n.Month)
	case TariffWeighted:
		return message.New("%s has several values in the month, weighted by %s", RateName(n.Subject), message.Or(weighings[n.By], message.New("energy, or by days without hourly data")))
	case VolumeOrdered:
		return message.New("the consumer ordered this volume beside its declaration: %s", n.Subject)
	case VolumeExpected:
		return message.New("the buyer expects this volume, and settling the month corrects it: %s", n.Subject)
	case VolumeSplit:
		return message.New("the price changes within the month, and the energy is shared among its lines by %s", weighings[n.By])
	case PriceAmended:
		return message.New("the price from %s follows addendum № %s", n.Days.From, n.Subject)
	case PriceEstimated:
		return message.New("the price is worked out on the market of %s, over an even load", n.Month)
	case OneOffCharged:
		return message.New("a one-off charge: %s", n.Subject)
	case NoConsumption:
		return message.New("the month had no consumption")
	case CostsLeftOut:
		return message.New("%s UAH of costs without VAT, which no price per kWh can carry, are not in this document", message.Number(n.Now))
	}
	return n.change()
}

func (n Note) change() message.Text {
	was, now := message.NumberOrNone(n.Was), message.NumberOrNone(n.Now)
	switch n.Kind {
	case TermsChanged:
		return message.New("the contract's %s changed from %s to %s", message.Term(n.Subject), was, now)
	case VolumeChanged:
		return message.New("the kWh of point %s changed from %s to %s", EIC(n.Subject), was, now)
	case RateChanged:
		return message.New("%s changed from %s to %s", RateName(n.Subject), was, now)
	case HoursRevised:
		return message.New("the meter data of point %s was revised", EIC(n.Subject))
	case PricesRevised:
		return message.New("the series %s of %s was revised", SeriesName(n.Subject), n.Month)
	case ForecastRevised:
		return message.New("the forecast was revised")
	case DetailsChanged:
		return message.New("a point's group or days, or the dates of a rate, changed")
	case WeighingChanged:
		return message.New("a rate with several values is now weighted by the parts of the month's total")
	case SanctionsCredited:
		return message.New("sanctions are credited: %s", n.Subject)
	}
	return message.Term(n.Kind)
}
