package closing

import (
	"context"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Charging asks for a one-off charge's invoice and act.
type Charging struct {
	billing.OneOff
	work.Dating
	Contract billing.ContractID
	// Confirmed lets through a second charge like one of the same day.
	Confirmed bool
}

// InvoiceOneOff issues them.
func InvoiceOneOff(ctx context.Context, env *work.Env, asked Charging) (billing.Summary, error) {
	if err := work.NeedReason(asked.Reason); err != nil {
		return billing.Summary{}, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: asked.Dating, Contract: asked.Contract})
	if err != nil {
		return billing.Summary{}, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.Summary, error) {
		c, err := loadOrdered(r, tx, r.Contract, r.Day.Month())
		if err != nil {
			return billing.Summary{}, err
		}
		if err := asked.check(c, r.Day); err != nil {
			return billing.Summary{}, err
		}
		doc, err := billing.InvoiceOneOff(c.Inputs, asked.OneOff)
		if err != nil {
			return billing.Summary{}, work.WrongCallf("%s", err)
		}
		c.documents = nil // it replaces none
		doc, err = issueOne(r, tx, c, doc, message.New("one-off charge"), asked.Reason)
		return doc.Summary, err
	})
}

func (asked Charging) check(c contractMonth, day billing.Date) error {
	twin := slices.IndexFunc(c.documents, func(s billing.Summary) bool {
		return s.Kind == billing.Service && s.Cancelled == 0 && s.Issued == day && s.Net.Cmp(asked.Net) == 0
	})
	switch err := companies.Hold(c.Contract); {
	case err != nil:
		return work.WrongCallf("%s", err)
	case strings.TrimSpace(asked.Title) == "" || asked.Net.Sign() <= 0:
		return work.WrongCallf("say what is charged for, and give a sum above zero")
	case asked.Due != 0 && asked.Due < day:
		return work.WrongCallf("it would be due on %s, before its issue on %s", asked.Due, day)
	case twin >= 0 && !asked.Confirmed:
		return work.WrongCallf("%s of the same day is already for %s UAH without VAT; if this is a second charge, add --confirm", c.documents[twin].Number, asked.Net)
	}
	return nil
}
