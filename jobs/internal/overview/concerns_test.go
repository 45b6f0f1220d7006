package overview_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
)

const withAlerts = "notices: {operator_email: operator@example.com}\n"

func concernsOf(t *testing.T, site *worktest.Site, kind overview.ConcernKind) (texts []string) {
	for _, list := range Must(overview.ReadStatus(t.Context(), site.Env))(t).Concerns() {
		for _, c := range list.Items {
			if list.Kind == kind {
				texts = append(texts, fmt.Sprint(c.Text, " → ", c.Cure))
			}
		}
	}
	return texts
}

func queuedAlerts(t *testing.T, site *worktest.Site) (titles []string) {
	for _, n := range Must(delivery.Notices(t.Context(), site.Env, "", false))(t) {
		if n.Kind == billing.AlertNotice {
			titles = append(titles, n.Details.Title)
		}
	}
	return titles
}

func TestARefusedEditIsAConcernUntilTheFilesChange(t *testing.T) {
	site := worktest.New(t, "")
	NoError(t, overview.AlertOfRefusedEdit(t.Context(), site.Env, work.StateOfSettings(site.Env.Dir), errors.New("config.yaml:14: it is wrong")))
	Contains(t, concernsOf(t, site, "refused-edit"), "config.yaml:14: it is wrong → correct the file")
	Contains(t, Must(overview.ReadStatus(t.Context(), site.Env))(t).Warnings, "config.yaml:14: it is wrong")

	NoError(t, os.WriteFile(filepath.Join(site.Env.Dir, "config.yaml"), []byte("# mended\n"), 0o600))
	Equal(t, "afterwards", concernsOf(t, site, "refused-edit"), "[]")
}

func TestAConcernsAlertIsDroppedOnceCuredAndAFailuresIsNot(t *testing.T) {
	site := worktest.New(t, withAlerts)
	site.Pay("2025-04-02", 3, "7", "оренда")
	Contains(t, concernsOf(t, site, overview.WaitingPayments), "payment P1 of 7.00 UAH on 2025-04-02 is unmatched", "→ rakhunok payments assign P1")
	NoError(t, overview.AlertOfRun(t.Context(), site.Env, joblist.VAT, work.Report{}, errors.New("the disk is full")))
	site.Run("2025-04-02", joblist.Notify, overview.DropCuredAlerts)
	Equal(t, "while it waits", queuedAlerts(t, site), "[the vat job failed payment P1 waits]")

	site.Load("contracts", "contract,offer,name,edrpou,start\n3,fixed-price,ТОВ 3,"+string(sample.TaxCode(3))+",2025-04-01\n")
	site.Run("2025-04-02", joblist.Notify, overview.DropCuredAlerts)
	Equal(t, "once it has its contract", queuedAlerts(t, site), "[the vat job failed]")
}
