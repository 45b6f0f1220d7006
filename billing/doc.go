// Package billing holds the rules that turn energy into money and dates.
// It does no I/O and never reads the clock.
//
// A file's name starts with its topic:
//
//	units     money, prices and energy as exact values
//	calendar  dates, months, periods and working days
//	contract  contracts, their points, codes and contacts, and what consumers are notified of
//	energy    hours, meter readings, forecasts, and the guard against unlikely volumes
//	offer     an offer's file: its formulas, instalments and due dates
//	price     market prices and rates, and the price of a document's line
//	document  planned and final invoices, fines, purchase acts, corrections, receipts and holds
//	payment   payments, their repeats, and matching them to contracts
//	ledger    kinds of movement, the allocator with its clearings, open items, balances and turnovers
//	sanction  the penalty, interest, inflation losses and the fine for delay, and their invoices
//
// Start at [SettleMonth] for a final invoice, at [Plan] for planned ones, and at [Ledger] for what is owed.
package billing
