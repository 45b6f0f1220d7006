package sql

import (
	"cmp"
	"time"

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
	return id, tx.insert("api_tokens", "id, digest, person, label, made, revoked", []row{{id, digestOf(secret), billing.Fold(t.Account), t.Label, t.Made, t.Revoked}})
}

// TokenOf returns the token with a secret, revoked or not, or the zero Token.
func (tx UpkeepTx) TokenOf(secret string) (token people.Token, err error) {
	err = each(tx.conn, intoToken, func(t people.Token) { token = t }, selectTokens+` WHERE digest = ?`, digestOf(secret))
	return token, err
}

// RevokeToken also forgets what the token has seen.
func (tx UpkeepTx) RevokeToken(id int, day billing.Date) error {
	return cmp.Or(tx.exec(`UPDATE api_tokens SET revoked = ? WHERE id = ?`, day, id),
		tx.exec(`DELETE FROM seen_items WHERE token = ?`, id), tx.exec(`DELETE FROM seen_versions WHERE token = ?`, id))
}

// Seen is an item of a list as a token last saw it.
type Seen struct {
	Place, Item string
	Digest      string // empty for an item that is gone
	Version     int64
}

// SeenItems returns those of a list whose places are after one and through another, where "" is the list's end.
func (tx UpkeepTx) SeenItems(token int, name, after, through string) ([]Seen, error) {
	var c conditions
	c.add(true, `token = ? AND list = ?`, token, name)
	c.add(after != "", `place > ?`, []byte(after))
	c.add(through != "", `place <= ?`, []byte(through))
	return list(tx.conn, func(s *Seen) row { return row{&s.Place, &s.Item, &s.Digest, &s.Version} }, `SELECT place, item, digest, version FROM seen_items`+c.where(), c.args...)
}

// SeenVersion returns a list's newest version, or where one is given, that if the list has had it. It is otherwise zero.
func (tx UpkeepTx) SeenVersion(token int, name string, only int64) (int64, error) {
	var c conditions
	c.add(true, `token = ? AND list = ?`, token, name)
	c.add(only != 0, `version = ?`, only)
	return scalar[int64](tx.conn, `SELECT COALESCE(MAX(version), 0) FROM seen_versions`+c.where(), c.args...)
}

// SaveSeen stores items under a new version of their list. It returns the version before, and that one.
func (tx UpkeepTx) SaveSeen(token int, name string, items []Seen) (before, version int64, err error) {
	const keptFor = 90 * 24 * time.Hour
	if before, err = tx.SeenVersion(token, name, 0); err != nil {
		return 0, 0, err
	}
	version = max(before+1, tx.now().UnixMicro())
	rows := make([]row, len(items))
	for i, s := range items {
		rows[i] = row{token, name, []byte(s.Place), s.Item, s.Digest, version}
	}
	return before, version, cmp.Or(
		tx.upsert("seen_items", "token, list, place, item", "digest, version", rows),
		tx.exec(`DELETE FROM seen_versions WHERE token = ? AND list = ? AND version < ?`, token, name, min(before, tx.now().Add(-keptFor).UnixMicro())),
		tx.exec(`INSERT INTO seen_versions (token, list, version) VALUES (?, ?, ?)`, token, name, version),
	)
}
