package billing

import "slices"

// withInheritance puts each replacement that is known by a day in the place of the documents that it replaces.
func withInheritance(movements []Movement, known Date) []Movement {
	var all []Movement
	for i := range movements {
		m := &movements[i]
		inherits := len(m.Replaced) > 0 && m.Date <= known
		if inherits && all == nil {
			all = append([]Movement{}, movements[:i]...)
		}
		if inherits {
			all = append(all, m.inSteps()...)
		} else if all != nil {
			all = append(all, *m)
		}
	}
	if all == nil {
		return movements
	}
	return all
}

// inSteps books a replacement under the dates of its forerunners, so that money goes to it as it went to them.
// It takes no more on any day than was asked for then, or it would take money that has paid later invoices.
func (m Movement) inSteps() []Movement {
	chain := append(slices.Clone(m.Replaced), m)
	steps := make([]Movement, len(chain))
	standing := m.Amount
	for i := len(chain) - 1; i >= 0; i-- {
		step := m
		step.Date, step.ownDate, step.placedAs = chain[i].Date, m.Date, chain[i].Ref
		if i > 0 {
			before := standing.atMost(chain[i-1].Amount.atLeastZero())
			step.Amount, step.SetOff, standing = standing.Sub(before), Money{}, before
		} else {
			step.Amount = standing
		}
		step.isEarly = i < len(chain)-1
		steps[i] = step
	}
	return steps
}

func (m Movement) ties() Ties {
	ties := Ties{Owner: m.owner(), Sanctions: m.Sanctions}
	for _, forerunner := range m.Replaced {
		if forerunner.Company == m.Company { // one company's payment is not meant for another's invoice
			ties.Replaced = append(ties.Replaced, forerunner.Ref)
		}
	}
	switch {
	case len(m.Replaced) == 0 || m.Lapsed:
	case m.Account == GeneralAccount:
		ties.Place = m.Replaced[0].Date
	default:
		ties.Place = m.Replaced[0].Due
	}
	return ties
}
