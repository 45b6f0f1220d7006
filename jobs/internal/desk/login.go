package desk

import (
	"net/http"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/jobs/internal/staff"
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
	name = billing.Fold(name)
	return a.byVisitor.Allow(visitor) && a.byVisitorAndName.Allow(visitor+" "+name) && a.byName.Allow(name)
}

func cookie(r *http.Request, name, value string, seconds int) *http.Cookie {
	return &http.Cookie{
		Name: name, Value: value, Path: Path, MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteLaxMode,
		Secure: r.TLS != nil || r.Header.Get("X-Forwarded-Proto") == "https",
	}
}

// recognise asks the database at every request, so that disabling an account takes effect at once.
func (v *visit) recognise() (err error) {
	cookies := v.request.CookiesNamed(loginCookie)
	if isSealed := len(cookies) > 0 && v.seal.Decode(loginCookie, cookies[0].Value, &v.login) == nil; !isSealed {
		return nil
	}
	v.person, err = staff.SignedIn(v.ctx, v.Env, v.login)
	own := *v.Env
	own.Actor = v.person.Name
	v.Env = &own
	return err
}

func signedIn(handle func(*visit) error) func(*visit) error {
	return func(v *visit) error {
		switch {
		case v.person.Name != "":
			return handle(v)
		case v.request.Method == http.MethodPost:
			return v.showLogin(http.StatusForbidden, "", "", v.say("You are signed out, so nothing was changed. Sign in, and fill the form in again."))
		}
		return v.goTo(address("login", subject{"next": strings.TrimPrefix(v.request.URL.RequestURI(), Path)}))
	}
}

func asClerk(handle func(*visit) error) func(*visit) error {
	return func(v *visit) error {
		if !v.mayWrite() {
			return errViewer
		}
		return handle(v)
	}
}

func showLogin(v *visit) error { return v.showLogin(http.StatusOK, "", v.query("next")) }

func (v *visit) showLogin(status int, name, next string, faults ...string) error {
	return v.show(status, page{Title: v.say("Sign in"), Sections: []section{{Faults: faults, Form: &formView{
		Action: address("login", nil), Method: http.MethodPost, Button: v.say("Sign in"), Hidden: subject{"next": next},
		Fields: []field{
			{Name: "name", Label: v.say("Account"), Kind: textField, Value: name, Required: true, Fills: "username"},
			{Name: "password", Label: v.say("Password"), Kind: passwordField, Required: true, Fills: "current-password"},
		},
	}}}})
}

func (s *server) signIn(v *visit) error {
	r := v.request
	r.Body = http.MaxBytesReader(v.response, r.Body, mostLoginBytes)
	name, next := r.PostFormValue("name"), r.PostFormValue("next")
	if !s.attempts.allow(web.Visitor(r), name) {
		v.response.Header().Set("Retry-After", "60")
		return v.showLogin(http.StatusTooManyRequests, name, next, v.say("There were too many attempts. Wait a minute."))
	}
	token, err := staff.SignIn(v.ctx, v.Env, name, r.PostFormValue("password"))
	if err != nil {
		return err
	}
	if token == "" {
		s.log.Warn("a sign-in at the desk was refused", "from", web.Visitor(r))
		return v.showLogin(http.StatusForbidden, name, next, v.say("The account or the password is wrong, or the account is disabled."))
	}
	sealed, err := v.seal.Encode(loginCookie, token)
	if err != nil {
		return err
	}
	http.SetCookie(v.response, cookie(r, loginCookie, sealed, 0))
	if strings.Contains(next, "..") { // it could lead out of the desk
		next = ""
	}
	return v.goTo(Path + next)
}

func signOut(v *visit) error {
	if v.person.Name != "" {
		if err := staff.SignOut(v.ctx, v.Env, v.login); err != nil {
			return err
		}
	}
	http.SetCookie(v.response, cookie(v.request, loginCookie, "", -1))
	return v.goTo(address("login", nil))
}
