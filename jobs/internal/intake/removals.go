package intake

import (
	"context"
	"slices"
	"strings"
	"unicode"

	"rakhunok/billing"
	"rakhunok/fetch/contracts"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

type counted struct {
	count int
	noun  string
}

func inWords(all ...counted) []message.Text {
	var words []message.Text
	for _, c := range all {
		if c.count > 0 {
			words = append(words, message.Count(c.count, c.noun))
		}
	}
	return words
}

// moneyOf lists what ties a contract to the books, and detailsOf all else that it has.
func moneyOf(b sql.Belongings) []message.Text {
	return inWords(counted{b.Documents, "document"}, counted{b.Payments, "payment"}, counted{b.Entries, "entry"})
}

func detailsOf(b sql.Belongings) []message.Text {
	return inWords(counted{b.Points, "point"}, counted{b.Forecasts, "forecast"}, counted{b.Rates, "rate"}, counted{b.Addenda, "addendum"})
}

// unusedContract returns a contract that has no documents or money, with what else it has.
func unusedContract(tx *sql.Tx, id billing.ContractID) (billing.Contract, []message.Text, error) {
	contract, err := work.FindContract(tx, id)
	if err != nil {
		return contract, nil, err
	}
	found, err := tx.Belongings([]billing.ContractID{contract.ID})
	if err != nil {
		return contract, nil, err
	}
	if money := moneyOf(found[0]); len(money) > 0 {
		return contract, nil, message.Errorf("contract %s has %s, so it keeps its number for good; to stop it, import its end", contract.ID, message.Join(money, ", "))
	}
	return contract, detailsOf(found[0]), nil
}

// RemoveContract removes a contract that has no documents or money. It returns, in words, what went with it.
func RemoveContract(ctx context.Context, env *work.Env, id billing.ContractID, reason string) ([]string, error) {
	if err := work.NeedReason(reason); err != nil {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) ([]string, error) {
		contract, details, err := unusedContract(tx, id)
		if err != nil {
			return nil, err
		}
		if err := tx.RemoveContracts([]billing.ContractID{contract.ID}); err != nil {
			return nil, err
		}
		if err := matching.RematchWaiting(env, tx); err != nil {
			return nil, err
		}
		return message.English(details), env.Audit(tx, message.New("remove contract"), contract.ID, message.Join(append([]message.Text{message.Plain(contract.Consumer.Name)}, details...), ", "), reason)
	})
}

// RenameContract gives another number to a contract that has no documents or money.
func RenameContract(ctx context.Context, env *work.Env, id, number billing.ContractID, reason string) error {
	if err := work.NeedReason(reason); err != nil {
		return err
	}
	to, err := contracts.ParseID(strings.Join(strings.Fields(string(number)), " "))
	if err != nil || strings.ContainsFunc(string(to), unicode.IsControl) {
		return work.WrongCallf("%q is no contract's number; give one of at most 40 characters", number)
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		contract, _, err := unusedContract(tx, id)
		if err != nil {
			return err
		}
		before, err := contractIndex(tx)
		if err != nil {
			return err
		}
		if other, err := before.Find(string(to)); err == nil && (other.ID != contract.ID || other.ID == to) {
			return work.WrongCallf("there is a contract %s already; give another number", other.ID)
		}
		if err := tx.RenameContract(contract, to); err != nil {
			return err
		}
		old := contract.ID
		contract.ID = to
		// Payments may name the new number.
		if _, err := matching.RematchForContracts(env, tx, nil, []billing.Contract{contract}); err != nil {
			return err
		}
		return env.Audit(tx, message.New("rename contract"), to, message.New("from %s to %s", old, to), reason)
	})
}

// RemovePoint takes back a point that was imported under the wrong contract.
func RemovePoint(ctx context.Context, env *work.Env, eic billing.EIC, id billing.ContractID, reason string) error {
	if err := work.NeedReason(reason); err != nil {
		return err
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return err
		}
		all, err := tx.AllPoints()
		if err != nil {
			return err
		}
		rows := slices.DeleteFunc(all, func(p billing.Point) bool { return p.EIC != eic })
		kept := slices.DeleteFunc(slices.Clone(rows), func(p billing.Point) bool { return p.Contract == contract.ID })
		if len(kept) == len(rows) {
			return work.WrongCallf("contract %s has no point %s", contract.ID, eic)
		}
		if err := tx.SavePoints(map[billing.EIC][]billing.Point{eic: kept}); err != nil {
			return err
		}
		return env.Audit(tx, message.New("remove point"), contract.ID, eic.Message(), reason)
	})
}
