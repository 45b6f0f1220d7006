package staff_test

import (
	"strings"
	"testing"
	"time"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/jobs/internal/staff"
	"rakhunok/jobs/internal/worktest"
)

const password = "a long password"

// withClerk returns a site with the account olena, and a token of hers from 10:00 on 1 March.
func withClerk(t *testing.T) (*worktest.Site, string) {
	site := worktest.New(t, "")
	Must(staff.Apply(t.Context(), site.Env, staff.Change{Name: "olena", IsNew: true, Role: people.Clerk, Password: password}))(t)
	return site, Must(staff.SignIn(t.Context(), site.Env, "olena", password))(t)
}

func TestALoginNeedsThePasswordAndEndsAfterTwelveHoursOrOnSigningOut(t *testing.T) {
	site, token := withClerk(t)
	Equal(t, "a wrong password", Must(staff.SignIn(t.Context(), site.Env, "olena", password+"!"))(t), "")
	for _, c := range [][2]string{{"22:01", ""}, {"21:59", "clerk"}} {
		site.Env.Now = func() time.Time { return Moment("2025-03-01 " + c[0]) }
		Equal(t, c[0], Must(staff.SignedIn(t.Context(), site.Env, token))(t).Role, c[1])
	}
	NoError(t, staff.SignOut(t.Context(), site.Env, token))
	Equal(t, "signed out", Must(staff.SignedIn(t.Context(), site.Env, token))(t).Name, "")
}

func TestAChangeSignsOutAndKeepsWhatItDoesNotName(t *testing.T) {
	site, token := withClerk(t)
	ctx := t.Context()
	key := Must(staff.Key(ctx, site.Env))(t)
	Equal(t, "the role", Must(staff.Apply(ctx, site.Env, staff.Change{Name: "olena", Disabled: new(true)}))(t).Role, "clerk")
	Equal(t, "disabled", Must(staff.SignIn(ctx, site.Env, "olena", password))(t), "")
	Must(staff.Apply(ctx, site.Env, staff.Change{Name: "olena", Disabled: new(false), Role: people.Viewer}))(t)
	Equal(t, "the old login", Must(staff.SignedIn(ctx, site.Env, token))(t).Name, "")
	Equal(t, "a new one", Must(staff.SignedIn(ctx, site.Env, Must(staff.SignIn(ctx, site.Env, "olena", password))(t)))(t).Role, "viewer")
	Equal(t, "the key stays", key != "" && key == Must(staff.Key(ctx, site.Env))(t), "true")
}

func TestABadChangeIsRefused(t *testing.T) {
	site, _ := withClerk(t)
	for want, change := range map[string]staff.Change{
		"already":             {Name: "olena", IsNew: true, Role: people.Viewer},
		"there is no account": {Name: "petro", Role: people.Viewer},
		"start with a letter": {Name: "1st", IsNew: true},
		"at least 10":         {Name: "olena", Password: strings.Repeat("я", 9)},
		"36 Cyrillic":         {Name: "olena", Password: strings.Repeat("я", 37)},
	} {
		_, err := staff.Apply(t.Context(), site.Env, change)
		Contains(t, err, want)
	}
}
