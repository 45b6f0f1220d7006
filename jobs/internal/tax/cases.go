package tax

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Case is one matter that waits for a person.
type Case struct {
	Contract billing.ContractID `json:"contract"`
	Date     billing.Date       `json:"date"`
	Deadline billing.Date       `json:"deadline"`
	Reason   string             `json:"reason"`
	whole    vat.Case
}

// openCases works out again the cases behind the chosen holds.
func openCases(env *work.Env, tx *sql.Tx, id billing.ContractID, month billing.Month) ([]Case, error) {
	id, idErr := work.ExactID(tx, id)
	day, dayErr := draftedThrough(env, tx)
	holds, holdsErr := tx.Holds()
	if err := cmp.Or(idErr, dayErr, holdsErr); err != nil || env.Settings.VAT == nil {
		return nil, err
	}
	holds = slices.DeleteFunc(holds, func(h sql.Hold) bool { return h.Job != string(joblist.VAT) || id != "" && h.Contract != id })
	var cases []Case
	for ids := range slices.Chunk(lists.Distinct(holds, func(h sql.Hold) billing.ContractID { return h.Contract }), batchSize) {
		all, err := draftAccounts(tx, *env.Settings.VAT, day, ids, nil)
		if err != nil {
			return nil, err
		}
		for _, a := range all {
			for _, c := range a.cases {
				if month == 0 || c.Date.Month() == month {
					cases = append(cases, Case{a.id, c.Date, c.Deadline, c.Reason.English, c})
				}
			}
		}
	}
	slices.SortStableFunc(cases, func(a, b Case) int { return cmp.Compare(a.Date, b.Date) })
	return cases, nil
}

// Cases lists what waits for a person, of one contract or month, or all.
func Cases(ctx context.Context, env *work.Env, id billing.ContractID, month billing.Month) ([]Case, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Case, error) { return openCases(env, tx, id, month) })
}

// Handling names the cases of a month that a person has dealt with: one contract's, or with All everyone's.
type Handling struct {
	Contract billing.ContractID
	All      bool
	Month    billing.Month
	// ChangedOn is the first day of a buyer's new VAT status. With it, only that case is closed.
	ChangedOn billing.Date
	Reason    string
}

// Handle records it, drafts what that frees, and returns the cases.
func Handle(ctx context.Context, env *work.Env, h Handling) ([]Case, error) {
	if err := work.NeedReason(h.Reason); err != nil {
		return nil, err
	}
	if h.All == (h.Contract != "") || h.All && h.ChangedOn != 0 {
		return nil, work.WrongCallf("give either --contract ID or --all; a change of status is one contract's")
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) ([]Case, error) {
		cases, err := openCases(env, tx, h.Contract, h.Month)
		if err != nil {
			return nil, err
		}
		cases = slices.DeleteFunc(cases, func(c Case) bool { return c.whole.Unstated || (c.whole.Former != "") != (h.ChangedOn != 0) })
		if len(cases) == 0 {
			return nil, work.WrongCallf("no such case waits in %s; `rakhunok status` gives each hold's cure", h.Month)
		}
		for _, c := range cases {
			if err := tx.AddTaxHandling(c.Contract, vat.Handling{Key: c.whole.Key, Former: c.whole.Former, ChangedOn: h.ChangedOn}); err != nil {
				return nil, err
			}
			detail := message.New("%s: %s", c.Date, c.whole.Reason)
			if h.ChangedOn != 0 {
				detail = message.New("%s %s", detail, h.ChangedOn)
			}
			if err := env.Audit(tx, message.New("vat done"), c.Contract, detail, h.Reason); err != nil {
				return nil, err
			}
		}
		_, err = refresh(env, tx)
		return cases, err
	})
}
