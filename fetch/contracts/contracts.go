// Package contracts reads the list of contracts.
package contracts

import (
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

const maxIDRunes = 40

type reader struct {
	offers     billing.Offers
	parameters []string // of all offers
	contracts  map[billing.ContractID]billing.Contract
	folded     map[string]billing.ContractID
	termsRows  map[termsKey]int
	known      billing.ContractIndex // before the file
	trace      *journal.Trace
}

type termsKey struct {
	id   billing.ContractID
	from billing.Month
}

// Read applies a file to the known contracts and returns those that it adds or changes.
// A column that the file lacks keeps its stored value. An empty cell clears it, unless its row has a from.
func Read(file fetch.File, known []billing.Contract, offers billing.Offers) (changed []billing.Contract, unchanged int, err error) {
	r := reader{offers: offers, contracts: map[billing.ContractID]billing.Contract{}, folded: map[string]billing.ContractID{}, termsRows: map[termsKey]int{}}
	r.known, r.trace = billing.IndexContracts(known), file.Trace
	for _, contract := range known {
		r.remember(contract)
	}
	before := maps.Clone(r.contracts)
	schema := table.Schema{Kind: "contracts", Columns: slices.Clone(headings.Contracts), Shapes: [][]string{{"contract", "offer", "name", "edrpou", "start"}}}
	for _, offer := range offers {
		r.parameters = append(r.parameters, offer.Parameters()...)
	}
	slices.Sort(r.parameters)
	r.parameters = slices.Compact(r.parameters)
	// A column that is younger than an offer's parameter of the same name gives way to it.
	schema.Columns = slices.DeleteFunc(schema.Columns, func(c headings.Column) bool { return slices.Contains(r.parameters, c.Name) })
	for _, name := range r.parameters {
		parameter, _ := headings.Find(headings.Parameters, name)
		schema.Columns = append(schema.Columns, parameter)
	}
	for _, column := range schema.Columns[1:] { // a file of changes may have any one of them
		schema.Shapes = append(schema.Shapes, []string{"contract", column.Name})
	}
	if err := table.Read(file, schema, r.readSheet); err != nil {
		return nil, 0, err
	}
	named := map[billing.ContractID]bool{}
	for key := range r.termsRows {
		named[key.id] = true
	}
	for _, id := range slices.SortedFunc(maps.Keys(named), billing.ContractID.Compare) {
		file.Trace.Named(string(id))
		if !equal(before[id], r.contracts[id]) {
			changed = append(changed, r.contracts[id])
		}
	}
	return changed, len(named) - len(changed), nil
}

func equal(a, b billing.Contract) bool {
	sameTerms := slices.EqualFunc(a.Terms, b.Terms, billing.Terms.Equal)
	sameSums := a.Budget.Sum.Cmp(b.Budget.Sum) == 0 && a.BilledBefore.Sum.Cmp(b.BilledBefore.Sum) == 0
	a.Terms, b.Terms, a.Budget.Sum, a.BilledBefore.Sum = nil, nil, b.Budget.Sum, b.BilledBefore.Sum
	return sameTerms && sameSums && reflect.DeepEqual(a, b)
}

func (r *reader) remember(c billing.Contract) {
	r.contracts[c.ID], r.folded[billing.Fold(string(c.ID))] = c, c.ID
}

func (r *reader) readSheet(s *table.Sheet) {
	for s.Next() {
		id := r.readID(s)
		if id == "" {
			continue
		}
		if twin, ok := r.folded[billing.Fold(string(id))]; ok && twin != id {
			s.Failf(s.Col("contract"), "it differs from contract %q only in case, spaces or alphabet; write it the same way", twin)
			continue
		}
		contract, exists := r.contracts[id]
		if !exists {
			var follows bool
			if contract, follows = r.readFollowed(s, id); !s.RowOK() || !follows && !hasColumnsForNew(s, id) {
				continue
			}
		}
		contract.ID = id
		r.readParty(s, &contract)
		readTerm(s, &contract)
		readLimits(s, &contract.Limits)
		r.readClauses(s, &contract)
		r.readTerms(s, &contract)
		if s.RowOK() {
			r.remember(contract)
		}
	}
}

// readID takes a stored contract's number as it is written, even one like 5.0.
func (r *reader) readID(s *table.Sheet) billing.ContractID {
	c := s.Col("contract")
	if stored, exists := r.contracts[billing.ContractID(s.Text(c))]; exists {
		return stored.ID
	}
	return table.ParseCode(s, c, ParseID)
}

// ParseID checks a new contract's number.
func ParseID(text string) (billing.ContractID, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, "№"))
	if headings.Key(text) == "" || len([]rune(text)) > maxIDRunes {
		return "", message.Errorf("give the contract's number, of at most 40 characters")
	}
	return billing.ContractID(text), nil
}

func hasColumnsForNew(s *table.Sheet, id billing.ContractID) bool {
	lacking := slices.DeleteFunc([]string{"offer", "name", "edrpou", "start"}, func(name string) bool { return s.Col(name) != table.Absent })
	if len(lacking) > 0 {
		s.FailRowf("contract %s is new, and a new contract needs the columns %s", id, message.Terms(lacking, ", "))
	}
	return len(lacking) == 0
}

// given returns a column that the row speaks of. A row that changes terms from a month
// may leave the contract's other cells empty, and so may one that names the contract it follows.
func given(s *table.Sheet, name string) (table.Col, bool) {
	c := s.Col(name)
	return c, c != table.Absent && (s.Raw(c) != "" || s.Raw(s.Col("from"))+s.Raw(s.Col("follows")) == "")
}

func readTerm(s *table.Sheet, contract *billing.Contract) {
	if c, ok := given(s, "start"); ok {
		contract.Term.From, _ = s.Date(c)
	}
	if c, ok := given(s, "end"); ok {
		if end := s.OptionalDate(c); !isExtended(*contract, end) {
			contract.Term.To = end
		}
	}
	if c, ok := given(s, "prolong"); ok {
		contract.Prolong = table.Parse(s, c, parseProlongation)
	}
	if contract.Term.Empty() {
		s.FailRowf("contract %s would end on %s, before its start on %s; correct one of them", contract.ID, contract.Term.To, contract.Term.From)
	}
}

// isExtended knows an end that a signed addendum has moved. A list that still has it changes nothing.
func isExtended(contract billing.Contract, end billing.Date) bool {
	return slices.ContainsFunc(contract.Amendments, func(a billing.Amendment) bool {
		return a.State == billing.AmendmentSigned && a.Until != 0 && a.WasUntil == end
	})
}

var monthsForm = regexp.MustCompile(`^(?:на )?([0-9]{1,3})(?:\.0)? ?(?:months?|міс\.?|місяц[ья]|місяці|місяців)?$`)

func parseProlongation(text string) (billing.Prolongation, error) {
	const longestStep = 120
	text = strings.ToLower(text)
	switch text {
	case "", "no", "ні", "немає", "-":
		return billing.NotProlonged, nil
	case "month", "місяць", "на місяць", "щомісяця":
		return billing.ProlongedMonthly, nil
	case "quarter", "квартал", "на квартал", "щокварталу", "щоквартально":
		return billing.ProlongedBy(3), nil
	case "year", "рік", "на рік", "щороку":
		return billing.ProlongedYearly, nil
	}
	if match := monthsForm.FindStringSubmatch(text); match != nil {
		if months, _ := strconv.Atoi(match[1]); months >= 1 && months <= longestStep {
			return billing.ProlongedBy(months), nil
		}
	}
	return "", message.Errorf("write year, quarter, month or a number of months, like 6, for a contract that renews itself by that much, or no")
}

func readLimits(s *table.Sheet, limits *billing.SanctionLimits) {
	if c, ok := given(s, "penalty_limit_months"); ok {
		limits.Months, limits.Unlimited = 0, headings.IsOneOf(s.Raw(c), "none", "немає", "без обмеження", "без обмежень")
		if s.Raw(c) != "" && !limits.Unlimited {
			months, ok := s.Scaled(c, 0)
			limits.Months = int(months)
			if ok && (months < 1 || months > 1200) {
				s.Failf(c, "write from 1 to 1200 months, none for no limit, or nothing for the offer's limit")
			}
		}
	}
	if c, ok := given(s, "penalty_suspended"); ok {
		limits.Suspended = nil
		for text := range strings.FieldsFuncSeq(s.Text(c), func(r rune) bool { return r == ',' || r == ';' }) {
			days, err := billing.ParsePeriod(text)
			if err != nil {
				s.Failf(c, "%s", err)
			}
			limits.Suspended = append(limits.Suspended, days)
		}
	}
}
