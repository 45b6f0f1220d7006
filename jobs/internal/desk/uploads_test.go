package desk_test

import (
	"path/filepath"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/sql"
)

func TestAThirdUploadAtOnceIsKeptToBeSentAgain(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.at("2025-05-05")
	clerk := o.hire(clerkName, people.Clerk)
	form := clerk.open("forms/import").form().with("kind", "meters", "file", "eic,month,kwh\n"+string(sample.EIC(1))+",2025-04,1000\n")
	store := Must(sql.Open(t.Context(), sql.Options{Path: filepath.Join(o.dir, "rakhunok.db")}))(t)
	defer store.Close()
	answers := make(chan screen, 3)
	var refused screen
	NoError(t, store.Write(t.Context(), func(*sql.Tx) error { // the uploads that have a turn wait for this writer
		for range cap(answers) {
			go func() { answers <- form.send(clerk) }()
		}
		refused = <-answers
		return nil
	}))
	Contains(t, refused, "status 429", "читаються інші файли")
	Contains(t, <-answers, "status 200")
	Contains(t, <-answers, "status 200")
	Contains(t, refused.form().send(clerk), "status 200", "квітень.csv", "Ще нічого не збережено")
}
