package sql

import (
	"time"

	"rakhunok/billing"
)

// AddLink lets a token open a contract's page until it expires. Only the token's digest is kept.
func (tx NoticesTx) AddLink(token string, contract billing.ContractID, expires time.Time) error {
	return tx.exec(`INSERT INTO links (digest, contract, expires, revoked) VALUES (?, ?, ?, FALSE)`, digestOf(token), contract, expires)
}

// LinkedContract returns the contract that a token opens at a moment, or "".
func (tx NoticesTx) LinkedContract(token string, now time.Time) (billing.ContractID, error) {
	return scalar[billing.ContractID](tx.conn, `SELECT contract FROM links WHERE digest = ? AND expires > ? AND NOT revoked`, digestOf(token), now)
}

// OnceLinkedContract returns the contract that a token opens or once did, or "".
func (tx NoticesTx) OnceLinkedContract(token string) (billing.ContractID, error) {
	return scalar[billing.ContractID](tx.conn, `SELECT contract FROM links WHERE digest = ?`, digestOf(token))
}

// Linked returns those of the contracts that have a working link.
func (tx NoticesTx) Linked(ids []billing.ContractID, now time.Time) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT DISTINCT contract FROM links WHERE contract IN (?) AND expires > ? AND NOT revoked`, ids, now)
}

// RevokeLinks ends a contract's links, and counts those that still worked.
func (tx NoticesTx) RevokeLinks(contract billing.ContractID, now time.Time) (int64, error) {
	return tx.change(`UPDATE links SET revoked = TRUE WHERE contract = ? AND expires > ? AND NOT revoked`, contract, now)
}
