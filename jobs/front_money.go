package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Balances returns what one contract, or each, owes at the end of a day. A zero day is today.
func (s *Service) Balances(ctx context.Context, id billing.ContractID, day billing.Date) ([]billing.Balance, error) {
	return receivables.Balances(ctx, s.env, id, day)
}

// Statements returns a contract's movements over days: its energy account, and each other that has had any.
func (s *Service) Statements(ctx context.Context, id billing.ContractID, days billing.Period) ([]billing.Statement, error) {
	return receivables.Statements(ctx, s.env, id, days)
}

// Claim sets out all of a contract's sanctions through a day, and its balance then. A zero day is today.
func (s *Service) Claim(ctx context.Context, id billing.ContractID, day billing.Date) (billing.Claim, billing.Balance, error) {
	return receivables.Claim(ctx, s.env, id, day)
}

// Enter stores an operator's entry under dating's day.
func (s *Service) Enter(ctx context.Context, entry billing.Entry, dating Dating) (Entered, error) {
	return receivables.Enter(ctx, s.env, entry, dating, sanctions.CreditExcess)
}

// TryEntry is Enter, and keeps nothing.
func (s *Service) TryEntry(ctx context.Context, entry billing.Entry, dating Dating) (Entered, error) {
	return receivables.TryEntry(ctx, s.env, entry, dating, sanctions.CreditExcess)
}

// Standings returns how far each of the documents is paid today, and by what.
func (s *Service) Standings(ctx context.Context, docs []billing.Summary) (map[billing.Number]billing.Standing, error) {
	return receivables.ReadStandings(ctx, s.env, docs...)
}

// Spendings returns what each of the payments has paid by today.
func (s *Service) Spendings(ctx context.Context, payments []billing.Payment) (map[billing.PaymentID]Spending, error) {
	return receivables.ReadSpendings(ctx, s.env, payments...)
}

// Owed returns the open items of one contract, or of each, by company, at the end of a day. A zero day is today.
func (s *Service) Owed(ctx context.Context, id billing.ContractID, day billing.Date) ([]Owed, error) {
	return receivables.ListOwed(ctx, s.env, id, day)
}

// OwnAccount returns the account that a kind of entry always has, or "".
func OwnAccount(kind billing.EntryKind) billing.Account { return kind.Rules().OwnAccount() }

// Reverse undoes an entry by another. From that day, sanctions are as if the entry never was.
func (s *Service) Reverse(ctx context.Context, id billing.EntryID, day billing.Date, reason string) (billing.Entry, error) {
	return receivables.Reverse(ctx, s.env, id, day, reason)
}

// Entries lists one contract's entries, or all.
func (s *Service) Entries(ctx context.Context, id billing.ContractID) ([]billing.Entry, error) {
	return receivables.Entries(ctx, s.env, id)
}

// Agree gives debts a new due date, or an instalment plan. A zero date is today.
func (s *Service) Agree(ctx context.Context, agreement billing.Agreement) (receivables.Agreed, error) {
	return receivables.Agree(ctx, s.env, agreement)
}

// CancelAgreement gives an agreement's debts their earlier due dates back, as if it had never been.
func (s *Service) CancelAgreement(ctx context.Context, id billing.AgreementID, reason string) error {
	return receivables.CancelAgreement(ctx, s.env, id, reason)
}

// Agreements lists one contract's agreements, or all.
func (s *Service) Agreements(ctx context.Context, id billing.ContractID) ([]billing.Agreement, error) {
	return receivables.Agreements(ctx, s.env, id)
}

// Payments lists payments by date.
func (s *Service) Payments(ctx context.Context, filter sql.PaymentFilter) ([]billing.Payment, error) {
	return matching.Payments(ctx, s.env, filter)
}

// Assign places a waiting payment, moves a placed one, or sets one aside. It counts from its own date.
func (s *Service) Assign(ctx context.Context, a Assignment) (billing.Payment, error) {
	return matching.Assign(ctx, s.env, a)
}

// DescribePlacement says in a few words where a payment went.
func DescribePlacement(p billing.Placement) string {
	return matching.DescribePlacement(p).English
}

// LeftOut lists the rows of statements that were no incoming payment in hryvnias.
func (s *Service) LeftOut(ctx context.Context) ([]billing.LeftOutRow, error) {
	return matching.LeftOut(ctx, s.env)
}

// DismissLeftOut records that money which went to a consumer was neither a refund nor a return.
func (s *Service) DismissLeftOut(ctx context.Context, id billing.LeftOutID, reason string) error {
	return matching.DismissLeftOut(ctx, s.env, id, reason)
}

// RestingOnPayment says what rests on a payment where it now is.
func (s *Service) RestingOnPayment(ctx context.Context, id billing.PaymentID) ([]string, error) {
	return work.Read(ctx, s.env.Store, func(tx *sql.Tx) ([]string, error) {
		found, err := tx.Payments(sql.PaymentFilter{IDs: []billing.PaymentID{id}})
		if err != nil {
			return nil, err
		}
		resting, err := receivables.RestingOnPayments(s.env, tx, found)
		return message.English(resting), err
	})
}

// Strangers returns the contracts of a placed payment that do not know its payer's code.
func (s *Service) Strangers(ctx context.Context, p billing.Payment) ([]billing.Contract, error) {
	return work.Read(ctx, s.env.Store, func(tx *sql.Tx) ([]billing.Contract, error) { return matching.Strangers(tx, p) })
}
