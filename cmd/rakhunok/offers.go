package main

import (
	"cmp"

	"github.com/aymanbagabas/go-udiff"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/jobs"
)

type offersCommand struct {
	List   listOffers   `cmd:"" default:"withargs" help:"Say which files are current, outdated or edited (the default)."`
	Diff   diffOffers   `cmd:"" help:"Show how the shipped versions differ from your files."`
	Update updateOffers `cmd:"" help:"Take the new version of the files that you have not edited."`
}

func (offersCommand) Help() string {
	return examples("Offers of your own making are not listed. A new version applies to documents that are not issued yet.",
		"offers", "offers diff fixed-price", "offers update")
}

type listOffers struct{ jsonFlag }

func (c *listOffers) Run(a *app, service *jobs.Service) error {
	all, err := service.ShippedOffers()
	if err != nil {
		return err
	}
	next := map[configs.OfferState]string{configs.OfferOutdated: "update", configs.OfferMissing: "update", configs.OfferEdited: "diff"}
	return printList(a, c.JSON, all, "No offers.", "OFFER|STATE|NEXT", func(o configs.ShippedOffer) []string {
		if o.State == configs.OfferCurrent {
			return []string{string(o.Name), string(o.State), ""}
		}
		return []string{string(o.Name), string(o.State), "rakhunok offers " + next[o.State] + " " + string(o.Name)}
	})
}

type offerNames struct {
	Names []billing.OfferName `arg:"" optional:"" name:"offer" help:"Only these offers."`
}

type diffOffers struct{ offerNames }

func (c *diffOffers) Run(a *app, service *jobs.Service) error {
	all, err := service.ShippedOffers(c.Names...)
	var diffs string
	for _, o := range all {
		if o.State != configs.OfferMissing || len(c.Names) > 0 {
			diffs += udiff.Unified(o.Path, "shipped/"+string(o.Name)+".yaml", o.Own, o.Shipped)
		}
	}
	if err == nil {
		a.printf("%s", cmp.Or(diffs, "No file differs from its shipped version.\n"))
	}
	return err
}

type updateOffers struct{ offerNames }

func (c *updateOffers) Run(a *app, service *jobs.Service) error {
	before, err := service.UpdateOffers(a.ctx, c.Names...)
	for _, o := range before {
		if o.State == configs.OfferEdited {
			a.printf("kept  %s, which has your own edits; see rakhunok offers diff %s\n", o.Path, o.Name)
		} else {
			a.printf("wrote %s\n", o.Path)
		}
	}
	if err == nil && len(before) == 0 {
		a.printf("No offer is outdated.\n")
	}
	return err
}
