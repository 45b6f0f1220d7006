package overview

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// NearLimit is a contract that will soon be held at its limit.
type NearLimit struct {
	Contract billing.ContractID `json:"contract"`
	Limit    billing.Budget     `json:"limit"`
	Warning  string             `json:"warning"`
	Said     message.Kept       `json:"-"` // that as data
}

func (n NearLimit) String() string { return n.Warning }

// Message returns the Warning as data.
func (n NearLimit) Message() message.Text { return n.Said.Of(n.Warning) }

// Cure is the English of TellCure.
func (n NearLimit) Cure() string { return n.TellCure().English }

// TellCure says how to spare the hold.
func (NearLimit) TellCure() message.Text {
	return message.New("amend the contract, then rakhunok import contracts FILE, with its new limit")
}

func nearLimits(tx *sql.Tx, limited []billing.Contract, day billing.Date) ([]NearLimit, error) {
	var all []NearLimit
	for batch := range slices.Chunk(limited, work.BatchSize) {
		docs, err := tx.Summaries(sql.DocumentFilter{Contracts: work.IDsOf(batch), Account: billing.EnergyAccount})
		if err != nil {
			return nil, err
		}
		billed := lists.GroupBy(docs, func(d billing.Summary) billing.ContractID { return d.Contract })
		for _, contract := range batch {
			if warning := contract.TellNearBudget(billed[contract.ID], day); !warning.IsZero() {
				all = append(all, NearLimit{contract.ID, contract.AllowanceOn(nil, day).Limit, warning.English, message.Keep(warning)})
			}
		}
	}
	return all, nil
}
