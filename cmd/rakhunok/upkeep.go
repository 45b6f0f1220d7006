package main

import (
	"cmp"
	"errors"
	"runtime"
	"runtime/debug"
	"slices"

	"rakhunok/configs"
	"rakhunok/jobs"
)

// version is set by the Makefile.
var version string

func buildVersion() string {
	info, _ := debug.ReadBuildInfo()
	return cmp.Or(version, cmp.Or(info, &debug.BuildInfo{}).Main.Version, "unknown")
}

type versionCommand struct{}

func (versionCommand) Run(a *app) error {
	a.printf("rakhunok %s, %s %s/%s\n", buildVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return nil
}

type unitCommand struct{}

func (unitCommand) Help() string {
	return examples("It expects the binary in /usr/local/bin, a user rakhunok, and the folder /var/lib/rakhunok.", "systemd-unit > /etc/systemd/system/rakhunok.service")
}

func (unitCommand) Run(a *app) error {
	a.printf("%s", configs.SystemdUnit())
	return nil
}

type checkCommand struct{ jsonFlag }

func (checkCommand) Help() string {
	return examples("Run it on the server itself, with the daemon's environment. It sends nothing, and changes no billing data.", "check")
}

func (c *checkCommand) Run(a *app, service *jobs.Service) error {
	var findings []jobs.Finding
	var failure error
	service.Check(a.ctx, func(f jobs.Finding) {
		verdict := "ok"
		if !f.OK && f.Optional {
			verdict = "note"
		} else if !f.OK {
			verdict, failure = "FAILED", errReported
		}
		findings = append(findings, f)
		if !c.JSON {
			a.printf("%-6s  %-17s  %s\n", verdict, f.What, f.Detail)
		}
	})
	if c.JSON {
		return cmp.Or(printJSON(a.out, findings), failure)
	}
	return failure
}

type verifyCommand struct{ jsonFlag }

func (verifyCommand) Help() string {
	return examples("Run it after a restore, a move or an upgrade. It changes nothing. The exit status is 3 when it finds no fault, "+
		"but energy that was metered during a contract and is not billed.", "verify")
}

func (c *verifyCommand) Run(a *app, service *jobs.Service) error {
	progress := a.newProgress()
	v, err := service.Verify(a.ctx, progress.report)
	progress.clear()
	if err != nil {
		return err
	}
	if c.JSON {
		err = printJSON(a.out, v)
	} else {
		for _, fault := range v.Faults {
			a.printf("%s\n", fault)
		}
		for _, u := range v.Unbilled {
			a.printf("%s\n", withCure(u))
		}
		if !v.IntegrityChecked {
			a.printf("note: PostgreSQL's pages and indexes were not checked; that takes the extension amcheck, and the right to call it.\n")
		}
		if v.TaxDocuments > 0 {
			a.printf("%s checked.\n", jobs.Count(v.TaxDocuments, "tax document"))
		}
		a.printf("%s worked out again; numbering, %s and the balances of %s checked: %s.\n", jobs.Count(v.Documents, "document"),
			jobs.Count(v.Payments, "payment"), jobs.Count(v.Contracts, "contract"), jobs.Count(len(v.Faults), "fault"))
	}
	if len(v.Faults) > 0 {
		return errReported
	}
	if err == nil && slices.ContainsFunc(v.Unbilled, func(u jobs.Unbilled) bool { return u.Cause != jobs.OutsideContract }) {
		return errHeld
	}
	return err
}

type backupCommand struct {
	File string `arg:"" help:"A new file."`
}

func (backupCommand) Help() string {
	return examples("The daemon may be running. Keep config.yaml, offers/ and templates/ with it. To restore, stop the daemon, "+
		"remove rakhunok.db, rakhunok.db-wal and rakhunok.db-shm, and put the backup in their place as rakhunok.db.", "backup /var/backups/rakhunok-2025-04-12.db")
}

func (c *backupCommand) Run(a *app, service *jobs.Service) error {
	if err := service.Backup(a.ctx, c.File); err != nil {
		return err
	}
	a.printf("Wrote %s.\n", c.File)
	return nil
}

type moveCommand struct{}

func (moveCommand) Help() string {
	return examples("Stop the daemon, and set RAKHUNOK_DATABASE_URL to a new, empty database. The SQLite file is left as it is.", "move-to-postgres")
}

func (moveCommand) Run(a *app) error {
	rows, err := jobs.MoveToPostgres(a.ctx, a.options)
	if err != nil {
		return err
	}
	a.printf("Copied %s. Keep RAKHUNOK_DATABASE_URL set from now on, for the daemon too.\n", jobs.Count(rows, "row"))
	service, err := a.open()
	if err != nil {
		return err
	}
	if err := new(verifyCommand).Run(a, service); !errors.Is(err, errHeld) {
		return err
	}
	return nil // unbilled energy is no fault of the move
}
