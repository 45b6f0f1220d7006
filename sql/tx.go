package sql

import (
	"context"
	stdsql "database/sql"

	"github.com/jmoiron/sqlx"
)

// Tx is a transaction. It must not be used after its function returns, nor from two goroutines.
//
// Its methods are those of its parts, and a file's name starts with its part. A function that needs one part can take just that.
type Tx struct {
	*conn
	InputsTx
	HoldsTx
	DocumentsTx
	MoneyTx
	BooksTx
	NoticesTx
	UpkeepTx
}

// InputsTx keeps what billing starts from: contracts, points, readings, forecasts, prices and rates, and the record of their imports.
type InputsTx struct{ *conn }

// HoldsTx keeps the contract-months that wait: for an input, an approval, or another look.
type HoldsTx struct{ *conn }

// DocumentsTx keeps issued documents, with their files, cancellations and acts.
type DocumentsTx struct{ *conn }

// MoneyTx keeps what a ledger is made of besides documents: payments, entries, agreements and receipts.
type MoneyTx struct{ *conn }

// BooksTx keeps the accountant's closed months and tax documents.
type BooksTx struct{ *conn }

// NoticesTx keeps what goes to consumers, and what became of it.
type NoticesTx struct{ *conn }

// UpkeepTx keeps runs, the audit record, the desk's accounts, and marks of where work left off.
type UpkeepTx struct{ *conn }

// conn is what the parts share. It runs statements (query.go), and notes what rests on a change (changes.go).
type conn struct {
	ctx      context.Context
	tx       *sqlx.Tx
	postgres bool
	*clock
	done       []string                // for once
	statements map[string]*stdsql.Stmt // for reused; they close with the transaction
}

func newTx(c *conn) *Tx {
	return &Tx{c, InputsTx{c}, HoldsTx{c}, DocumentsTx{c}, MoneyTx{c}, BooksTx{c}, NoticesTx{c}, UpkeepTx{c}}
}

// One part reaches another only by these, so a search for them finds where subjects meet.

func (tx *conn) inputs() InputsTx       { return InputsTx{tx} }
func (tx *conn) documents() DocumentsTx { return DocumentsTx{tx} }
func (tx *conn) holds() HoldsTx         { return HoldsTx{tx} }
func (tx *conn) money() MoneyTx         { return MoneyTx{tx} }
func (tx *conn) books() BooksTx         { return BooksTx{tx} }
func (tx *conn) upkeep() UpkeepTx       { return UpkeepTx{tx} }
