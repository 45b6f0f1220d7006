package work

import (
	"context"

	"rakhunok/configs"
	"rakhunok/internal/remote/oauth"
	"rakhunok/sql"
)

// OAuthLogin returns a login that keeps its rotated refresh tokens in the database.
func (env *Env) OAuthLogin(settings configs.OAuth) *oauth.Login {
	return &oauth.Login{Settings: settings, Keeper: tokenKeeper{env}}
}

type tokenKeeper struct{ env *Env }

func (k tokenKeeper) Kept(ctx context.Context, name string) (string, error) {
	return Read(ctx, k.env.Store, func(tx *sql.Tx) (string, error) { return tx.Mark(name) })
}

// Keep outlasts a dry run, since the provider has replaced the token for real.
func (k tokenKeeper) Keep(ctx context.Context, name, text string) error {
	keep := func(tx *sql.Tx) error { return tx.SetMark(name, text) }
	if k.env.afterDryRun != nil {
		*k.env.afterDryRun = append(*k.env.afterDryRun, keep)
	}
	return k.env.Store.Write(ctx, keep)
}
