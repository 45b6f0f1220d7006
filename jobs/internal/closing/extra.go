package closing

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Ordering asks for an extra prepayment invoice.
type Ordering struct {
	billing.Order
	work.Dating
	Contract billing.ContractID
	Month    billing.Month // zero for that of the day
	// Confirmed lets through a volume or a price that looks like a slip, and a second order like one of the same day.
	Confirmed bool
}

// A stated price outside these, in UAH/MWh, is most likely in another unit.
const lowestLikelyPrice, highestLikelyPrice = 100, 100_000

// InvoiceExtra issues the prepayment invoice for an order. The month's final invoice deducts it like any other.
func InvoiceExtra(ctx context.Context, env *work.Env, o Ordering) (billing.Summary, error) {
	if err := work.NeedReason(o.Reason); err != nil {
		return billing.Summary{}, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: o.Dating, Contract: o.Contract})
	if err != nil {
		return billing.Summary{}, err
	}
	if o.Month == 0 {
		o.Month = r.Day.Month()
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.Summary, error) {
		c, err := loadOrdered(r, tx, r.Contract, o.Month)
		if err != nil {
			return billing.Summary{}, err
		}
		if err := cmp.Or(o.check(c, r.Day), o.doubt(c, r.Day)); err != nil {
			return billing.Summary{}, err
		}
		if err := companies.Hold(c.Contract); err != nil {
			return billing.Summary{}, work.WrongCallf("%s", err)
		}
		doc, err := billing.PlanExtra(c.Inputs, o.Order)
		if err != nil {
			return billing.Summary{}, refusedOrder(err)
		}
		doc, err = issueOne(r, tx, c, doc, message.New("extra invoice"), o.Reason)
		return doc.Summary, err
	})
}

// refusedOrder gives a hold the cure that whoever asks for the document has.
func refusedOrder(err error) error {
	hold, isHold := errors.AsType[*billing.Hold](err)
	switch {
	case isHold && hold.Cause == billing.NeedsLimit:
		return work.WrongCallf("%s; order less, or import the contract's new limit", err)
	case isHold && (hold.Cause == billing.NeedsAddendum || hold.Cause == billing.NeedsApproval):
		return work.WrongCallf("%s", err)
	}
	return work.WrongCallf("it cannot be priced: %s; supply that, or state the price with --price", err)
}

// issueOne issues a document that a person has asked for, and returns it with its number.
func issueOne(r *work.Run, tx *sql.Tx, c contractMonth, doc billing.Document, action message.Text, reason string) (billing.Document, error) {
	issuing.SetPart(&doc, c.documents)
	docs := []billing.Document{doc}
	if err := issuing.Issue(r, tx, docs); err != nil {
		return doc, err
	}
	detail := message.New("%s: %s kWh in %s, %s UAH", docs[0].Number, doc.Volume, doc.Month, doc.Total)
	if doc.Kind == billing.Service {
		detail = message.New("%s: %s, %s UAH", docs[0].Number, doc.Lines[0].Label, doc.Total)
	}
	return docs[0], r.Audit(tx, action, doc.Contract, detail, reason)
}

func loadOrdered(r *work.Run, tx *sql.Tx, id billing.ContractID, month billing.Month) (contractMonth, error) {
	if id == "" {
		return contractMonth{}, work.WrongCallf("name the contract")
	}
	if month < max(r.Day.Month(), r.Settings.FirstMonth) || month > r.Day.Month()+1 {
		return contractMonth{}, work.WrongCallf("a prepayment is for this month or the next, and not before first_month; the final invoice charges whatever was consumed in %s", month)
	}
	loaded, err := NewCalculator(r).planMonth(tx, month, []billing.ContractID{id})
	if err != nil {
		return contractMonth{}, err
	}
	return loaded.all[0], loaded.all[0].offerErr
}

func (o Ordering) check(c contractMonth, day billing.Date) error {
	switch {
	case o.Volume <= 0 || o.Price != nil && o.Price.Sign() <= 0:
		return work.WrongCallf("give a volume, and any price, above zero")
	case o.Due != 0 && o.Due < day:
		return work.WrongCallf("it would be due on %s, before its issue on %s", o.Due, day)
	case !c.Contract.Supplied().Overlaps(o.Month.Days()):
		return work.WrongCallf("contract %s runs %s, which leaves out %s", c.id(), c.Contract.Supplied(), o.Month)
	case len(c.Earlier) > 0 && c.Earlier[len(c.Earlier)-1].Expected:
		return work.WrongCallf("%s of contract %s has an expected act; replace that with one for the whole volume", o.Month, c.id())
	case slices.ContainsFunc(c.Earlier, billing.Summary.Settles):
		return work.WrongCallf("%s of contract %s is already settled", o.Month, c.id())
	}
	return nil
}

func (o Ordering) doubt(c contractMonth, day billing.Date) error {
	if o.Confirmed {
		return nil
	}
	if i := slices.IndexFunc(c.Earlier, func(s billing.Summary) bool { return s.Extra() && s.Issued == day && s.Volume == o.Volume }); i >= 0 {
		return work.WrongCallf("%s of the same day is already for %s kWh; if this is a second order, add --confirm", c.Earlier[i].Number, o.Volume)
	}
	return cmp.Or(o.doubtPrice(), doubtVolume(c.Guard.TellOrderDoubt(o.Volume, c.Contract.Supplied().Intersect(o.Month.Days()), c.History, c.Declared)))
}

func (o Ordering) doubtPrice() error {
	if o.Price == nil {
		return nil
	}
	if whole := o.Price.Decimal().IntPart(); whole < lowestLikelyPrice || whole > highestLikelyPrice {
		return work.WrongCallf("the price is in UAH/MWh without VAT, and %s is unlikely; correct it, or add --confirm", o.Price)
	}
	return nil
}

func doubtVolume(doubt message.Text) error {
	if doubt.IsZero() {
		return nil
	}
	return work.WrongCallf("%s; check that the volume is in kWh, or add --confirm", doubt)
}
