package delivery

import (
	"context"
	"crypto/rand"
	"errors"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// addLink returns a fresh address of a contract's page. Its token has 130 random bits.
func addLink(env *work.Env, tx *sql.Tx, id billing.ContractID) (string, error) {
	token := rand.Text()
	return env.Settings.HTTP.PublicURL + "/c/" + token + "/", tx.AddLink(token, id, env.Now().Add(env.Settings.HTTP.LinkLife))
}

// NewLink returns a fresh address of a contract's page.
func NewLink(ctx context.Context, env *work.Env, id billing.ContractID) (string, error) {
	if env.Settings.HTTP.PublicURL == "" {
		return "", errors.New("set http.public_url in config.yaml to the address at which consumers reach the daemon")
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (string, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return "", err
		}
		link, err := addLink(env, tx, contract.ID)
		return link, errors.Join(err, env.Audit(tx, "new link", contract.ID, "", ""))
	})
}

// RevokeLinks ends all of a contract's links, and counts them.
func RevokeLinks(ctx context.Context, env *work.Env, id billing.ContractID, reason string) (int64, error) {
	if err := work.NeedReason(reason); err != nil {
		return 0, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (int64, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return 0, err
		}
		count, err := tx.RevokeLinks(contract.ID, env.Now())
		return count, errors.Join(err, env.Audit(tx, "revoke links", contract.ID, work.Count(int(count), "link"), reason))
	})
}
