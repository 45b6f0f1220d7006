package closing

import (
	"slices"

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
}

// start does the work in the background, and places the documents that it returns.
func (c calculation) start() (finish func() []issuing.Outcome) {
	outcomes := make([]issuing.Outcome, len(c.all))
	wait := pool.Start(len(c.all), func(i int) (err error) {
		if c.all[i].Offer == nil {
			return c.all[i].offerErr
		}
		outcomes[i].Docs, err = c.work(c.all[i])
		outcomes[i].OnAllMeters = (err != nil || c.all[i].SupplierVolume > 0) && c.all[i].Offer.NeedsSupplierVolume()
		month := slices.Clip(c.all[i].documents)
		for j := range outcomes[i].Docs {
			doc := &outcomes[i].Docs[j]
			issuing.SetPart(doc, month)
			if doc.Kind == billing.Correction { // a sale's and a purchase's may come together
				month = append(month, doc.Summary)
			}
		}
		return err
	})
	return func() []issuing.Outcome {
		for i, err := range wait() {
			outcomes[i].Contract, outcomes[i].Err = c.all[i].id(), err
		}
		return outcomes
	}
}

func (c calculation) outcomes() []issuing.Outcome { return c.start()() }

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
