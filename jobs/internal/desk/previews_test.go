package desk_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

func TestAFilesPreviewShowsWhatWouldBeHeldAndLeadsBack(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	preview := clerk.fill("import", "kind", "meters", "unit", "kwh", "file", "eic,month,kwh\n"+eic(2)+",2025-04,12500000\n")
	Contains(t, preview, "Місяці у файлі: квітень 2025 р.", "Що буде затримано й чому", "2 квітень 2025 р. 75 000 000,00", "перевірте одиницю")
	Lacks(t, preview, " 0,00 ")

	back := preview.form().with("back", "yes").send(clerk)
	Contains(t, back, "status 200", "квітень.csv")
	Equal(t, "the values", back.form().values.Get("kind")+" "+back.form().values.Get("unit"), "meters kwh")
	Lacks(t, fmt.Sprint(o.journal()), clerkName+": import")
	Contains(t, back.form().send(clerk), "75 000 000,00", "Ще нічого не збережено")
}

func TestSendingAgainNamesItsAddressOrAsksForOne(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	opened := clerk.open("forms/resend?notice=2025-000001")
	Contains(t, opened, "Буде надіслано на c1@example.com")
	o.load("contracts", "contract,email\n1,\n")
	Contains(t, opened.form().send(clerk), "status 409", "Надсилати нікуди", "Змінити реквізити")
	_, err := o.Resend(t.Context(), "2025-000001")
	Contains(t, err, "contract 1 has no address for this email")
}

func TestClosingTheBooksTellsOfAMissingActFirst(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	Contains(t, clerk.fill("close-books", "month", "2025-04"), "Буде закрито по квітень", "Ще не виписано актів: 1", "Ще нічого не збережено")
	Contains(t, clerk.open("books"), "Жоден період не закрито")
}

func TestSettlingTheRunningMonthLeavesNoHolds(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.load("contracts", "contract,end\n1,2025-05-05\n")
	Contains(t, clerk.confirm("settle", "month", "2025-05"), "Затримано 2")
	var months []string
	for _, h := range Must(o.Status(t.Context()))(t).Holds {
		months = append(months, h.Month.String())
	}
	Equal(t, "the months that are held", months, "[2025-04]")
}

func TestAReasonReachesTheConsumerOnlyWhereItsFormSaysSo(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.run(jobs.Notify)
	saysSo := map[string]bool{}
	for i, s := range []step{
		{form: "entry?contract=1&kind=charge", values: []string{"amount", "100"}},
		{form: "entry?contract=1&kind=credit", values: []string{"amount", "50"}},
		{form: "entry?contract=1&kind=charge", values: []string{"amount", "7"}},
		{form: "reverse?entry=E3"},
		{form: "agreement?contract=1", values: []string{"debt-E1", "yes", "due", "2025-08-01"}},
		{form: "cancel-agreement?agreement=A1"},
		{form: "cancel?number=2025-000001"},
		{form: "revoke-links?contract=1"},
	} {
		reason, opened := fmt.Sprintf("причина %d.", i), clerk.open("forms/"+s.form)
		saysSo[reason] = strings.Contains(opened.String(), "прочитає споживач")
		Contains(t, opened.form().with(append(s.values, "reason", reason, "note", "між нами")...).send(clerk), "Виконано")
	}
	delete(saysSo, "причина 2.") // its entry is reversed
	o.run(jobs.Notify)
	var seen string
	for _, m := range Must(o.Cabinet().Account(t.Context(), "1", 0))(t).Movements {
		if m.Voided == 0 && !m.Amount.IsZero() {
			seen += m.Text
		}
	}
	for _, path := range Must(filepath.Glob(filepath.Join(o.dir, "outbox", "*.eml")))(t) {
		seen += Must(standin.ParseEmail(Must(os.ReadFile(path))(t)))(t).HTML
	}
	for reason, isPrinted := range saysSo {
		Equal(t, reason+" is seen", strings.Contains(seen, reason), fmt.Sprint(isPrinted))
	}
	Lacks(t, seen, "між нами")
	Equal(t, "notes in the journal", strings.Count(clerk.open("journal").String(), "між нами"), "4")
}
