package desk

import (
	"net/http"
	"strings"
	"time"

	"github.com/gorilla/securecookie"

	"rakhunok/internal/text/spelling"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/staff"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/web"
)

const (
	loginCookie    = "rakhunok_login"
	mostLoginBytes = 4 << 10
)

// attempts limits guessing. One address uses up only its own tries at a name, so it cannot lock the owner out.
type attempts struct{ byVisitor, byVisitorAndName, byName *web.Limiter }

func newAttempts() attempts {
	return attempts{web.NewLimiter(30, 10*time.Second), web.NewLimiter(5, time.Minute), web.NewLimiter(30, 10*time.Second)}
}

func (a attempts) allow(visitor, name string) bool {
	name = spelling.Key(name)
	return a.byVisitor.Allow(visitor) && a.byVisitorAndName.Allow(visitor+" "+name) && a.byName.Allow(name)
}

// admit refuses a desk that cannot work, and finds who is signed in.
func admit(v *ui.Visit) error {
	if err := work.CheckData(v.Ctx, v.Env.Options, v.Env.Store); err != nil {
		return errNoDatabase
	}
	key, err := staff.Key(v.Ctx, v.Env)
	if err != nil {
		return err
	}
	if key == "" {
		return errNoAccounts
	}
	v.Seal = securecookie.New([]byte(key), nil).MaxAge(int(staff.LoginLife.Seconds())).SetSerializer(securecookie.JSONEncoder{})
	return recognise(v)
}

// recognise asks the database at every request, so that disabling an account takes effect at once.
func recognise(v *ui.Visit) (err error) {
	cookies := v.Request.CookiesNamed(loginCookie)
	if isSealed := len(cookies) > 0 && v.Seal.Decode(loginCookie, cookies[0].Value, &v.Login) == nil; !isSealed {
		return nil
	}
	v.Person, err = staff.SignedIn(v.Ctx, v.Env, v.Login)
	own := *v.Env
	own.Actor = v.Person.Name
	v.Env = &own
	return err
}

func signedIn(handle func(*ui.Visit) error) func(*ui.Visit) error {
	return func(v *ui.Visit) error {
		switch {
		case v.Person.Name != "":
			return handle(v)
		case v.Request.Method == http.MethodPost:
			return loginForm(v, http.StatusForbidden, "", "", v.Say("You are signed out, so nothing was changed. Sign in, and fill the form in again."))
		}
		return v.GoTo(ui.Address("login", ui.Subject{"next": strings.TrimPrefix(v.Request.URL.RequestURI(), Path)}))
	}
}

func asClerk(handle func(*ui.Visit) error) func(*ui.Visit) error {
	return func(v *ui.Visit) error {
		if !v.MayWrite() {
			return ui.ErrViewer
		}
		return handle(v)
	}
}

func showLogin(v *ui.Visit) error { return loginForm(v, http.StatusOK, "", v.Query("next")) }

func loginForm(v *ui.Visit, status int, name, next string, faults ...string) error {
	return v.Show(status, ui.Page{Title: v.Say("Sign in"), Sections: []ui.Section{{Faults: faults, Form: &ui.FormView{
		Action: ui.Address("login", nil), Method: http.MethodPost, Button: v.Say("Sign in"), Hidden: ui.Subject{"next": next},
		Fields: []ui.Field{
			{Name: "name", Label: v.Say("Account"), Kind: ui.TextKind, Value: name, Required: true, Fills: "username"},
			{Name: "password", Label: v.Say("Password"), Kind: ui.PasswordKind, Required: true, Fills: "current-password"},
		},
	}}}})
}

func (s *server) signIn(v *ui.Visit) error {
	r := v.Request
	r.Body = http.MaxBytesReader(v.Response, r.Body, mostLoginBytes)
	name, next := r.PostFormValue("name"), r.PostFormValue("next")
	if !s.attempts.allow(web.Visitor(r), name) {
		v.Response.Header().Set("Retry-After", "60")
		return loginForm(v, http.StatusTooManyRequests, name, next, v.Say("There were too many attempts. Wait a minute."))
	}
	token, err := staff.SignIn(v.Ctx, v.Env, name, r.PostFormValue("password"))
	if err != nil {
		return err
	}
	if token == "" {
		s.log.Warn("a sign-in at the desk was refused", "from", web.Visitor(r))
		return loginForm(v, http.StatusForbidden, name, next, v.Say("The account or the password is wrong, or the account is disabled."))
	}
	sealed, err := v.Seal.Encode(loginCookie, token)
	if err != nil {
		return err
	}
	http.SetCookie(v.Response, ui.Cookie(r, loginCookie, sealed, 0))
	if strings.Contains(next, "..") { // it could lead out of the desk
		next = ""
	}
	return v.GoTo(Path + next)
}

func signOut(v *ui.Visit) error {
	if v.Person.Name != "" {
		if err := staff.SignOut(v.Ctx, v.Env, v.Login); err != nil {
			return err
		}
	}
	http.SetCookie(v.Response, ui.Cookie(v.Request, loginCookie, "", -1))
	return v.GoTo(ui.Address("login", nil))
}
