package companies_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func TestANewCodeWaitsOnlyWhereThereAreDocuments(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	site.Load("contracts", fmt.Sprintf("contract,name,edrpou\n1,ТОВ Бета,%s\n2,ТОВ Бета,%[1]s\n", sample.TaxCode(9)))
	NoError(t, site.Env.Store.Read(t.Context(), func(tx *sql.Tx) error {
		billed, unbilled := Must(work.FindContract(tx, "1"))(t), Must(work.FindContract(tx, "2"))(t)
		Contains(t, companies.Hold(billed), "documents are for ТОВ 1", "now names ТОВ Бета")
		NoError(t, companies.Hold(unbilled))
		Equal(t, "the page's company", companies.ShownOnPage(billed).Name, "ТОВ 1")
		Equal(t, "the invoice's company", Must(companies.Of(tx, billed))(t).OfDocument("2025-000001").Name, "ТОВ 1")
		return nil
	}))
}
