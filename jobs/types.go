package jobs

import (
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/search"
	"rakhunok/jobs/internal/work"
)

// Job names a job.
type Job = joblist.Job

// The jobs.
const (
	Prices    = joblist.Prices
	Rates     = joblist.Rates
	Inbox     = joblist.Inbox
	Invoice   = joblist.Invoice
	Settle    = joblist.Settle
	Penalties = joblist.Penalties
	VAT       = joblist.VAT
	Notify    = joblist.Notify
)

// Hold is a held contract-month with the command that cures it.
type Hold = work.Hold

// Growth is a contract's accrual: how it moved since the last run, and where it stands.
type Growth = work.Growth

// Report is what one job did.
type Report = work.Report

// Dating says under which date something is issued.
type Dating = work.Dating

// RunOptions narrow or shift a run.
type RunOptions = work.RunOptions

// Progress hears how much of a long piece of work is done.
type Progress = work.Progress

// Options say which installation to open.
type Options = work.Options

// Found is what one search found.
type Found = search.Found

// WrongCallError refuses a request that is at fault itself, whatever the files hold.
type WrongCallError = work.WrongCallError

// ImportKind names what a file holds.
type ImportKind = intake.ImportKind

// ImportOptions say how a file came and how it is written.
type ImportOptions = intake.ImportOptions

// Imported is what one file changed.
type Imported = intake.Imported

// Undone is what withdrawing an import changed.
type Undone = intake.Undone

// Effect is what changed inputs make of a settled month.
type Effect = closing.Effect

// Origin is the import that brought a figure.
type Origin = overview.Origin

// DayOfEnergy is a day's hours added up.
type DayOfEnergy = overview.DayOfEnergy

// ReadingVersion is one version of a point's month.
type ReadingVersion = overview.ReadingVersion

// RateInForce is a rate's row for a day.
type RateInForce = overview.RateInForce

// Forecast is a contract's forecast for a month.
type Forecast = overview.Forecast

// Comparison asks what a contract's past months would have cost under each offer.
type Comparison = closing.Comparison

// Cost is a contract-month's cost with VAT under one offer, or why there is none.
type Cost = closing.Cost

// Difference holds our cost of a contract-month against another system's.
type Difference = closing.Difference

// Approval names the holds to approve: one contract's, or with All every one of the month.
type Approval = closing.Approval

// Review is a job's documents for a month that wait for one approval.
type Review = closing.Review

// Prospect is what one run of the daemon will make of some contracts' month.
type Prospect = closing.Prospect

// Outdated is a document that has not gone out, and that today's inputs would not give.
type Outdated = delivery.Outdated

// Ordering asks for an extra prepayment invoice.
type Ordering = closing.Ordering

// Outlook is what a job would make of a month on its day, if nothing more arrived.
type Outlook = closing.Outlook

// MonthStatus says how far a month's close has come.
type MonthStatus = closing.MonthStatus

// SupplierVolume is a month's whole metered volume as prices use it, and as the meters show it today.
type SupplierVolume = closing.SupplierVolume

// UnbilledCause is why a point's energy is not billed as it was metered.
type UnbilledCause = closing.UnbilledCause

// Energy outside every contract's term is usually another supplier's.
const (
	AwaitsCorrection = closing.AwaitsCorrection
	OutsidePoint     = closing.OutsidePoint
	OutsideContract  = closing.OutsideContract
)

// Unbilled is metered energy of a past month that no document bills.
type Unbilled = closing.Unbilled

// Entered is a stored entry, and the credit of invoiced sanctions that a waiver may bring.
type Entered = receivables.Entered

// Lapsed is an unpaid planned invoice with days that its contract no longer has.
type Lapsed = receivables.Lapsed

// OldDebt is unpaid, fell due under the Commercial Code, and has no stated limit to its penalty.
type OldDebt = receivables.OldDebt

// Reconciling asks for a reconciliation act.
type Reconciling = accounting.Reconciling

// Share is a contract's part of a payment.
type Share = matching.Share

// Assignment is the operator's decision on a payment.
type Assignment = matching.Assignment

// Aim is a debt that an Assignment pays first.
type Aim = matching.Aim

// PossibleRefund is money that went to a consumer, and that no entry or payment set aside accounts for.
type PossibleRefund = matching.PossibleRefund

// Act is the acceptance act of a settled month, as it stands today.
type Act = documents.Act

// Selection chooses documents.
type Selection = documents.Selection

// Explanation is a document with its hours loaded, and why it was cancelled if it was.
type Explanation = documents.Explanation

// Exported counts what Export wrote.
type Exported = documents.Exported

// Warning is the operator's approval of a disconnection warning.
type Warning = delivery.Warning

// Glance is a month in a few figures.
type Glance = overview.Glance

// Finding is one thing that Check tried.
type Finding = overview.Finding

// ContractView is a contract with its points.
type ContractView = overview.ContractView

// SourceStatus is how fresh a source's data is.
type SourceStatus = overview.SourceStatus

// Status is where the installation stands, and what a person must do about it.
type Status = overview.Status

// Concern is a finding that needs a person, and is no hold.
type Concern = overview.Concern

// ConcernKind names a kind of Concern.
type ConcernKind = overview.ConcernKind

// The kinds that the operator's page has sections for.
const (
	WaitingPayments      = overview.WaitingPayments
	TroubledNotices      = overview.TroubledNotices
	UnaddressedDocuments = overview.UnaddressedDocuments
)

// ConcernList is the findings of one kind that need a person.
type ConcernList = overview.ConcernList

// JobStatus is a job's last run and its next.
type JobStatus = overview.JobStatus

// Vitals are the figures that monitoring watches.
type Vitals = overview.Vitals

// Verified is what Verify looked at, and what it found wrong.
type Verified = overview.Verified

// Spending is what a payment has paid, and the rest of it that waits as credit.
type Spending = receivables.Spending

// Owed is what one company owes under one contract.
type Owed = receivables.Owed
