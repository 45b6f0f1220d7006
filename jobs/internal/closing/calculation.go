package closing

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
)

// Calculator works out documents for one run, and keeps what all of its batches need.
type Calculator struct {
	run             *work.Run
	baselines       baselines
	supplierVolumes map[billing.Month]billing.Energy // as counted when first asked for
}

// NewCalculator returns a calculator that has loaded nothing yet.
func NewCalculator(r *work.Run) *Calculator {
	return &Calculator{run: r, supplierVolumes: map[billing.Month]billing.Energy{}}
}

// on returns a calculator for the morning of another day.
func (calc *Calculator) on(day billing.Date) *Calculator {
	then := *calc.run
	then.Day, then.At = day, day.At(work.MorningHour, 0)
	return &Calculator{run: &then, supplierVolumes: calc.supplierVolumes}
}

// calculation is a loaded batch with the work to do on each of its contracts. It needs no database.
type calculation struct {
	all  []contractMonth
	work func(contractMonth) ([]billing.Document, error)
	// sealFor is the run that will issue the documents, or nil where they are only looked at.
	sealFor *work.Run
}

// batch places the documents that the work returns, and gives use the outcomes.
func (c calculation) batch(use func([]issuing.Outcome) error) pool.Batch {
	outcomes := make([]issuing.Outcome, len(c.all))
	do := func(i int) (err error) {
		if c.all[i].Offer == nil {
			return c.all[i].offerErr
		}
		outcomes[i].Docs, err = c.work(c.all[i])
		outcomes[i].OnAllMeters = (err != nil || c.all[i].SupplierVolume > 0) && c.all[i].Offer.NeedsSupplierVolume()
		if len(c.all[i].invoiced) > 0 && err == nil {
			outcomes[i].Docs, outcomes[i].Supersedes, err = c.all[i].supersede(outcomes[i].Docs)
		}
		month := c.all[i].documentsAfter(outcomes[i].Supersedes)
		for j := range outcomes[i].Docs {
			doc := &outcomes[i].Docs[j]
			issuing.SetPart(doc, month)
			if doc.Kind == billing.Correction { // a sale's and a purchase's may come together
				month = append(month, doc.Summary)
			}
		}
		if err != nil || c.sealFor == nil {
			return err
		}
		return outcomes[i].Seal(c.sealFor)
	}
	return pool.Batch{Count: len(c.all), Do: do, Use: func(errs []error) error {
		for i, err := range errs {
			outcomes[i].Contract, outcomes[i].Err = c.all[i].id(), err
		}
		return use(outcomes)
	}}
}

func (c calculation) outcomes() (all []issuing.Outcome) {
	_ = c.batch(func(outcomes []issuing.Outcome) error { // each failure is in its outcome
		all = outcomes
		return nil
	}).Run()
	return all
}

// withApprovedCompany holds the documents that do returns while the contract's new company is not approved.
func withApprovedCompany(do func(contractMonth) ([]billing.Document, error)) func(contractMonth) ([]billing.Document, error) {
	return func(c contractMonth) ([]billing.Document, error) {
		docs, err := do(c)
		if err != nil || len(docs) == 0 {
			return docs, err
		}
		return docs, companies.Hold(c.Contract)
	}
}
