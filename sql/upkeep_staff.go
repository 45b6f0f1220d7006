package sql

import (
	"cmp"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/text/spelling"
)

const selectStaff = `SELECT name, role, password, disabled FROM staff`

func intoPerson(p *people.Person) row { return row{&p.Name, &p.Role, &p.PasswordHash, &p.Disabled} }

// Staff returns every account of the desk, by name.
func (tx UpkeepTx) Staff() ([]people.Person, error) {
	return list(tx.conn, intoPerson, selectStaff+` ORDER BY folded`)
}

// Person returns the account of a name however it is typed, or the zero Person.
// Earlier releases told apostrophes apart, so an account with the very same one comes first.
func (tx UpkeepTx) Person(name string) (people.Person, error) {
	all, err := tx.Staff()
	for _, key := range []func(string) string{billing.Fold, spelling.Key} {
		if i := slices.IndexFunc(all, func(p people.Person) bool { return key(p.Name) == key(name) }); i >= 0 {
			return all[i], err
		}
	}
	return people.Person{}, err
}

// SavePerson adds or replaces an account, and ends its logins.
func (tx UpkeepTx) SavePerson(p people.Person) error {
	folded := billing.Fold(p.Name)
	return cmp.Or(
		tx.upsert("staff", "folded", "name, role, password, disabled", []row{{folded, p.Name, p.Role, p.PasswordHash, p.Disabled}}),
		tx.exec(`DELETE FROM logins WHERE person = ?`, folded),
	)
}

// AddLogin lets a token act for a person until it expires, and forgets the logins that have. Only the token's digest is kept.
func (tx UpkeepTx) AddLogin(token, name string, now, expires time.Time) error {
	return cmp.Or(
		tx.exec(`DELETE FROM logins WHERE expires <= ?`, now),
		tx.exec(`INSERT INTO logins (digest, person, expires) VALUES (?, ?, ?)`, digestOf(token), billing.Fold(name), expires),
	)
}

// SignedIn returns the person for whom a token acts at a moment, or the zero Person.
func (tx UpkeepTx) SignedIn(token string, now time.Time) (people.Person, error) {
	var person people.Person
	err := each(tx.conn, intoPerson, func(p people.Person) { person = p }, selectStaff+` WHERE folded IN (SELECT person FROM logins WHERE digest = ? AND expires > ?)`, digestOf(token), now)
	return person, err
}

// EndLogin makes a token worthless.
func (tx UpkeepTx) EndLogin(token string) error {
	return tx.exec(`DELETE FROM logins WHERE digest = ?`, digestOf(token))
}

// FormAnswer returns what a form was answered when it was carried out, or "".
func (tx UpkeepTx) FormAnswer(id string) (string, error) {
	return scalar[string](tx.conn, `SELECT answer FROM sent_forms WHERE id = ?`, id)
}

// KeepFormAnswer records that a form was carried out, and forgets those from before oldest.
func (tx UpkeepTx) KeepFormAnswer(id, answer string, now, oldest time.Time) error {
	return cmp.Or(
		tx.exec(`DELETE FROM sent_forms WHERE moment < ?`, oldest),
		tx.exec(`INSERT INTO sent_forms (id, moment, answer) VALUES (?, ?, ?) ON CONFLICT DO NOTHING`, id, now, answer),
	)
}
