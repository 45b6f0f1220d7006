package sql

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/rules/people"
)

const selectTokens = `SELECT id, staff.name, label, made, revoked FROM api_tokens JOIN staff ON folded = person`

func intoToken(t *people.Token) row { return row{&t.ID, &t.Account, &t.Label, &t.Made, &t.Revoked} }

// Tokens returns every one that programs have been given, oldest first.
func (tx UpkeepTx) Tokens() ([]people.Token, error) {
	return list(tx.conn, intoToken, selectTokens+` ORDER BY id`)
}

// AddToken returns the token's ID. Only the secret's digest is kept.
func (tx UpkeepTx) AddToken(t people.Token, secret string) (int, error) {
	id, err := tx.nextID("api_tokens")
	if err != nil {
		return 0, err
	}
	return id, tx.insert("api_tokens", "id, digest, person, label, made, revoked, version", []row{{id, digestOf(secret), billing.Fold(t.Account), t.Label, t.Made, t.Revoked, 0}})
}

// TokenOf returns the token with a secret, revoked or not, or the zero Token.
func (tx UpkeepTx) TokenOf(secret string) (token people.Token, err error) {
	err = each(tx.conn, intoToken, func(t people.Token) { token = t }, selectTokens+` WHERE digest = ?`, digestOf(secret))
	return token, err
}

// RevokeToken also forgets what the token has seen.
func (tx UpkeepTx) RevokeToken(id int, day billing.Date) error {
	return cmp.Or(tx.exec(`UPDATE api_tokens SET revoked = ? WHERE id = ?`, day, id), tx.exec(`DELETE FROM seen_items WHERE token = ?`, id))
}

// Seen is an item of a list as a token last saw it.
type Seen struct {
	Place, Item string
	Digest      string // empty for an item that is gone
	Version     int
}

// SeenItems returns those of a list whose places are after one and through another, where "" is the list's end.
func (tx UpkeepTx) SeenItems(token int, name, after, through string) ([]Seen, error) {
	var c conditions
	c.add(true, `token = ? AND list = ?`, token, name)
	c.add(after != "", `place > ?`, []byte(after))
	c.add(through != "", `place <= ?`, []byte(through))
	return list(tx.conn, func(s *Seen) row { return row{&s.Place, &s.Item, &s.Digest, &s.Version} }, `SELECT place, item, digest, version FROM seen_items`+c.where(), c.args...)
}

// SeenVersion returns the highest version that a token has been given.
func (tx UpkeepTx) SeenVersion(token int) (int, error) {
	return scalar[int](tx.conn, `SELECT version FROM api_tokens WHERE id = ?`, token)
}

// SaveSeen stores items under the token's next version.
func (tx UpkeepTx) SaveSeen(token int, name string, items []Seen) error {
	version, err := tx.SeenVersion(token)
	if err != nil {
		return err
	}
	rows := make([]row, len(items))
	for i, s := range items {
		rows[i] = row{token, name, []byte(s.Place), s.Item, s.Digest, version + 1}
	}
	return cmp.Or(tx.upsert("seen_items", "token, list, place, item", "digest, version", rows), tx.exec(`UPDATE api_tokens SET version = ? WHERE id = ?`, version+1, token))
}
