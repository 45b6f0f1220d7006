package billing

import "slices"

// isForEnergy reports whether money on the general account was meant for an energy invoice.
func (e *evidence) isForEnergy(placement Placement) bool {
	purpose := normalisePurpose(e.payment.Purpose)
	fits := func(account Account) bool {
		return slices.ContainsFunc(placement.Allocations, func(a Allocation) bool { return e.sumFits(a.Contract, account) })
	}
	named := slices.Concat(e.invoices, e.others)
	forSanctions := e.namesOn(GeneralAccount, named) || sanctionWord.MatchString(purpose)
	switch {
	case len(placement.Allocations) > 1 && (forSanctions || !energyWord.MatchString(purpose)):
		return false
	case e.namesOn(EnergyAccount, named) && forSanctions: // «пеня за рахунком 15» names the debt that bore the penalty
		return e.payment.Amount.Cmp(e.chargedOn(EnergyAccount, named)) >= 0 && !fits(GeneralAccount)
	case forSanctions:
		return false
	case e.namesOn(EnergyAccount, named):
		return true
	}
	return (energyWord.MatchString(purpose) || fits(EnergyAccount)) && !fits(GeneralAccount)
}

// isForSanctions reports whether money on the energy account names a debt of the general one, and is more than the energy that it names.
// A short number may be the old system's or another seller's, so it counts only with a word for sanctions or the very sum.
func (e *evidence) isForSanctions() bool {
	isSaid := sanctionWord.MatchString(normalisePurpose(e.payment.Purpose))
	sure := slices.DeleteFunc(slices.Clone(e.invoices), func(d Summary) bool {
		return d.PayableOn() == GeneralAccount && !isSaid && e.mentionOf(d).Year == 0 && d.Charge.Cmp(e.payment.Amount) != 0
	})
	return e.namesOn(GeneralAccount, sure) && e.payment.Amount.Cmp(e.chargedOn(EnergyAccount, sure)) > 0
}

func (e *evidence) namesOn(account Account, invoices []Summary) bool {
	return slices.ContainsFunc(invoices, func(d Summary) bool { return d.PayableOn() == account }) ||
		slices.ContainsFunc(e.old, func(old oldInvoice) bool { return old.Account == account })
}

func (e *evidence) chargedOn(account Account, invoices []Summary) Money {
	sum := charged(invoices, func(d Summary) bool { return d.PayableOn() == account })
	for _, old := range e.old {
		if old.Account == account {
			sum = sum.Add(old.Amount)
		}
	}
	return sum
}
