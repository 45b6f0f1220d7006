package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/search"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Glance sums a month up. A zero month is the last one that has been settled, or else the last one.
func (s *Service) Glance(ctx context.Context, month billing.Month) (Glance, error) {
	return overview.ReadGlance(ctx, s.env, month)
}

// Search finds contracts, points, documents and payments by what a person types.
func (s *Service) Search(ctx context.Context, text string) (Found, error) {
	return search.Everything(ctx, s.env, text)
}

// Check tries the settings, the database, the servers and every source.
func (s *Service) Check(ctx context.Context, report func(Finding)) {
	overview.Check(ctx, s.env, s.checkFiles(), report)
}

// ShippedOffers holds the named shipped offers, or all, against the installation's files.
func (s *Service) ShippedOffers(names ...billing.OfferName) ([]configs.ShippedOffer, error) {
	return overview.Offers(s.env, names...)
}

// UpdateOffers gives the named files, or all, their new version if nobody has edited them. It returns how each stood before.
func (s *Service) UpdateOffers(ctx context.Context, names ...billing.OfferName) ([]configs.ShippedOffer, error) {
	return overview.UpdateOffers(ctx, s.env, names...)
}

// Contracts lists one contract, or all, as they stand today.
func (s *Service) Contracts(ctx context.Context, id billing.ContractID) ([]ContractView, error) {
	return overview.Contracts(ctx, s.env, id)
}

// Actions returns the audit record: one contract's, or all of it.
func (s *Service) Actions(ctx context.Context, id billing.ContractID) ([]sql.Action, error) {
	return overview.Actions(ctx, s.env, id)
}

// Status says where the installation stands. It changes nothing and takes no lock.
func (s *Service) Status(ctx context.Context) (Status, error) {
	return overview.ReadStatus(ctx, s.env)
}

// QuickStatus is Status with only a sample of a large portfolio's pending contracts worked out.
func (s *Service) QuickStatus(ctx context.Context) (Status, error) {
	return overview.ReadQuickStatus(ctx, s.env)
}

// Runs returns the newest runs, of one job or of all. Unless all is set, it leaves out those that had nothing to do.
func (s *Service) Runs(ctx context.Context, job Job, all bool, limit int) ([]sql.Run, error) {
	return overview.Runs(ctx, s.env, job, all, limit)
}

// Concerns returns what needs a person, holds apart, by kind.
func (s *Service) Concerns(ctx context.Context) ([]ConcernList, error) {
	status, err := overview.ReadFindings(ctx, s.env, closing.NoOutlook)
	return status.Concerns(), err
}

// Vitals is cheap enough to call every few seconds.
func (s *Service) Vitals(ctx context.Context) (Vitals, error) {
	return overview.ReadVitals(ctx, s.env)
}

// Verify works every document out again from what it kept, and checks numbering, payments and balances.
// It also holds each settled month against the meter data as it now is.
func (s *Service) Verify(ctx context.Context, progress Progress) (Verified, error) {
	return overview.Verify(ctx, s.env, progress)
}

// Count writes a number with its noun, as in "1 contract" and "2 contracts".
func Count(n int, noun string) string {
	return message.Count(n, noun).English
}

// ShellWord quotes text where a command that an operator may paste needs it.
func ShellWord[Text ~string](text Text) string {
	return work.ShellWord(text)
}

// EarlierNames returns the company of each document that is not the present company's of its contract.
func (s *Service) EarlierNames(ctx context.Context) (map[billing.Number]string, error) {
	return work.Read(ctx, s.env.Store, companies.EarlierNames)
}

// Names returns the name of each contract's present company.
func (s *Service) Names(ctx context.Context) (map[billing.ContractID]string, error) {
	return overview.Names(ctx, s.env)
}
