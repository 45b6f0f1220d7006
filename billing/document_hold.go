package billing

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Cause says what kind of thing a held contract-month waits for.
type Cause string

// The causes of a hold.
const (
	NeedsMeterData  Cause = "meter-data"
	NeedsForecast   Cause = "forecast"
	NeedsPrices     Cause = "prices"
	NeedsImbalance  Cause = "imbalance"
	NeedsRate       Cause = "rate"
	NeedsPoints     Cause = "points"
	NeedsOffer      Cause = "offer"
	NeedsApproval   Cause = "approval"
	NeedsAssignment Cause = "payment"
	NeedsSeries     Cause = "series"
	NeedsLimit      Cause = "limit"
	NeedsTaxStatus  Cause = "tax-status"
	NeedsAccountant Cause = "accountant"
	NeedsVATNumber  Cause = "vat-number"
	NeedsVATDate    Cause = "vat-change"
	NeedsTime       Cause = "time"
	NeedsReview     Cause = "review"
)

// Hold is the error of a contract-month that cannot be billed yet.
type Hold struct {
	Cause  Cause
	Reason string
	// Figure is what an approval must name, so that it lapses when the figures move.
	Figure string
}

func (h *Hold) Error() string { return h.Reason }

func holdf(cause Cause, format string, args ...any) error {
	return &Hold{Cause: cause, Reason: fmt.Sprintf(format, args...)}
}

// joinHolds tells all that is missing at once, under the first cause.
func joinHolds(errs []error) error {
	const mostReasons = 5
	if len(errs) == 0 {
		return nil
	}
	first, ok := errors.AsType[*Hold](errs[0])
	if !ok {
		return errs[0]
	}
	var reasons []string
	for _, err := range errs {
		if !slices.Contains(reasons, err.Error()) {
			reasons = append(reasons, err.Error())
		}
	}
	if len(reasons) > mostReasons {
		reasons = append(reasons[:mostReasons], fmt.Sprintf("and %d more", len(reasons)-mostReasons))
	}
	return &Hold{Cause: first.Cause, Reason: strings.Join(reasons, "; ")}
}
