package jobs_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

var byOrder = jobs.Taking{Contract: "1", Reason: "order 41"}

// takeNext does what the list of debtors asks for, short of a suit.
func (w *world) takeNext(d jobs.Debtor, t jobs.Taking) (err error) {
	ctx := w.t.Context()
	switch d.Next {
	case collection.Warning:
		_, err = w.Warn(ctx, jobs.Warning{Contract: t.Contract, Reason: t.Reason})
	case collection.Received:
		_, _, err = w.ReceiveWarning(ctx, t, collection.ByPost)
	case collection.Request:
		_, err = w.RequestDisconnection(ctx, t, "", 0)
	case collection.Claimed:
		_, err = w.RecordClaim(ctx, t, 0, collection.Choice{})
	case collection.Withdrawal, collection.Disconnected, collection.Reconnection, collection.Reconnected:
		_, err = w.FollowRequest(ctx, t, d.Next, "")
	case collection.Suit, collection.Judgment, collection.Late:
	}
	return err
}

// progress writes "stage next day" for each debtor.
func (w *world) progress() string {
	var all []string
	for _, d := range Must(w.Debtors(w.t.Context(), "", 0))(w.t) {
		all = append(all, strings.TrimSpace(fmt.Sprint(d.Stage, " ", d.Next, " ", d.By)))
	}
	return strings.Join(all, "; ")
}

// proceed takes the one debtor's next step on a day, and returns the progress after it.
func (w *world) proceed(day string) string {
	w.t.Helper()
	w.at(day + " 10:00")
	NoError(w.t, w.takeNext(Must(w.Debtors(w.t.Context(), "", 0))(w.t)[0], byOrder))
	return w.progress()
}

func (w *world) stillSupplied() { w.load("contracts", "contract,end\n1,2025-12-31\n") }

func (w *world) stepPaper(id collection.StepID) string {
	return PDFText(w.t, Must(w.StepPaper(w.t.Context(), id))(w.t).Bytes())
}

// suppliedDebtor owes 6,000 UAH since 15 May, has no email, and has a point with each of two operators.
func (w *world) suppliedDebtor() {
	w.fixed(1)
	w.meter("2025-04", 1000)
	w.run(jobs.Settle, "2025-05-12")
	w.load("contracts", "contract,email\n1,\n")
	w.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class,start\n%s,1,B,inshyi,2,2025-06-01\n", sample.EIC(7)))
	w.at("2025-06-02 10:00")
}

func TestADisconnectionGoesFromTheWarningToTheReconnection(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.suppliedDebtor()
		Equal(t, "at first", w.progress(), "in-arrears warning 2025-06-02")
		Equal(t, "warned", w.proceed("2025-06-02"), "warning warning-received 2025-06-02")
		Contains(t, w.stepPaper(1), "№ C1", "6 000,00", "17.06.2025 о 10:00", string(sample.EIC(1)), string(sample.EIC(7)), "Директор")
		_, err := w.RequestDisconnection(t.Context(), byOrder, "", 0)
		Contains(t, err, "runs from its receipt")

		Equal(t, "at the post office on the 6th, so received on the 9th", w.proceed("2025-06-06"), "warning-received disconnection-request 2025-06-24")
		_, err = w.RequestDisconnection(t.Context(), byOrder, "", Date("2025-06-23"))
		Contains(t, err, "allows a disconnection from 2025-06-24")
		Equal(t, "requested", w.proceed("2025-06-18"), "disconnection-request disconnected 2025-06-24")
		Contains(t, w.stepPaper(3), string(sample.EIC(7)), "24.06.2025", "C1")
		Lacks(t, w.stepPaper(3), string(sample.EIC(1)))
		Contains(t, w.stepPaper(4), string(sample.EIC(1)))
		_, err = w.UndoStep(t.Context(), 2, "a slip")
		Contains(t, err, "C4 rests on C2")

		Equal(t, "cut off", w.proceed("2025-06-24"), "disconnected claim-sent 2025-06-24")
		w.pay("2025-06-24", "5000", 1, "", "")
		Equal(t, "paid in part", len(w.status().Pressing), "0")
		w.pay("2025-06-24", "1000", 1, "решта", "")
		Equal(t, "paid", len(w.status().Pressing), "1")
		Equal(t, "asked to reconnect", w.proceed("2025-06-24"), "reconnection-request reconnected 2025-07-01")
		Equal(t, "reconnected", w.proceed("2025-06-26"), "")
		Contains(t, w.stepPaper(1), "6 000,00")
		w.verify()
	})
}

func TestTheOperatorIsToldAtOnceToWithdrawARequest(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(noSources + quietDays)
		w.suppliedDebtor()
		for range 3 {
			w.proceed("2025-06-02")
		}
		daemon := w.daemon()
		w.tick(time.Minute, "2025-06-02 10:05", daemon)
		before := len(server.Received())
		w.pay("2025-06-02", "6000", 1, "", "")
		w.tick(time.Minute, "2025-06-02 10:10", daemon)
		Contains(w.t, server.Received()[before:], "billing@example.com", "must be withdrawn today")
		Equal(w.t, "withdrawn", w.proceed("2025-06-02"), "")
		Equal(w.t, "what presses then", len(w.status().Pressing), "0")
	})
}

func TestWhoGetsNoOrdinaryWarning(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.suppliedDebtor()
		warn := func(from billing.Date, isSpecial bool) error {
			_, err := w.Warn(t.Context(), jobs.Warning{Contract: "1", From: from, Special: isSpecial, Reason: "order 41"})
			return err
		}
		Contains(t, warn(Date("2025-06-16"), false), "at least 10 working days")
		for status, says := range map[string]string{"protected": "protected consumer", "critical": "critical infrastructure"} {
			w.load("contracts", "contract,protection\n1,"+status+"\n")
			Contains(t, warn(Date("2025-08-01"), false), says, "--special")
			Contains(t, warn(0, true), says, "--from")
		}
		NoError(t, warn(Date("2025-08-01"), true))
		w.load("contracts", "contract,protection\n1,\n")
		Must(w.enter(billing.Advance, billing.AdvanceAccount, "100"))(t)
		Contains(t, warn(0, false), "standing advance")

		w.pay("2025-06-02", "100", 1, "за електроенергію", sample.GeneralIBAN)
		Contains(t, warn(Date("2025-08-04"), true), "P1", "place it first")
		w.load("contracts", "contract,end\n1,2025-06-10\n")
		Contains(t, warn(Date("2025-08-04"), true), "no point left")
	})
}

func TestSanctionsOnRequestOnlyAccrue(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure("sanctions: {invoice: on_request}\n")
		w.owing()
		Equal(t, "by the schedule", issued(w.run(jobs.Penalties, "2025-06-12").Issued), "")
		Equal(t, "on request", issued(Must(w.InvoiceSanctions(t.Context(), "1", jobs.Dating{}, "an order"))(t)), "2 sanctions 1 6111.00")
		_, err := w.InvoiceSanctions(t.Context(), "1", jobs.Dating{}, "an order")
		Contains(t, err, "no sanctions of at least")
		w.load("contracts", "contract,sanctions_invoice\n1,monthly\n")
		Equal(t, "the contract outranks the settings", len(w.run(jobs.Penalties, "2025-07-12").Issued), "1")
		w.verify()
	})
}
