// Package staff keeps the desk's accounts, and signs people in and out.
package staff

import (
	"cmp"
	"context"
	"crypto/rand"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/crypto/bcrypt"

	"rakhunok/internal/rules/people"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	longestName      = 40
	shortestPassword = 10 // characters
	longestPassword  = 72 // bytes, which is all that bcrypt reads
)

var nameForm = regexp.MustCompile(`^\pL[\pL\d .'’ʼ_@-]*$`)

// Change is what to do to an account. Its empty fields change nothing.
type Change struct {
	Name     string
	IsNew    bool
	Role     people.Role
	Password string
	Disabled *bool
}

// NewPassword returns 80 random bits that can be read out over the phone.
func NewPassword() string {
	text := strings.ToLower(rand.Text())
	return strings.Join([]string{text[:4], text[4:8], text[8:12], text[12:16]}, "-")
}

// List returns every account, by name.
func List(ctx context.Context, env *work.Env) ([]people.Person, error) {
	return work.Read(ctx, env.Store, (*sql.Tx).Staff)
}

// Apply adds or changes an account, which signs it out everywhere. An account is never removed, since the audit record names it.
func Apply(ctx context.Context, env *work.Env, c Change) (people.Person, error) {
	if !nameForm.MatchString(c.Name) || utf8.RuneCountInString(c.Name) > longestName {
		return people.Person{}, work.WrongCallf("%q is no account's name; start with a letter, and give at most %d letters, digits, spaces, dots or hyphens", c.Name, longestName)
	}
	hash, err := hashOf(c.Password)
	if err != nil {
		return people.Person{}, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (people.Person, error) {
		person, err := tx.Person(c.Name)
		switch {
		case err != nil:
			return person, err
		case c.IsNew && person.Name != "":
			return person, work.WrongCallf("there is an account %q already; give another name, or run `rakhunok accounts password`", person.Name)
		case !c.IsNew && person.Name == "":
			return person, work.WrongCallf("there is no account %q; `rakhunok accounts` lists them", c.Name)
		}
		person.Name, person.Role, person.PasswordHash = cmp.Or(person.Name, c.Name), cmp.Or(c.Role, person.Role), cmp.Or(hash, person.PasswordHash)
		if c.Disabled != nil {
			person.Disabled = *c.Disabled
		}
		return person, cmp.Or(tx.SavePerson(person), makeKey(tx), env.Audit(tx, message.Term(c.action()), "", message.New("%s, %s", person.Name, person.Role), ""))
	})
}

func (c Change) action() string {
	switch {
	case c.IsNew:
		return "add account"
	case c.Password != "":
		return "new password"
	case c.Disabled == nil:
		return "new role"
	case *c.Disabled:
		return "disable account"
	}
	return "enable account"
}

// HashCost is bcrypt's. Only tests lower it.
var HashCost = bcrypt.DefaultCost

func hashOf(password string) (string, error) {
	if password == "" {
		return "", nil
	}
	if utf8.RuneCountInString(password) < shortestPassword || len(password) > longestPassword {
		return "", work.WrongCallf("a password has at least %d characters, and at most %d Latin or %d Cyrillic ones", shortestPassword, longestPassword, longestPassword/2)
	}
	hash, err := bcrypt.GenerateFromPassword([]byte(password), HashCost)
	return string(hash), err
}
