package main

import (
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type reviewCommand struct{ jsonFlag }

func (reviewCommand) Help() string {
	return examples("The documents of a job that is named under issuing.review wait until they are approved. Sums are with VAT, and without fines, purchases and extra invoices.",
		"review", `approve --review settle --month 2025-03 --reason "totals checked"`)
}

func (c *reviewCommand) Run(a *app, service *jobs.Service) error {
	reviews, err := service.Reviews(a.ctx)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(a.out, reviews)
	case len(reviews) == 0:
		a.printf("Nothing waits for review.\n")
	}
	for _, review := range reviews {
		a.printReview(review)
	}
	return nil
}

// printReviewsOf shows the reviews that some of the holds belong to.
func (a *app) printReviewsOf(service *jobs.Service, holds []jobs.Hold) error {
	holds = slices.DeleteFunc(slices.Clone(holds), func(h jobs.Hold) bool { return h.Cause != billing.NeedsReview })
	if len(holds) == 0 {
		return nil
	}
	reviews, err := service.Reviews(a.ctx)
	for _, review := range reviews {
		if slices.ContainsFunc(holds, func(h jobs.Hold) bool { return h.Job == string(review.Job) && h.Month == review.Month }) {
			a.printf("\n")
			a.printReview(review)
		}
	}
	return err
}

func (a *app) printReview(r jobs.Review) {
	a.printf("Review of %s, %s: %s waiting, %d approved and not issued yet\n", r.Job, r.Month, jobs.Count(r.Waiting, "contract"), r.Approved)
	totals := newTable("MONTH|>CONTRACTS|>KWH|>WITH VAT")
	totals.add(r.Month.String(), strconv.Itoa(r.Now.Contracts), r.Now.Volume.String(), r.Now.Total.String())
	totals.add((r.Month - 1).String(), strconv.Itoa(r.Before.Contracts), r.Before.Volume.String(), r.Before.Total.String())
	totals.print(a.out, "  ")
	a.printf("  The largest changes:\n")
	largest := newTable("CONTRACT|>KWH|>LAST MONTH|>WITH VAT|>LAST MONTH|>CHANGE|NAME")
	for _, c := range r.Largest {
		largest.add(string(c.Contract), c.Now.Volume.String(), c.Before.Volume.String(), c.Now.Total.String(), c.Before.Total.String(), c.Difference().String(), c.Name)
	}
	largest.print(a.out, "  ")
	if r.Held > 0 {
		a.printf("  note: the totals leave out %s held for another cause\n", jobs.Count(r.Held, "contract"))
	}
	if r.Changed > 0 {
		a.printf("  note: the inputs of %s have changed since; `rakhunok run %s` brings the figures up to date\n", jobs.Count(r.Changed, "contract"), r.Job)
	}
	if r.Waiting > 0 {
		a.printf("  → rakhunok approve --review %s --month %s --reason TEXT\n", r.Job, r.Month)
	}
}
