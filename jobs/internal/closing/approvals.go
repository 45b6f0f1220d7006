package closing

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Approval names the holds to approve: one contract's, or with All every one of the month.
type Approval struct {
	Contract billing.ContractID
	Month    billing.Month
	All      bool
	Reason   string
	// Cause and Job narrow it, where set.
	Cause billing.Cause
	Job   joblist.Job
}

func (a Approval) names(h sql.Hold) bool {
	isApprovable := h.Cause == billing.NeedsApproval || h.Cause == billing.NeedsReview
	return isApprovable && (a.Cause == "" || h.Cause == a.Cause) && (a.Job == "" || h.Job == string(a.Job))
}

// Approve lets through the figures that the last run showed, and returns their holds.
// If a figure has moved by the next run, it is held again.
func Approve(ctx context.Context, env *work.Env, approval Approval) ([]sql.Hold, error) {
	if err := work.NeedReason(approval.Reason); err != nil {
		return nil, err
	}
	if approval.All == (approval.Contract != "") {
		return nil, work.WrongCallf("give either --contract ID or --all")
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) ([]sql.Hold, error) {
		id, err := work.ExactID(tx, approval.Contract)
		if err != nil {
			return nil, err
		}
		holds, err := tx.HoldsOn(joblist.Names(), id, approval.Month)
		if err != nil {
			return nil, err
		}
		holds = slices.DeleteFunc(holds, func(h sql.Hold) bool { return h.Month != approval.Month || !approval.names(h) })
		if len(holds) == 0 {
			return nil, message.Errorf("nothing of that waits for approval in %s; `rakhunok run settle` shows what does", approval.Month)
		}
		for _, hold := range holds {
			if !slices.Contains(env.Settings.Issuing.Reviewed, joblist.Job(hold.Job)) {
				hold.Draft = sql.Draft{} // or its approval would lie unspent until a review is turned on
			}
			figure := hold.Figure
			if hold.Cause == billing.NeedsReview {
				figure = hold.Reason
			}
			if err := errors.Join(tx.Approve(hold), companies.Approve(env, tx, hold)); err != nil {
				return nil, err
			}
			if err := env.Audit(tx, message.New("approve"), hold.Contract, message.New("%s: %s", hold.Month, message.FromEnglish(figure)), approval.Reason); err != nil {
				return nil, err
			}
		}
		return holds, nil
	})
}

// RecordFault lets an offer that provides for it estimate a point's missing hours of a month.
func RecordFault(ctx context.Context, env *work.Env, fault billing.Fault) error {
	offers, err := env.LoadOffers()
	if err != nil {
		return err
	}
	if err := work.NeedReason(fault.Reason); err != nil {
		return err
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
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
			return work.WrongCallf("no contract has point %s in %s; check the code and the month", fault.EIC, fault.Month)
		case i < 0:
			return work.WrongCallf("the offer of contract %s does not estimate missing hours; import the point's data instead", contracts[0].ID)
		}
		if err := tx.SaveFault(fault); err != nil {
			return err
		}
		return env.Audit(tx, message.New("fault"), contracts[i].ID, message.New("point %s in %s", fault.EIC, fault.Month), fault.Reason)
	})
}
