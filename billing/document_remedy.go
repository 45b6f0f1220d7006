package billing

// Remedy is one thing that a person can do about a hold, with what it is about.
// Of those on one point or rate, any will do. It is stored as JSON, so a field's tag never changes.
type Remedy struct {
	Action Action `json:"action"`
	Point  EIC    `json:"point,omitempty"`
	// Rate is the one to enter. From and To are its days, or those of a part of a point's total.
	Rate RateName `json:"rate,omitempty"`
	From Date     `json:"from,omitzero"`
	To   Date     `json:"to,omitzero"`
	// IsOwn is set where the rate must be the contract's own.
	IsOwn bool `json:"own,omitempty"`
}

// Action is a kind of remedy.
type Action string

// The actions.
const (
	ImportMeters    Action = "import-meters"
	EnterTotal      Action = "enter-total"
	RecordFault     Action = "record-fault"
	ImportForecasts Action = "import-forecasts"
	EnterForecast   Action = "enter-forecast"
	FetchPrices     Action = "fetch-prices"
	ImportPrices    Action = "import-prices"
	ImportImbalance Action = "import-imbalance"
	ImportSeries    Action = "import-series"
	FetchRates      Action = "fetch-rates"
	EnterRate       Action = "enter-rate"
	AddPoint        Action = "add-point"
	ChangeTerms     Action = "change-terms"
	ChangeContract  Action = "change-contract"
	ApproveFigure   Action = "approve"
	ApproveReview   Action = "approve-review"
	AssignPayment   Action = "assign-payment"
	HandleTaxCase   Action = "handle-tax-case"
	DecideAddendum  Action = "decide-addendum"
)

// Remedies returns those that serve for every hold of the cause. A hold that knows more has its own in their place.
func (c Cause) Remedies() []Remedy {
	//exhaustive:enforce
	switch c {
	case NeedsMeterData:
		return []Remedy{{Action: ImportMeters}}
	case NeedsForecast:
		return []Remedy{{Action: ImportForecasts}}
	case NeedsPrices:
		return []Remedy{{Action: FetchPrices}, {Action: ImportPrices}}
	case NeedsImbalance:
		return []Remedy{{Action: ImportImbalance}}
	case NeedsSeries:
		return []Remedy{{Action: ImportSeries}}
	case NeedsRate:
		return []Remedy{{Action: EnterRate}}
	case NeedsPoints:
		return []Remedy{{Action: AddPoint}}
	case NeedsOffer:
		return []Remedy{{Action: ChangeTerms}}
	case NeedsLimit, NeedsTaxStatus, NeedsVATNumber:
		return []Remedy{{Action: ChangeContract}}
	case NeedsApproval:
		return []Remedy{{Action: ApproveFigure}}
	case NeedsReview:
		return []Remedy{{Action: ApproveReview}}
	case NeedsAssignment:
		return []Remedy{{Action: AssignPayment}}
	case NeedsAccountant, NeedsVATDate:
		return []Remedy{{Action: HandleTaxCase}}
	case NeedsAddendum:
		return []Remedy{{Action: DecideAddendum}}
	case NeedsTime:
	}
	return nil
}
