package companies_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func handOver(site *worktest.Site, company int) {
	site.Load("contracts", fmt.Sprintf("contract,name,edrpou\n1,ТОВ %d,%s\n", company, sample.TaxCode(company)))
}

func TestEachCompanyKeepsItsOwnDebtsAndMoney(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.SettleApril()
	handOver(site, 9)
	site.At("2025-06-05")
	site.Load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-05,500\n", sample.EIC(1)))
	Contains(t, worktest.Causes(site.Settle("2025-06-12")), "1 approval")
	Must(closing.Approve(ctx, site.Env, closing.Approval{Contract: "1", Month: Month("2025-05"), Reason: "sold"}))(t)
	Equal(t, "May", worktest.Charges(site.Settle("2025-06-12")), "1 final 3000.00")
	site.Pay("2025-06-13", 9, "1000", "за електроенергію")
	Equal(t, "the new company's money leaves the older debt", worktest.Rows(Must(receivables.ListOwed(ctx, site.Env, "1", 0))(t), func(o receivables.Owed) []any {
		return []any{o.Name, o.Items[0].Unpaid}
	}), "ТОВ 1 6000.00; ТОВ 9 2000.00")
}

func TestTheRightCodeEndsASlipWithoutApproval(t *testing.T) {
	site := worktest.New(t, "")
	site.PlanApril()
	for _, company := range []int{8, 9, 1} {
		handOver(site, company)
	}
	Equal(t, "6000 less 5400", worktest.Charges(site.SettleApril()), "1 final 600.00")
}

func TestApprovalLetsTheNewCompanyTakePrepaymentsOverAndEndsTheOldLinks(t *testing.T) {
	site := worktest.New(t, "")
	site.PlanApril()
	NoError(t, site.Env.Store.Write(t.Context(), func(tx *sql.Tx) error { return tx.AddLink("token", "1", Moment("2025-12-31 10:00")) }))
	linked := func() billing.ContractID {
		return Must(work.Read(t.Context(), site.Env.Store, func(tx *sql.Tx) (billing.ContractID, error) { return tx.LinkedContract("token", site.Env.Now()) }))(t)
	}
	handOver(site, 9)
	Equal(t, "held", worktest.Causes(site.SettleApril()), "1 approval; 2 meter-data")
	Equal(t, "the link before", linked(), "1")
	site.Approve("1")
	Equal(t, "and after", linked(), "")
	Equal(t, "6000 less 5400", worktest.Charges(site.Settle("2025-05-12")), "1 final 600.00")
}
