package desk_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
)

const asksToSignIn = "Пароль"

func TestWithoutAccountsTheDeskIsClosed(t *testing.T) {
	o := onSQLite(t)
	for _, page := range []string{"", "login", "contracts"} {
		Contains(t, o.stranger().open(page), "status 404", "rakhunok accounts add")
	}
	Contains(t, filled{action: "/desk/forms/settle"}.send(o.stranger()), "status 404")
}

func TestAStrangerSeesNoPage(t *testing.T) {
	o := onSQLite(t)
	clerk, stranger := o.settled(), o.stranger()
	crawl(clerk, func(t *testing.T, s screen) {
		shown := stranger.do("GET", s.Request.URL.RequestURI(), nil)
		Contains(t, shown, asksToSignIn)
		Lacks(t, shown, "ТОВ")
	})
	Contains(t, stranger.open("download/sales"), asksToSignIn)
	Contains(t, stranger.open("documents/2025-000001/2025-000001-invoice.pdf"), asksToSignIn)
}

func TestAViewerIsOfferedNoForm(t *testing.T) {
	o := onSQLite(t)
	o.settled()
	viewer := o.hire("director", people.Viewer)
	crawl(viewer, func(t *testing.T, s screen) {
		Equal(t, s.Request.URL.String()+": forms", s.page.Find(`main form[method=POST], a[href*="/forms/"]`).Length(), "0")
	})
	Contains(t, viewer.open("forms/settle"), "status 403")
}

func TestWhatEndsALogin(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		change := func(c jobs.AccountChange) func(visitor) {
			return func(visitor) { Must(o.ChangeAccount(o.t.Context(), c))(o.t) }
		}
		for name, end := range map[string]func(visitor){
			"disabled": change(jobs.AccountChange{Name: "disabled", Disabled: new(true)}),
			"reset":    change(jobs.AccountChange{Name: "reset", Password: "another password"}),
			"demoted":  change(jobs.AccountChange{Name: "demoted", Role: people.Viewer}),
			"late":     func(visitor) { o.clock.Add(12 * 60 * 60) },
			"left":     func(v visitor) { filled{action: "/desk/logout"}.send(v) },
		} {
			v := o.hire(name, people.Clerk)
			copied := v.open("").Request.Header.Get("Cookie")
			Contains(o.t, o.stranger().do("GET", "/desk/", nil, "Cookie", copied), "Сьогодні")
			end(v)
			Contains(o.t, name+o.stranger().do("GET", "/desk/", nil, "Cookie", copied).String(), asksToSignIn)
		}
		Contains(o.t, o.stranger().signIn("disabled", password), "status 403", "хибні")
		Contains(o.t, o.stranger().signIn("reset", password), "status 403", "хибні")
		Contains(o.t, o.stranger().signIn("RESET ", "another password"), "Сьогодні")
	})
}

func TestAnotherOriginCanNeitherSignInNorOut(t *testing.T) {
	o := onSQLite(t)
	clerk := o.hire(clerkName, people.Clerk)
	Contains(t, o.stranger().signIn(clerkName, password, "Sec-Fetch-Site", "cross-site"), "status 403", "з іншого сайту")
	Contains(t, filled{action: "/desk/logout"}.send(clerk, "Sec-Fetch-Site", "cross-site"), "status 403")
	Contains(t, clerk.open(""), "Сьогодні")
	// A browser on plain HTTP sends its origin only under this policy.
	Equal(t, "policy", clerk.open("").Header.Get("Referrer-Policy"), "same-origin")
}

func TestGuessingIsLimited(t *testing.T) {
	o := onSQLite(t)
	Must(o.ChangeAccount(t.Context(), jobs.AccountChange{Name: "olena", IsNew: true, Role: people.Clerk, Password: password}))(t)
	guesser := o.stranger()
	for n := range 5 {
		Contains(t, guesser.signIn("olena", fmt.Sprint("guess ", n), "X-Forwarded-For", "192.0.2.1"), "status 403")
	}
	Contains(t, guesser.signIn("Olena", password, "X-Forwarded-For", "192.0.2.1"), "status 429", "Забагато спроб")
	Contains(t, o.stranger().signIn("olena", password), "Сьогодні")
}

func TestASignInLeadsOnlyIntoTheDesk(t *testing.T) {
	o := onSQLite(t)
	o.hire(clerkName, people.Clerk)
	for next, want := range map[string]string{"books?month=2025-04": "/desk/books", "../metrics": "/desk/", "/example.com": "/desk/example.com"} {
		v := o.stranger()
		landed := v.open("login").form().with("name", clerkName, "password", password, "next", next).send(v)
		Equal(t, next, landed.Request.URL.Path, want)
		Contains(t, landed.Request.Response.Header.Get("Set-Cookie"), "HttpOnly", "SameSite=Lax", "Path=/desk/")
	}
}
