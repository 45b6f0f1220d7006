package main

import "rakhunok/jobs"

type clockCommand struct {
	Confirm confirmClock `cmd:"" help:"Say that the clock is right, so that the daemon goes on."`
}

type confirmClock struct{ reasonFlag }

func (confirmClock) Help() string {
	return examples("The daemon issues and sends nothing after its clock jumps over a day ahead, or finds over 90 days gone since its last run. "+
		"Setting a wrong clock right needs no confirmation.", `clock confirm --reason "the server was off since spring"`)
}

func (c *confirmClock) Run(a *app, service *jobs.Service) error {
	hadJumped, err := service.ConfirmClock(a.ctx, c.Reason)
	switch {
	case err != nil:
	case hadJumped:
		a.printf("It is %s in Kyiv. The daemon now catches up on all that is due.\n", clock(a.options.Now()))
	default:
		a.printf("It is %s in Kyiv. No daemon was waiting for that.\n", clock(a.options.Now()))
	}
	return err
}
