package jobs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Hold is a held contract-month with the command that cures it.
type Hold struct {
	sql.Hold
	Cure string `json:"cure"`
}

func withCures(holds []sql.Hold) []Hold {
	cured := make([]Hold, len(holds))
	for i, hold := range holds {
		cured[i] = Hold{Hold: hold, Cure: cureFor(hold)}
	}
	return cured
}

func cureFor(h sql.Hold) string {
	switch h.Cause {
	case billing.NeedsMeterData:
		if strings.Contains(h.Reason, "meter fault") {
			return fmt.Sprintf("rakhunok import meters FILE, or rakhunok fault EIC --month %s --reason TEXT", h.Month)
		}
		return "rakhunok import meters FILE"
	case billing.NeedsForecast:
		return "rakhunok import forecasts FILE, with --received-at TIME if it came in time, or else --accept declaration"
	case billing.NeedsPrices:
		return "rakhunok run prices, or rakhunok import prices FILE"
	case billing.NeedsImbalance:
		return "rakhunok import imbalance FILE"
	case billing.NeedsRate:
		if h.Job == string(Penalties) {
			return "rakhunok run rates, or rakhunok import rates FILE"
		}
		return "rakhunok import rates FILE"
	case billing.NeedsPoints:
		return "rakhunok import points FILE"
	case billing.NeedsApproval:
		return fmt.Sprintf("rakhunok approve --contract %s --month %s --reason TEXT", ShellWord(h.Contract), h.Month)
	case billing.NeedsAssignment:
		return "rakhunok payments --waiting, then payments assign or payments not-ours"
	case billing.NeedsTime:
		return "wait for the month to end"
	}
	return "correct the offer's file, or rakhunok import contracts FILE"
}

// Approval names the holds to approve: one contract's, or with All every one of the month.
type Approval struct {
	Contract billing.ContractID
	Month    billing.Month
	All      bool
	Reason   string
}

// Approve lets through the figures that the last run showed, and returns their holds.
// If a figure has moved by the next run, it is held again.
func (s *Service) Approve(ctx context.Context, approval Approval) ([]sql.Hold, error) {
	if err := needReason(approval.Reason); err != nil {
		return nil, err
	}
	if approval.All == (approval.Contract != "") {
		return nil, wrongCallf("give either --contract ID or --all")
	}
	return write(ctx, s.store, func(tx *sql.Tx) ([]sql.Hold, error) {
		id, err := exactID(tx, approval.Contract)
		if err != nil {
			return nil, err
		}
		holds, err := tx.Holds()
		if err != nil {
			return nil, err
		}
		holds = slices.DeleteFunc(holds, func(h sql.Hold) bool {
			return h.Cause != billing.NeedsApproval || h.Month != approval.Month || !approval.All && h.Contract != id
		})
		if len(holds) == 0 {
			return nil, fmt.Errorf("nothing of that waits for approval in %s; `rakhunok run settle` shows what does", approval.Month)
		}
		for _, hold := range holds {
			if err := errors.Join(tx.Approve(hold), s.approveCompany(tx, hold)); err != nil {
				return nil, err
			}
			if err := s.audit(tx, "approve", hold.Contract, fmt.Sprintf("%s: %s", hold.Month, hold.Figure), approval.Reason); err != nil {
				return nil, err
			}
		}
		return holds, nil
	})
}

// RecordFault lets an offer that provides for it estimate a point's missing hours of a month.
func (s *Service) RecordFault(ctx context.Context, fault billing.Fault) error {
	offers, err := s.offers()
	if err != nil {
		return err
	}
	if err := needReason(fault.Reason); err != nil {
		return err
	}
	return s.store.Write(ctx, func(tx *sql.Tx) error {
		points, err := tx.SuppliedPointsIn(fault.Month)
		if err != nil {
			return err
		}
		var ids []billing.ContractID
		for _, point := range points {
			if point.EIC == fault.EIC {
				ids = append(ids, point.Contract)
			}
		}
		contracts, err := tx.Contracts(ids...)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(contracts, func(c billing.Contract) bool {
			offer := offers[c.TermsIn(fault.Month).Offer]
			return offer != nil && offer.EstimatesFaults()
		})
		switch {
		case len(contracts) == 0:
			return wrongCallf("no contract has point %s in %s; check the code and the month", fault.EIC, fault.Month)
		case i < 0:
			return wrongCallf("the offer of contract %s does not estimate missing hours; import the point's data instead", contracts[0].ID)
		}
		if err := tx.SaveFault(fault); err != nil {
			return err
		}
		return s.audit(tx, "fault", contracts[i].ID, fmt.Sprintf("point %s in %s", fault.EIC, fault.Month), fault.Reason)
	})
}

func needReason(reason string) error {
	if strings.TrimSpace(reason) == "" {
		return wrongCallf("give a reason with --reason; it goes into the audit record")
	}
	return nil
}
