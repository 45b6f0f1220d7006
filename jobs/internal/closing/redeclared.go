package closing

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// This file has planned invoices follow a declaration that came in time, but after them. Nobody gains days by declaring:
// what was already due stays due.

// addedReason is what the consumer reads on an invoice for the increase.
const addedReason = "нова заявка на місяць, подана вчасно"

// loadInvoiced finds who has declared anew, and loads the planned invoices that a run may end.
func loadInvoiced(tx *sql.Tx, all []contractMonth, day billing.Date) error {
	invoiced := slices.DeleteFunc(slices.Clone(all), func(c contractMonth) bool { return !slices.ContainsFunc(c.Earlier, isInstalment) })
	fresh, err := tx.FreshlyDeclared(all[0].Month, lists.Distinct(invoiced, contractMonth.id), day)
	for i := 0; err == nil && i < len(all); i++ {
		c := &all[i]
		if slices.ContainsFunc(c.Earlier, billing.Summary.Settles) {
			continue
		}
		if c.isRedeclared = slices.Contains(fresh, c.id()); c.isRedeclared || slices.ContainsFunc(c.Earlier, billing.Summary.Extra) {
			c.invoiced, err = tx.Documents(sql.DocumentFilter{Numbers: work.NumbersOf(c.Earlier)})
		}
	}
	return err
}

func isInstalment(doc billing.Summary) bool { return doc.Kind == billing.Planned && !doc.Extra() }

// supersede takes the instalments that plan gives. It returns what is to be issued, and the invoices that end with that.
func (c contractMonth) supersede(docs []billing.Document) (fresh []billing.Document, ended []billing.Number, err error) {
	var instalments []billing.Document
	var added billing.Energy
	for _, old := range c.invoiced {
		if isInstalment(old.Summary) {
			instalments = append(instalments, old)
		} else if old.Basis.Order.Declared {
			ended, added = append(ended, old.Number), added+old.Volume
		}
	}
	switch {
	case !c.isRedeclared && len(docs) == 0:
		return nil, nil, nil
	case !c.isRedeclared: // a reissue is for the whole declaration
		return docs, ended, nil
	case len(docs) != 1 || len(instalments) != 1 || !mayAddTo(instalments[0], docs[0]):
		docs, replaced := replacing(instalments, docs)
		return docs, append(ended, replaced...), nil
	case docs[0].Volume == instalments[0].Volume+added:
		return nil, nil, nil
	}
	c.Earlier = slices.DeleteFunc(slices.Clone(c.Earlier), func(s billing.Summary) bool { return slices.Contains(ended, s.Number) })
	increase, err := billing.PlanExtra(c.Inputs, billing.Order{Volume: docs[0].Volume - instalments[0].Volume, Reason: addedReason, Declared: true})
	return []billing.Document{increase}, ended, err
}

// mayAddTo reports whether an invoice for the increase is better than a replacement, which would put off what is due already.
func mayAddTo(old, fresh billing.Document) bool {
	return old.Part == fresh.Part && fresh.Volume > old.Volume && fresh.Due > old.Due && len(old.Lines) == 1 && len(fresh.Lines) == 1
}

// replacing leaves out the instalments that stand as they are. One that asks for no more keeps the old due date.
func replacing(standing, docs []billing.Document) (fresh []billing.Document, ended []billing.Number) {
	for _, old := range standing {
		i := slices.IndexFunc(docs, func(doc billing.Document) bool { return doc.Part == old.Part })
		switch {
		case i >= 0 && slices.EqualFunc(old.Lines, docs[i].Lines, func(a, b billing.Line) bool { return *a.Volume == *b.Volume }):
			docs = slices.Delete(docs, i, i+1)
			continue
		case i >= 0 && docs[i].Total.Cmp(old.Total) <= 0 && docs[i].Due > old.Due:
			docs[i].Due, docs[i].Basis.DueRule = old.Due, fmt.Sprintf("that of %s, which it replaces with no more to pay", old.Number)
		}
		ended = append(ended, old.Number)
	}
	return docs, ended
}

func endFreshDeclarations(r *work.Run, tx *sql.Tx, month billing.Month, outcomes []issuing.Outcome) error {
	followed := slices.DeleteFunc(slices.Clone(outcomes), func(o issuing.Outcome) bool {
		return len(o.Supersedes) == 0 && !slices.ContainsFunc(o.Docs, billing.Document.Extra)
	})
	return cmp.Or(tx.FollowDeclarations(month, notHeld(followed), r.Day), tx.EndFreshDeclarations(month, notHeld(outcomes), r.Day))
}
