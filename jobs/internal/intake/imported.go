package intake

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
)

// Imported is what one file changed.
type Imported struct {
	ID       journal.ID `json:"id,omitempty"` // of its record; a dry run has none
	File     string     `json:"file"`
	Kind     ImportKind `json:"kind"`
	Unit     string     `json:"unit"`
	New      int        `json:"new"`
	Changed  int        `json:"changed"`
	Same     int        `json:"unchanged"`
	Replaced []string   `json:"replaced"` // in words, with old and new values
	Warnings []string   `json:"warnings"`
	// Alerts repeats those of the warnings that may bear on money.
	Alerts []string `json:"alerts,omitempty"`
	// Said has those three lists as data.
	Said message.Said `json:"-"`
	// Amount is the sum of a statement's new payments, or what opening balances add to the debts.
	Amount billing.Money `json:"amount,omitzero"`
	// DryRun is set where nothing was kept. Only then are the Effects on settled months worked out.
	DryRun  bool             `json:"dry_run,omitempty"`
	Effects []closing.Effect `json:"settled_months,omitempty"`
	// LeftOut are the rows of a statement that are no incoming payment in hryvnias.
	LeftOut []billing.LeftOutRow `json:"left_out,omitempty"`

	// Months are those that it has hours or totals of.
	Months []billing.Month `json:"months,omitempty"`
	// Prospects are what will be issued from the file, and when. A file that came by itself has none worked out.
	Prospects []closing.Prospect `json:"will_issue,omitempty"`
	// Outdated are the unsent documents that now wait for a person.
	Outdated []delivery.Outdated `json:"outdated_documents,omitempty"`
	// OldLinks are the contracts that lost an email address while their links still work.
	OldLinks []billing.ContractID `json:"-"`

	ofReviews []string         // those of the Warnings that a dry run replaces with the figures themselves
	filings   []billing.Filing // of a file for one consumer, to tell that consumer of
}

func (i Imported) String() string { return i.Message().English }

// Message tells the import in one line.
func (i Imported) Message() message.Text {
	text := message.New("%s: %s: %d new, %d changed, %d already stored", journal.TellFile(i.File), message.Count(i.New+i.Changed+i.Same, i.Unit), i.New, i.Changed, i.Same)
	switch {
	case i.Amount.IsZero():
		return text
	case i.Kind == paymentFiles:
		return message.New("%s; %s UAH in the new ones", text, i.Amount)
	}
	return message.New("%s; debts change by %s UAH", text, i.Amount)
}

// add counts one of an archive's files.
func (i *Imported) add(member Imported) {
	i.Unit = member.Unit
	i.New += member.New
	i.Changed += member.Changed
	i.Same += member.Same
	i.Replaced = append(i.Replaced, member.Replaced[:min(len(member.Replaced), mostReplaced+1-len(i.Replaced))]...)
	i.Warnings = append(i.Warnings, member.Warnings[:min(len(member.Warnings), mostWarnings-len(i.Warnings))]...)
	i.Alerts = append(i.Alerts, member.Alerts[:min(len(member.Alerts), mostWarnings-len(i.Alerts))]...)
	i.Said, i.ofReviews = append(i.Said, member.Said...), append(i.ofReviews, member.ofReviews...)
	i.Amount = i.Amount.Add(member.Amount)
	i.LeftOut = append(i.LeftOut, member.LeftOut...)
	i.filings = append(i.filings, member.filings...)
	i.OldLinks = append(i.OldLinks, member.OldLinks...)
}

// Details returns a line for each thing that the import replaced, left out or warns of.
func (i Imported) Details() []string { return i.details("note: ") }

func (i Imported) details(noteMark string) []string {
	var lines []string
	for _, change := range i.Replaced {
		lines = append(lines, "replaced: "+change)
	}
	for _, row := range i.LeftOut {
		lines = append(lines, "left out: "+row.String())
	}
	for _, warning := range i.Warnings {
		if !slices.Contains(i.Alerts, warning) {
			lines = append(lines, noteMark+warning)
		}
	}
	for _, alert := range i.Alerts {
		lines = append(lines, "WARNING: "+alert)
	}
	return lines
}

// remarks gathers what an import or an undo has to tell, up to a bound.
type remarks struct {
	replacements, warnings            []message.Text
	ofReviews                         []string
	unlistedChanges, unlistedWarnings int
	oldLinks                          []billing.ContractID
}

func (r *remarks) warn(warning message.Text) {
	if len(r.warnings) == mostWarnings {
		r.unlistedWarnings++
	} else {
		r.warnings = append(r.warnings, warning)
	}
}

// warnFirst is for what must not be lost beyond the bound.
func (r *remarks) warnFirst(warning message.Text) {
	r.warnings = slices.Insert(r.warnings, 0, warning)
	if len(r.warnings) > mostWarnings {
		r.warnings = r.warnings[:mostWarnings]
		r.unlistedWarnings++
	}
}

func (r *remarks) warnf(format string, args ...any) { r.warn(message.New(format, args...)) }

func (r *remarks) warnOfReviews(count int) {
	if count > 0 {
		warning := message.New("this may bear on %s; `rakhunok run settle` shows any difference", message.Count(count, "settled contract-month"))
		r.warn(warning)
		r.ofReviews = append(r.ofReviews, warning.English)
	}
}

// replaced records what has given way.
func (r *remarks) replaced(changes ...message.Text) {
	told := min(len(changes), mostReplaced-len(r.replacements))
	r.replacements = append(r.replacements, changes[:told]...)
	r.unlistedChanges += len(changes) - told
}

func (r *remarks) replacedPlaces(moves []matching.Move) {
	for _, m := range moves {
		r.replaced(m.Message())
	}
}

// lists returns both lists, each with a count of what is beyond its bound.
func (r *remarks) lists(said *message.Said) (replacements, warnings []string) {
	withRest := func(listed []message.Text, rest int) []string {
		if rest > 0 {
			listed = append(slices.Clone(listed), message.New("… and %d more", rest))
		}
		return lists.OrEmpty(said.Add(listed...))
	}
	return withRest(r.replacements, r.unlistedChanges), withRest(r.warnings, r.unlistedWarnings)
}
