package overview

import (
	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Concern is a finding: something that needs a person, and is no hold.
type Concern struct {
	Text, Cure message.Text
	Contract   billing.ContractID // empty where it is of no one contract
	// About is what was found, such as a billing.Payment, for an interface that has a form for it. It may be nil.
	About any

	alert alert // zero where the operator gets no letter
}

// ConcernKind names a kind in the metrics and in the desk's addresses.
type ConcernKind string

// The kinds that an interface treats in a way of its own. It shows any other by its Text and Cure.
const (
	OutdatedDocuments    ConcernKind = "outdated"
	WaitingPayments      ConcernKind = "payments"
	PossibleRefunds      ConcernKind = "refunds"
	UnbilledEnergy       ConcernKind = "unbilled"
	LapsedPrepayments    ConcernKind = "lapsed"
	TaxRevisions         ConcernKind = "tax-revisions"
	TaxDrafts            ConcernKind = "tax"
	Obligations          ConcernKind = "owed"
	OldDebts             ConcernKind = "old-debts"
	NearLimits           ConcernKind = "limits"
	UndeliveredDocuments ConcernKind = "undelivered"
	UnaddressedDocuments ConcernKind = "unaddressed"
	PaidUnderRequest     ConcernKind = "paid-under-request"
	LapsingClaims        ConcernKind = "limitation"
	ExcessSanctions      ConcernKind = "excess"
	TroubledNotices      ConcernKind = "notices"
)

// concernKind has either function. A new kind needs only read, and its texts then join the status's Warnings.
type concernKind struct {
	name ConcernKind
	read func(*work.Run, *sql.Tx) ([]Concern, error)
	// from tells of a list that the status has had since a release.
	from func(Status) []Concern
}

// concernKinds is the one list that status, both pages, the alerts and the metrics go by.
var concernKinds = []concernKind{
	{name: "refused-edit", read: readRefusedEdit},
	{name: PaidUnderRequest, from: func(s Status) []Concern { return each(s, s.Pressing, ofPressing) }},
	{name: "warnings", from: func(s Status) []Concern { return s.warnings }},
	{name: OutdatedDocuments, from: func(s Status) []Concern { return each(s, s.Outdated, ofOutdated) }},
	{name: WaitingPayments, from: func(s Status) []Concern { return each(s, s.Payments, ofPayment) }},
	{name: PossibleRefunds, from: func(s Status) []Concern { return each(s, s.Refunds, ofRefund) }},
	{name: UnbilledEnergy, from: func(s Status) []Concern { return each(s, s.Unbilled, ofUnbilled) }},
	{name: LapsedPrepayments, from: func(s Status) []Concern { return each(s, s.Lapsed, ofLapsed) }},
	{name: TaxRevisions, from: func(s Status) []Concern { return each(s, s.tax().Revisions, ofTaxRevision) }},
	{name: "untaxed-payments", from: func(s Status) []Concern { return each(s, s.tax().Waiting, ofUntaxedPayment) }},
	{name: TaxDrafts, from: func(s Status) []Concern { return each(s, s.tax().Unexported, ofTaxDrafts) }},
	{name: Obligations, from: func(s Status) []Concern { return each(s, s.Owed, ofObligation) }},
	{name: OldDebts, from: func(s Status) []Concern { return each(s, s.OldDebts, ofOldDebt) }},
	{name: LapsingClaims, from: func(s Status) []Concern { return each(s, s.Lapsing, ofLapsing) }},
	{name: NearLimits, from: func(s Status) []Concern { return each(s, s.NearLimit, ofNearLimit) }},
	{name: UndeliveredDocuments, from: func(s Status) []Concern { return each(s, s.Undelivered, ofUndelivered) }},
	{name: UnaddressedDocuments, from: func(s Status) []Concern { return each(s, s.Unaddressed, ofUnaddressed) }},
	{name: ExcessSanctions, from: func(s Status) []Concern { return each(s, s.Excess, ofExcess) }},
	{name: TroubledNotices, from: func(s Status) []Concern { return each(s, s.Notices, ofNotice) }},
	{name: "disputed-days", from: func(s Status) []Concern { return each(s, s.Disputes, ofDispute) }},
	{name: "rejected-files", from: func(s Status) []Concern { return each(s, s.Rejected, ofRejectedFile) }},
	{name: "files-to-sign", from: toSign},
}

// ConcernList is the concerns of one kind.
type ConcernList struct {
	Kind  ConcernKind
	Items []Concern
}

// Concerns returns a list for every kind, also an empty one.
func (s Status) Concerns() []ConcernList {
	all := make([]ConcernList, len(concernKinds))
	for i, kind := range concernKinds {
		all[i] = ConcernList{kind.name, s.read[kind.name]}
		if kind.from != nil {
			all[i].Items = kind.from(s)
		}
	}
	return all
}

func readConcerns(r *work.Run, tx *sql.Tx) (map[ConcernKind][]Concern, error) {
	read := map[ConcernKind][]Concern{}
	for _, kind := range concernKinds {
		if kind.read == nil {
			continue
		}
		var err error
		if read[kind.name], err = kind.read(r, tx); err != nil {
			return nil, err
		}
	}
	return read, nil
}

// warningsInEnglish returns the concerns that have no list of their own in the status's JSON.
func (s Status) warningsInEnglish() []string {
	warnings := []string{}
	add := func(concerns []Concern) {
		for _, c := range concerns {
			warnings = append(warnings, c.Text.English)
		}
	}
	for _, kind := range concernKinds {
		add(s.read[kind.name])
	}
	add(s.warnings)
	return warnings
}

func (s *Status) warn(texts ...message.Text) {
	for _, text := range texts {
		s.warnings = append(s.warnings, Concern{Text: text})
	}
}

func each[Item any](s Status, items []Item, describe func(Item, billing.Date) Concern) []Concern {
	concerns := make([]Concern, len(items))
	for i, item := range items {
		concerns[i] = describe(item, s.Date)
		if concerns[i].About == nil {
			concerns[i].About = item
		}
	}
	return concerns
}

// curable is a finding of a use case that has its own words.
type curable interface {
	message.Teller
	TellCure() message.Text
}

func concernOf(found curable, contract billing.ContractID) Concern {
	return Concern{Text: found.Message(), Cure: found.TellCure(), Contract: contract}
}

// alertedDaily has the operator told with the day's alerts, once for each cause.
func (c Concern) alertedDaily(applies bool, cause, title string) Concern {
	if applies {
		c.alert = alert{cause: cause, title: title, text: withCure(c.Text.English, c.Cure.English)}
	}
	return c
}
