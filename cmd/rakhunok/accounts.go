package main

import (
	"bufio"
	"errors"
	"os"
	"strings"

	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
)

type accountsCommand struct {
	List     listAccounts   `cmd:"" default:"withargs" help:"List the accounts (the default)."`
	Add      addAccount     `cmd:"" help:"Make an account, and print its password."`
	Password resetPassword  `cmd:"" help:"Give an account a new password."`
	Role     setRole        `cmd:"" help:"Make an account a viewer or a clerk."`
	Disable  disableAccount `cmd:"" help:"Sign an account out, and keep it from signing in."`
	Enable   enableAccount  `cmd:"" help:"Let a disabled account sign in again."`
	Token    addToken       `cmd:"" help:"Make a token by which a program acts as an account, over HTTP."`
	Tokens   listTokens     `cmd:"" help:"List the tokens."`
	Revoke   revokeToken    `cmd:"" help:"End a token for good."`
}

func (accountsCommand) Help() string {
	return examples("A viewer reads and downloads at the desk, and a clerk also makes changes. The audit record names the account. Any change to it signs it out.",
		`accounts add "Олена Коваль" --role clerk`, "accounts add director --role viewer", "accounts disable director")
}

type listAccounts struct{ jsonFlag }

func (c *listAccounts) Run(a *app, service *jobs.Service) error {
	all, err := service.Accounts(a.ctx)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, all, "No accounts, so the desk is closed. `rakhunok accounts add` makes one.", "NAME|ROLE|", func(p people.Person) []string {
		var remark string
		if p.Disabled {
			remark = "disabled"
		}
		return []string{p.Name, string(p.Role), remark}
	})
}

type accountArgument struct {
	Name string `arg:"" help:"The account's name."`
}

type passwordFlag struct {
	PasswordStdin bool `help:"Take the password from the first line of standard input, rather than make one."`
}

// set gives an account its password, and prints one that the operator did not choose.
func (f passwordFlag) set(a *app, service *jobs.Service, change jobs.AccountChange) error {
	change.Password = jobs.NewPassword()
	if f.PasswordStdin {
		line, _ := bufio.NewReader(os.Stdin).ReadString('\n') // a last line needs no end
		change.Password = strings.TrimRight(line, "\r\n")
	}
	if change.Password == "" {
		return errors.New("standard input has no password; give it on the first line")
	}
	person, err := service.ChangeAccount(a.ctx, change)
	if err != nil {
		return err
	}
	a.printf("%s, a %s, signs in at %s while the daemon runs.\n", person.Name, person.Role, deskAddress(service))
	if person.Disabled {
		a.printf("The account is disabled until `rakhunok accounts enable`.\n")
	}
	if !f.PasswordStdin {
		a.printf("The password, shown only now: %s\n", change.Password)
	}
	return nil
}

func deskAddress(service *jobs.Service) string {
	return "http://" + service.HTTP().OperatorListen.Address + deskPath
}

type addAccount struct {
	accountArgument
	Role people.Role `required:"" enum:"viewer,clerk" placeholder:"viewer|clerk" help:"What the account may do."`
	passwordFlag
}

func (c *addAccount) Run(a *app, service *jobs.Service) error {
	return c.set(a, service, jobs.AccountChange{Name: c.Name, IsNew: true, Role: c.Role})
}

type resetPassword struct {
	accountArgument
	passwordFlag
}

func (c *resetPassword) Run(a *app, service *jobs.Service) error {
	return c.set(a, service, jobs.AccountChange{Name: c.Name})
}

type setRole struct {
	accountArgument
	Role people.Role `arg:"" enum:"viewer,clerk" help:"viewer or clerk."`
}

func (c *setRole) Run(a *app, service *jobs.Service) error {
	return a.changeAccount(service, jobs.AccountChange{Name: c.Name, Role: c.Role}, "is now a "+string(c.Role))
}

type disableAccount struct{ accountArgument }

func (c *disableAccount) Run(a *app, service *jobs.Service) error {
	return a.changeAccount(service, jobs.AccountChange{Name: c.Name, Disabled: new(true)}, "is disabled and signed out")
}

type enableAccount struct{ accountArgument }

func (c *enableAccount) Run(a *app, service *jobs.Service) error {
	return a.changeAccount(service, jobs.AccountChange{Name: c.Name, Disabled: new(false)}, "can sign in again")
}

func (a *app) changeAccount(service *jobs.Service, change jobs.AccountChange, outcome string) error {
	person, err := service.ChangeAccount(a.ctx, change)
	if err == nil {
		a.printf("%s %s.\n", person.Name, outcome)
	}
	return err
}
