package staff

import (
	"cmp"
	"context"
	"crypto/rand"
	"sync"
	"time"

	"golang.org/x/crypto/bcrypt"

	"rakhunok/internal/rules/people"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// LoginLife is a working day with room to spare.
const LoginLife = 12 * time.Hour

const keyMark = "desk-key"

func makeKey(tx *sql.Tx) error {
	key, err := tx.Mark(keyMark)
	if err != nil || key != "" {
		return err
	}
	return tx.SetMark(keyMark, rand.Text()+rand.Text())
}

// Key returns what signs cookies and forms for every daemon of the installation. It is "" until the first account is made.
// It opens nothing by itself: a cookie also needs a token, of which only the digest is stored.
func Key(ctx context.Context, env *work.Env) (string, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (string, error) { return tx.Mark(keyMark) })
}

// nobodysHash makes an unknown name take as long to refuse as a wrong password.
var nobodysHash = sync.OnceValue(func() string {
	hash, _ := hashOf(NewPassword()) // such a password is never refused
	return hash
})

// SignIn returns a new login's token, or "" for a wrong name, a wrong password or a disabled account.
func SignIn(ctx context.Context, env *work.Env, name, password string) (string, error) {
	person, err := work.Read(ctx, env.Store, func(tx *sql.Tx) (people.Person, error) { return tx.Person(name) })
	if err != nil {
		return "", err
	}
	hash := cmp.Or(person.PasswordHash, nobodysHash())
	if isRight := bcrypt.CompareHashAndPassword([]byte(hash), []byte(password)) == nil; !isRight || person.Disabled {
		return "", nil
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (string, error) {
		if now, err := tx.Person(name); err != nil || now != person { // it was changed while the password was checked
			return "", err
		}
		token := rand.Text()
		return token, tx.AddLogin(token, person.Name, env.Now(), env.Now().Add(LoginLife))
	})
}

// SignedIn returns the person for whom a token acts, or nobody.
func SignedIn(ctx context.Context, env *work.Env, token string) (people.Person, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (people.Person, error) { return tx.SignedIn(token, env.Now()) })
}

// SignOut ends a login.
func SignOut(ctx context.Context, env *work.Env, token string) error {
	return env.Store.Write(ctx, func(tx *sql.Tx) error { return tx.EndLogin(token) })
}
