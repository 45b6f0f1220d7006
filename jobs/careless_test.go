package jobs_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs"
)

// The clerk's files give each contract a figure of its own, so every invoice tells which file it was made from.
type carelessClerk struct {
	*world
	random   *rand.Rand
	standing map[journal.ID]int // kWh, by import
	// withdrawn has the kWh of undone files, and cancelled the numbers of documents.
	withdrawn map[billing.Energy]bool
	cancelled map[string]bool
}

const carelessContracts = 6

// slip does one thing. The last contract never gets data, and so stays held.
func (c *carelessClerk) slip() {
	ids := slices.Sorted(maps.Keys(c.standing))
	docs := slices.DeleteFunc(c.documents(), func(doc billing.Summary) bool { return doc.Cancelled != 0 })
	switch action := c.random.IntN(8); {
	case action < 3:
		kwh := 1000 + c.files
		c.standing[c.load("meters", total(1+c.random.IntN(carelessContracts-1), kwh)).ID] = kwh
	case action < 6 && len(ids) > 0:
		id := ids[max(0, len(ids)-1-c.random.IntN(3))]
		undone := Must(c.UndoImport(c.t.Context(), jobs.Undo{Import: id, Reason: "a slip", Cancel: action == 5}))(c.t)
		for _, doc := range undone.Documents {
			c.cancelled[doc.Number.String()] = doc.Cancelled != 0
		}
		c.withdrawn[billing.Energy(c.standing[id])*1000] = true
		delete(c.standing, id)
	case action == 6 && len(docs) > 0:
		number := docs[c.random.IntN(len(docs))].Number.String()
		NoError(c.t, c.cancel(number))
		c.cancelled[number] = true
	case action == 7:
		c.runWith(jobs.Settle, jobs.RunOptions{}) // in a hurry
	}
}

func TestACarelessClerkSendsNothingFromAWithdrawnFile(t *testing.T) {
	t.Parallel()
	for seed := *simulationSeed; seed < *simulationSeed+*histories; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			inEachDatabase(t, func(w *world) { playCarelessly(w, seed) })
		})
	}
}

func playCarelessly(w *world, seed uint64) {
	server := w.withMail(noSources + quietDays)
	w.fixed(carelessContracts)
	w.at("2025-05-12 09:00")
	d := w.daemon()
	c := &carelessClerk{w, rand.New(rand.NewPCG(seed, 25)), map[journal.ID]int{}, map[billing.Energy]bool{}, map[string]bool{}}
	read, invoices := 0, 0
	for range 120 {
		NoError(w.t, d.Tick(w.t.Context()))
		for _, email := range server.Received()[read:] {
			read++
			for _, doc := range w.documents() {
				if email.Files[doc.Number.String()+"-invoice.pdf"] == nil {
					continue
				}
				invoices++
				if c.withdrawn[doc.Volume] || c.cancelled[doc.Number.String()] {
					w.t.Errorf("%s for %s kWh was mailed at %s", doc.Number, doc.Volume, w.now())
				}
			}
		}
		for range c.random.IntN(3) {
			c.slip()
		}
		server.Down.Store(c.random.IntN(3) == 0)
		w.clock.Add(60 * int64(1+c.random.IntN(4)))
	}
	Equal(w.t, "some were mailed, and some files withdrawn", invoices > 0 && len(c.withdrawn) > 0, "true")
	w.verify()
}
