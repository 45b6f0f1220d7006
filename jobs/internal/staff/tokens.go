package staff

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"

	"rakhunok/internal/rules/people"
	"rakhunok/internal/text/legible"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// secretPrefix lets people and scanners tell a token from a password.
const secretPrefix = "rkh_"

// Tokens returns every one, without its secret.
func Tokens(ctx context.Context, env *work.Env) ([]people.Token, error) {
	return work.Read(ctx, env.Store, (*sql.Tx).Tokens)
}

// NewToken returns one with its secret, which is not kept.
func NewToken(ctx context.Context, env *work.Env, account, label string) (people.Token, error) {
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (people.Token, error) {
		person, err := tx.Person(account)
		if err != nil || person.Name == "" {
			return people.Token{}, cmp.Or(err, work.WrongCallf("there is no account %q; `rakhunok accounts` lists them", account))
		}
		token := people.Token{Account: person.Name, Label: legible.Text(label), Made: env.Today(), Secret: secretPrefix + rand.Text()}
		if token.ID, err = tx.AddToken(token, token.Secret); err != nil {
			return token, err
		}
		return token, env.Audit(tx, message.New("add token"), "", tell(token), "")
	})
}

func tell(t people.Token) message.Text { return message.New("token %d of %s", t.ID, t.Account) }

// RevokeToken ends a token for good. One that is revoked already stays as it is.
func RevokeToken(ctx context.Context, env *work.Env, id int) (people.Token, error) {
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (people.Token, error) {
		all, err := tx.Tokens()
		i := slices.IndexFunc(all, func(t people.Token) bool { return t.ID == id })
		if i < 0 {
			return people.Token{}, cmp.Or(err, work.WrongCallf("there is no token %d; `rakhunok accounts tokens` lists them", id))
		}
		token := all[i]
		if token.Revoked != 0 {
			return token, nil
		}
		token.Revoked = env.Today()
		return token, cmp.Or(tx.RevokeToken(id, token.Revoked), env.Audit(tx, message.New("revoke token"), "", tell(token), ""))
	})
}

// Bearer is an account that acts by one of its tokens. Its zero value is nobody.
type Bearer struct {
	people.Person
	Token int
}

// BearerOf returns nobody for a secret that is unknown or revoked, and for a disabled account's.
func BearerOf(ctx context.Context, env *work.Env, secret string) (Bearer, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Bearer, error) {
		token, err := tx.TokenOf(secret)
		if err != nil || token.ID == 0 || token.Revoked != 0 {
			return Bearer{}, err
		}
		person, err := tx.Person(token.Account)
		if person.Disabled {
			return Bearer{}, err
		}
		return Bearer{person, token.ID}, err
	})
}
