package closing

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// usualVolume stands in for a month's energy where a quote knows of none. Few prices depend on it.
const usualVolume = billing.Energy(10_000_000)

// QuoteInputs returns what a contract's price in a month is quoted from, with all that it has been billed, and its last settled volume.
func QuoteInputs(r *work.Run, tx *sql.Tx, id billing.ContractID, month billing.Month) (billing.Inputs, billing.Energy, error) {
	all, err := loadMonth(r, tx, month, []billing.ContractID{id})
	if err != nil {
		return billing.Inputs{}, 0, err
	}
	c := &all[0]
	if err := cmp.Or(c.offerErr, loadQuoted(tx, c), loadHistory(tx, all)); err != nil {
		return billing.Inputs{}, 0, err
	}
	c.Billed, err = tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{id}, Account: billing.EnergyAccount})
	return c.Inputs, cmp.Or(latestWithEnergy(c.Billed, month+1).Volume, usualVolume), err
}

// loadQuoted adds the prices of all the months that a quote may fall back on, and of the one before.
func loadQuoted(tx *sql.Tx, c *contractMonth) error {
	if c.Offer == nil {
		return nil
	}
	series, err := tx.Market(c.Month-billing.Month(c.Offer.MonthsBack()+billing.QuoteMonthsBack+1), c.Month)
	c.Market = billing.NewMarket(series)
	return err
}
