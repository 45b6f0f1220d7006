package vat_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/vat"
)

// exportedOtherwise has a tax invoice that says its payment was for March, where today's rules make it an advance for April.
func exportedOtherwise() *story {
	s := newStory(vat.Cash)
	s.issue(billing.Planned, april, Date("2026-03-22"), energy(1_000_000, 400_000))
	s.issue(billing.Final, march, Date("2026-04-12"), energy(1_000_000, 500_000))
	s.pay(Date("2026-04-15"), Money("1200"))
	s.Movements[2].Aims = []billing.Aim{{Month: march}}
	s.export(Date("2026-04-16"))
	s.Movements[2].Aims = nil
	return s
}

func TestAChangeOfOurRulesCorrectsNoExportedTaxInvoice(t *testing.T) {
	t.Parallel()
	Contains(t, written(exportedOtherwise().draft(Date("2026-04-20"))), "revising")

	s := exportedOtherwise()
	s.Upgrade.Through = Date("2026-04-16")
	for _, day := range []string{"2026-04-20", "2026-04-21"} {
		Equal(t, "drafts on "+day, written(s.draft(Date(day))), "")
		Contains(t, s.reasons(), "an earlier release has exported")
	}
	s.Handled = append(s.Handled, vat.Handling{Key: s.cases[0].Key})
	Equal(t, "once a person has seen it", written(s.draft(Date("2026-04-22")))+s.reasons(), "")
}

func TestAPaymentThatLeavesRightAfterAnUpgradeIsStillCorrected(t *testing.T) {
	t.Parallel()
	s := exportedOtherwise()
	s.Upgrade.Through, s.Movements = Date("2026-04-16"), s.Movements[:2]
	Contains(t, written(s.draft(Date("2026-04-20"))), "revising", "(103/1)")
}

func TestCancellingAPlannedInvoiceLeavesItsMoneysTaxInvoiceAlone(t *testing.T) {
	t.Parallel()
	s := newStory(vat.Cash)
	s.issue(billing.Planned, march, Date("2026-02-22"), energy(1_000_000, 500_000), charge("Розподіл", 100_000))
	s.pay(Date("2026-02-25"), Money("7200"))
	s.export(Date("2026-02-26"))
	s.Movements[0].Voided = Date("2026-03-03")
	Equal(t, "drafts and cases", written(s.draft(Date("2026-03-04")))+s.reasons(), "")
}

func TestTheFirstEventIsWarnedOfOnlyBefore2028(t *testing.T) {
	t.Parallel()
	for from, want := range map[string]string{"2027-12-31": "true", "2028-01-01": "false"} {
		s := vat.Settings{Methods: []vat.DatedMethod{{Method: vat.Cash}, {From: Date(from), Method: vat.FirstEvent}}}
		Equal(t, "from "+from, s.UsesFirstEventEarly(), want)
	}
}

func TestAChangeOfOurRulesTaxesNoMoneyAgain(t *testing.T) {
	t.Parallel()
	s := newStory(vat.FirstEvent)
	s.issue(billing.Planned, april, Date("2026-03-22"), energy(1_000_000, 400_000))
	s.issue(billing.Final, march, Date("2026-04-12"), energy(1_000_000, 500_000))
	s.pay(Date("2026-04-15"), Money("1200"))
	s.Movements[2].Aims = []billing.Aim{{Month: march}}
	s.issue(billing.Final, april, Date("2026-05-12"), energy(1_000_000, 400_000))
	s.export(Date("2026-05-13"))
	s.Movements[2].Aims, s.Upgrade.Through = nil, Date("2026-05-13")
	for _, day := range []string{"2026-05-14", "2026-05-15"} {
		Equal(t, "drafts on "+day, written(s.draft(Date(day))), "")
		Contains(t, s.reasons(), "the tax invoice for 1200.00 UAH of payment P3 is not drafted")
	}
}

func TestRightAfterAnUpgradeOnlyAPaymentThatIsNewGetsATaxInvoice(t *testing.T) {
	t.Parallel()
	for stored, want := range map[bool]string{true: "0", false: "1"} {
		s := newStory(vat.Cash)
		s.issue(billing.Final, march, Date("2026-04-12"), energy(1_000_000, 500_000))
		s.pay(Date("2026-04-15"), Money("1200"))
		s.Movements[1].Pooled, s.Upgrade = stored, vat.Upgrade{Through: Date("2026-04-16"), Complete: true}
		Equal(t, fmt.Sprint("stored before: ", stored), len(s.draft(Date("2026-04-20"))), want)
	}
}
