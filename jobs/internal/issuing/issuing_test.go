package issuing_test

import (
	"errors"
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
)

func TestADocumentIsCancelledOnceAndItsSuccessorNamesIt(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	number := site.SettleApril().Issued[0].Number
	cancelled := Must(issuing.Cancel(ctx, site.Env, number, work.Dating{}, "wrong offer"))(t)
	_, err := issuing.Cancel(ctx, site.Env, number, work.Dating{}, "again")
	Contains(t, err, "already cancelled on 2025-05-12")
	Equal(t, "the job that reissues it", issuing.JobFor(cancelled), "settle")

	successor := billing.Document{Summary: billing.Summary{Kind: billing.Final, Part: cancelled.Part}}
	issuing.SetPart(&successor, []billing.Summary{cancelled})
	Equal(t, "replaces", successor.Replaces, "2025-000001")
}

func TestAFailureWithoutACauseIsPutDownToTheOffer(t *testing.T) {
	hold := issuing.Outcome{Contract: "1", Err: errors.New("division by zero")}.Hold(joblist.Settle, Month("2025-04"), Date("2025-05-12"))
	Equal(t, "hold", fmt.Sprint(hold.Cause, ": ", hold.Reason), "offer: division by zero")
}
