package receivables

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// withOtherSide returns a new entry, followed by its receipt if it is a transfer.
func withOtherSide(tx *sql.Tx, entry billing.Entry, from billing.Contract) ([]billing.Entry, error) {
	switch entry.Kind {
	case billing.TransferOut:
	case billing.TransferIn:
		return nil, work.WrongCallf("a transfer is entered on the contract that it leaves")
	default:
		return []billing.Entry{entry}, nil
	}
	to, err := work.FindContract(tx, entry.Counterpart)
	switch {
	case err != nil:
		return nil, err
	case to.ID == from.ID:
		return nil, work.WrongCallf("contract %s is on both sides; name the company's other contract", from.ID)
	case !to.Consumer.Code.Is(from.Consumer.Code):
		return nil, work.WrongCallf("contract %s is another company's (%s, not %s); refund the money instead, or if a payment went astray, run `rakhunok payments assign`",
			to.ID, to.Consumer.Code, from.Consumer.Code)
	}
	entry.Counterpart = to.ID
	receipt := entry
	receipt.Kind, receipt.Contract, receipt.Counterpart = billing.TransferIn, to.ID, from.ID
	if receipt.Company = ""; len(to.Former) > 0 {
		receipt.Company = to.Consumer.Code
	}
	return []billing.Entry{entry, receipt}, nil
}

// withStoredOtherSide returns a stored entry, followed by its other side if it is a transfer.
func withStoredOtherSide(tx *sql.Tx, entry billing.Entry) ([]billing.Entry, error) {
	other, isTransfer := map[billing.EntryKind]billing.EntryID{billing.TransferOut: entry.ID + 1, billing.TransferIn: entry.ID - 1}[entry.Kind]
	if !isTransfer {
		return []billing.Entry{entry}, nil
	}
	found, err := tx.Entries(sql.EntryFilter{ID: other})
	return append([]billing.Entry{entry}, found...), err
}
