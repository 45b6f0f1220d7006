package jobs_test

import (
	"fmt"
	"path"
	"strings"
	"testing"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

func TestALinkIsForOneCompany(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(quietDays + "http: {public_url: https://example.com}\n")
		opens := func(link string) bool { return Must(w.Cabinet().LinkedContract(t.Context(), path.Base(link)))(t) != "" }
		w.fixed(1)
		early := Must(w.NewLink(t.Context(), "1"))(t)
		w.load("contracts", withCodes("contract,edrpou\n1,C2\n"))
		Equal(t, "a link from before another code, without documents", opens(early), "false")

		w.meter("2025-04", 1000)
		w.meter("2025-05", 2000)
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Notify, "2025-05-12")
		w.load("contracts", withCodes(toBeta))
		w.load("rates", "name,from,value\ntransmission,2025-06-01,700\n")
		w.run(jobs.Notify, "2025-05-13")
		toNewCompany := server.Received()[1]
		Equal(t, "a letter to the company that is not approved, and its link", fmt.Sprint(toNewCompany.To, strings.Contains(toNewCompany.Text, "/c/")), "[beta@example.com] false")

		w.run(jobs.Settle, "2025-06-12")
		w.approve("1", "2025-05")
		w.run(jobs.Settle, "2025-06-12")
		page := w.page("1")
		Contains(t, page, "2025-000002", "12 000,00")
		Lacks(t, page, "2025-000001", "6 000,00", "18 000,00")
	})
}

func TestTakingAnAddressAwayOffersToEndItsLinks(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure("http: {public_url: https://example.com}\n")
		w.fixed(2)
		Must(w.NewLink(w.t.Context(), "1"))(w.t)
		Equal(w.t, "another address beside it", w.load("contracts", "contract,email\n1,c1@example.com; b@example.com\n").Warnings, "[]")
		warnings := w.load("contracts", "contract,email\n1,b@example.com\n2,b@example.com\n").Warnings
		Contains(w.t, warnings, "rakhunok links revoke --contract 1")
		Equal(w.t, "warnings", len(warnings), "1")
	})
}

func TestRealMailCarriesNoLoopbackLink(t *testing.T) {
	t.Parallel()
	for _, http := range []string{`{listen: "127.0.0.1:8090"}`, `{public_url: "http://LocalHost:8080"}`, `{public_url: "http://[::1]"}`, `{public_url: "http://0.0.0.0"}`, `{public_url: "https://a.localhost."}`} {
		w := newWorld(t, "", "")
		server := w.withMail(quietDays + standin.NewSite(t, 0).Settings() + "http: " + http + "\n")
		w.settled(1, "")
		w.run(jobs.Notify, "2025-05-12")
		Lacks(t, server.Received()[0].Text+server.Received()[0].HTML, "/c/")
		Contains(t, w.finding("links").Detail, "no consumer can reach")
	}
}
