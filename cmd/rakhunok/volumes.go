package main

import (
	"rakhunok/billing"
	"rakhunok/jobs"
)

type unbilledCommand struct {
	List    listUnbilled    `cmd:"" default:"withargs" help:"List it (the default)."`
	Dismiss dismissUnbilled `cmd:"" help:"Say that a point's energy is not yours to bill."`
}

func (unbilledCommand) Help() string {
	return examples("A dismissal lapses if the figure changes.", "unbilled", `unbilled dismiss 62Z000000000001B --month 2025-03 --reason "the previous supplier's days"`)
}

type listUnbilled struct{ jsonFlag }

func (c *listUnbilled) Run(a *app, service *jobs.Service) error {
	all, err := service.Unbilled(a.ctx)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, all, "No metered energy is left unbilled.", "EIC|CONTRACT|DAYS|>KWH|CAUSE", func(u jobs.Unbilled) []string {
		return []string{string(u.EIC), string(u.Contract), u.Days.String(), u.Volume.String(), string(u.Cause)}
	})
}

type dismissUnbilled struct {
	EIC   eicArgument   `arg:"" help:"The metering point."`
	Month billing.Month `placeholder:"YYYY-MM" help:"Only this month; the default is all that are listed."`
	reasonFlag
}

func (c *dismissUnbilled) Run(a *app, service *jobs.Service) error {
	all, err := service.DismissUnbilled(a.ctx, c.EIC.code, c.Month, c.Reason)
	for _, u := range all {
		a.printf("dismissed: %s\n", u)
	}
	return err
}

type supplierVolumeCommand struct {
	Show    showSupplierVolume    `cmd:"" default:"withargs" help:"Show the frozen figure beside today's (the default)."`
	Recount recountSupplierVolume `cmd:"" help:"Fix it anew at today's figure."`
}

func (supplierVolumeCommand) Help() string {
	return examples("The month's first document that uses supplier_volume fixes it, without the data that the guard holds.",
		"supplier-volume --month 2025-03", `supplier-volume recount --month 2025-03 --reason "a meter file was in MWh"`)
}

type monthFlag struct {
	Month billing.Month `required:"" placeholder:"YYYY-MM" help:"The month billed."`
}

type showSupplierVolume struct {
	monthFlag
	jsonFlag
}

func (c *showSupplierVolume) Run(a *app, service *jobs.Service) error {
	v, err := service.SupplierVolumeOf(a.ctx, c.Month)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(a.out, v)
	case v.Frozen == 0:
		a.printf("%s is not frozen yet. The meters show %s kWh.\n", v.Month, v.Metered)
	default:
		a.printf("%s is frozen at %s kWh. The meters now show %s kWh.\n", v.Month, v.Frozen, v.Metered)
	}
	return nil
}

type recountSupplierVolume struct {
	monthFlag
	reasonFlag
}

func (c *recountSupplierVolume) Run(a *app, service *jobs.Service) error {
	v, err := service.RecountSupplierVolume(a.ctx, c.Month, c.Reason)
	switch {
	case err != nil:
		return err
	case v.Frozen == v.Metered:
		a.printf("%s stays at %s kWh.\n", v.Month, v.Frozen)
	default:
		a.printf("%s was %s kWh, now %s. `rakhunok run settle` shows the corrections.\n", v.Month, v.Frozen, v.Metered)
	}
	return nil
}
