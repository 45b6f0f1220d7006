package main

import (
	"strconv"

	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
)

const apiPath = "/api/v1/"

type addToken struct {
	accountArgument
	Label string `placeholder:"TEXT" help:"Which program it is for."`
	jsonFlag
}

func (c *addToken) Run(a *app, service *jobs.Service) error {
	token, err := service.NewToken(a.ctx, c.Name, c.Label)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(a.out, token)
	}
	a.printf("Token %d acts as %s at http://%s%s while the daemon runs. It is shown only now:\n%s\n", token.ID, token.Account, service.HTTP().OperatorListen.Address, apiPath, token.Secret)
	return nil
}

type listTokens struct{ jsonFlag }

func (c *listTokens) Run(a *app, service *jobs.Service) error {
	all, err := service.Tokens(a.ctx)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, all, "No tokens. `rakhunok accounts token NAME` makes one.", ">ID|ACCOUNT|MADE|REVOKED|LABEL", func(t people.Token) []string {
		return []string{strconv.Itoa(t.ID), t.Account, t.Made.String(), t.Revoked.String(), t.Label}
	})
}

type revokeToken struct {
	ID int `arg:"" help:"The token's ID."`
}

func (c *revokeToken) Run(a *app, service *jobs.Service) error {
	token, err := service.RevokeToken(a.ctx, c.ID)
	if err == nil {
		a.printf("Token %d of %s is revoked since %s.\n", token.ID, token.Account, token.Revoked)
	}
	return err
}
