package main

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// oneContract has April's meter data of 2,000 kWh as import 3.
func oneContract(t *testing.T, settings string) *installation {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-04"))+settings)
	i.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,end,fixed_price,email\n1,fixed-price,ТОВ 1,%s,2025-04-01,2025-04-30,4313.77,c1@example.com\n", sample.TaxCode(1)))
	i.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,1,B,zrazok,2\n", sample.EIC(1)))
	Contains(t, i.run("import", "meters", i.write("m.csv", fmt.Sprintf("eic,month,kwh\n%s,2025-04,2000\n", sample.EIC(1)))),
		"next: settle of 2025-04, by the daemon at", "or as soon as it starts", "1 contract, for 2000.000 kWh and 12000.00 UAH")
	return i
}

func TestAReviewAndAnUndoInTheTerminal(t *testing.T) {
	i := oneContract(t, "issuing: {review: [settle]}\n")
	out, _ := i.exits(exitHeld, "run", "settle")
	for _, shown := range []string{out, i.run("review"), i.run("status")} {
		Contains(t, shown, "Review of settle, 2025-04: 1 contract waiting", "12000.00", "approve --review settle --month 2025-04")
	}
	Contains(t, i.run("approve", "--review", "settle", "--month", "2025-04", "--reason", "checked"), "approved: 1 draft")
	i.run("run", "settle")
	number := i.documents()[0].Number.String()

	Contains(t, i.run("imports", "undo", "3", "--reason", "a slip", "--dry-run"), "issued from it: "+number, "add --cancel")
	Contains(t, i.run("imports", "undo", "3", "--reason", "a slip"), "it is not sent, and waits for you")
	Contains(t, i.run("status"), "rakhunok documents send "+number)
	i.exits(exitWrongCall, "documents", "send", "--reason", "which?")
	i.exits(exitWrongCall, "documents", "cancel", "--reason", "which?")
	i.exits(exitWrongCall, "documents", "cancel", number, "--for-good", "--reason", "it is a final invoice")
	i.run("documents", "send", number, "--reason", "as it is")
	Contains(t, i.run("run", "notify"), "1 email written")
}

func TestFutureDocumentsAreListedBeforeTheyAreCancelled(t *testing.T) {
	i := oneContract(t, "")
	ahead := Must(jobs.Open(t.Context(), jobs.Options{Dir: i.dir, Now: func() time.Time { return time.Now().AddDate(1, 0, 0) }}))(t)
	Must(ahead.Run(t.Context(), []jobs.Job{jobs.Settle}, jobs.RunOptions{}))(t)
	NoError(t, ahead.Close())
	listed, refusal := i.exits(exitWrongCall, "documents", "cancel", "--future", "--reason", "the clock")
	Contains(t, listed+refusal, i.documents()[0].Number.String(), "add --confirm")
	Contains(t, i.run("documents", "cancel", "--future", "--confirm", "--reason", "the clock"), "Cancelled 1 document")
	Contains(t, i.run("run", "settle"), "1 document issued")
	Contains(t, i.run("clock", "confirm", "--reason", "it is right"), "No daemon was waiting")
}

// A limit on the size of files is the one full disk that needs no privileges.
func TestOnANearlyFullDiskNoInvoiceIsMailedTwice(t *testing.T) {
	server := standin.NewSMTP(t, "starttls")
	i := oneContract(t, fmt.Sprintf("mail: {host: 127.0.0.1, port: %d, from: b@example.com, ca_file: %q}\n", server.Port, server.CAFile))
	i.env = []string{"RAKHUNOK_MAIL_PASSWORD=" + standin.Password}
	i.run("run", "settle")
	i.run("documents", "export", "--to", "files")
	stopped := false
	for blocks := 64; len(server.Received()) < 2 && blocks < 20_000; blocks += blocks / 4 {
		limited := i.command("run", "notify")
		limited.Path, limited.Args = Program(t, "sh"), append([]string{"sh", "-c", fmt.Sprintf(`ulimit -f %d; exec "$0" "$@"`, blocks)}, limited.Args...)
		output, _ := limited.CombinedOutput() // most runs fail
		stopped = stopped || strings.Contains(string(output), "nothing more is sent")
	}
	Equal(t, "emails, and whether a run stopped before sending", fmt.Sprint(len(server.Received()), stopped), "1 true")
}
