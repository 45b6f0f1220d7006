package sql

import (
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func TestAContractWithTwoDebtsIsOneDebtor(t *testing.T) {
	inTransaction(t, func(t *testing.T, tx *Tx) {
		charge := billing.Entry{Kind: billing.ManualCharge, Contract: "1", Date: Date("2025-04-10"), Account: billing.EnergyAccount, Amount: billing.Kopecks(100), Reason: "a seal"}
		NoError(t, tx.AddEntries([]billing.Entry{charge, charge}))
		Equal(t, "debtors", Must(tx.Debtors(Month("2025-04").Days()))(t), "[1]")
	})
}
