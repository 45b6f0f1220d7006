package intake

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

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
		return env.Audit(tx, "remove point", contract.ID, string(eic), reason)
	})
}
