package jobs

import "rakhunok/billing"

// calculation is a loaded batch with the work to do on each of its contracts. It needs no database.
type calculation struct {
	all  []contractMonth
	work func(contractMonth) ([]billing.Document, error)
}

// start does the work in the background, and places the documents that it returns.
func (c calculation) start() (finish func() []outcome) {
	outcomes := make([]outcome, len(c.all))
	wait := inBackground(len(c.all), func(i int) (err error) {
		if c.all[i].Offer == nil {
			return c.all[i].noOffer
		}
		outcomes[i].docs, err = c.work(c.all[i])
		for j := range outcomes[i].docs {
			place(&outcomes[i].docs[j], c.all[i].documents)
		}
		return err
	})
	return func() []outcome {
		for i, err := range wait() {
			outcomes[i].contract, outcomes[i].err = c.all[i].id(), err
		}
		return outcomes
	}
}

func (c calculation) outcomes() []outcome { return c.start()() }
