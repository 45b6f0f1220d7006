// Package receivables replays contracts' ledgers into balances, statements and turnovers, and takes the operator's entries.
package receivables
