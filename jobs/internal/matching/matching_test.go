package matching_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/worktest"
)

func TestAnAssignmentMustAddUpToItsPayment(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-05-13")
	site.Load("payments", fmt.Sprintf("date,amount,edrpou,purpose\n2025-05-13,100,%s,оплата\n", sample.TaxCode(9)))
	assign := func(shares ...matching.Share) (billing.Payment, error) {
		return matching.Assign(t.Context(), site.Env, matching.Assignment{Payment: 1, Shares: shares, Reason: "a letter"})
	}
	first := matching.Share{Contract: "1", Amount: Money("70")}
	_, err := assign(first)
	Contains(t, err, "add up to the payment's 100.00 UAH")
	placed := Must(assign(first, matching.Share{Contract: "2"}))(t)
	Equal(t, "the rest goes to the open share", matching.DescribePlacement(placed.Placement), "1 (energy, 70.00), 2 (energy, 30.00)")
}
