package billing

import (
	"regexp"
	"slices"

	"rakhunok/internal/text/message"
)

// caseForm is the number of a court's case, such as 910/1234/26.
var caseForm = regexp.MustCompile(`\d{1,4}/\d{1,7}/\d{2}(\d{2})?`)

// ParseCase checks the number of a court's case.
func ParseCase(text string) (string, error) {
	number := caseForm.FindString(Fold(text))
	if number == "" {
		return "", message.Errorf("%q is no case's number; they look like 910/1234/26", text)
	}
	return number, nil
}

// WithCases returns a matcher that knows suits, and the fees that were awarded in them, by their case.
func (m Matcher) WithCases(entries []Entry) Matcher {
	m.cases = entries
	return m
}

// placeByCase takes an enforcement officer's payment, which names a case and no invoice.
func (m Matcher) placeByCase(p Payment, account Account) (placement Placement, namesCase bool) {
	if len(m.cases) == 0 {
		return placement, false
	}
	named := caseForm.FindAllString(p.Purpose, -1)
	var contracts []ContractID
	a := Allocation{Account: account, Amount: p.Amount}
	for _, e := range m.cases {
		if !slices.Contains(named, e.Case) || e.Date > p.Date {
			continue
		}
		if a.Contract = e.Contract; !slices.Contains(contracts, e.Contract) {
			contracts = append(contracts, e.Contract)
		}
		if a.Aims = append(a.Aims, e.Debts.Items()...); e.Kind == ManualCharge {
			a.Aims = append(a.Aims, Aim{Ref: e.ID.String()})
		}
	}
	if len(contracts) > 1 {
		return waiting("it names a case about contracts %s; split it between them", listContracts(contracts)), true
	}
	if len(contracts) == 0 {
		return placement, false
	}
	if doubt, hasDoubt := m.doubtAccount(p, a); hasDoubt {
		return doubt, true
	}
	for _, aim := range a.Aims { // they tell whose payment it is, where the contract has changed hands
		var number Number
		if number.UnmarshalText([]byte(aim.Ref)) == nil {
			a.Invoices = append(a.Invoices, number)
		}
	}
	return Placement{State: Matched, Allocations: []Allocation{a}}.Because(message.New("it names a case in court")), true
}

// doubtAccount stops money that seems to be, in part, for a case's debts on the other account. An officer often sends one sum for all.
func (m Matcher) doubtAccount(p Payment, a Allocation) (doubt Placement, hasDoubt bool) {
	if m.ledger == nil {
		return doubt, false
	}
	items, purpose := m.ledger(a.Contract, p.Date).Items(DemandRules{}), normalisePurpose(p.Purpose)
	forEnergy := items.On(EnergyAccount).Where(func(i Item) bool {
		return slices.ContainsFunc(a.Aims, func(aim Aim) bool { return i.AnswersTo(aim.Ref) })
	}).Sum()
	isForSanctions := sanctionWord.MatchString(purpose) && !energyWord.MatchString(purpose)
	if a.Account == EnergyAccount {
		hasDoubt = isForSanctions || p.Amount.Cmp(forEnergy) > 0
	} else {
		hasDoubt = !forEnergy.IsZero() && p.Amount.Cmp(items.On(GeneralAccount).Sum()) > 0
	}
	return waiting("it names a case of contract %s, whose debts for energy are %s UAH, and some of it seems to be for the other account; say what it is for", a.Contract, forEnergy), hasDoubt
}
