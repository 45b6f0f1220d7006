package main

import (
	"fmt"
	"strconv"
	"strings"

	"rakhunok/internal/rules/journal"
	"rakhunok/jobs"
)

type importsCommand struct {
	List listImports `cmd:"" default:"withargs" help:"List imports, oldest first (the default)."`
	Undo undoImport  `cmd:"" help:"Withdraw an import, as if it had never come."`
}

func (importsCommand) Help() string {
	return examples("An undo keeps history, and settled months get corrections. It refuses where a later fact depends on the import.",
		"imports", "imports --json", `imports undo 12 --reason "another company's file" --dry-run`)
}

type listImports struct{ jsonFlag }

func (c *listImports) Run(a *app, service *jobs.Service) error {
	all, err := service.Imports(a.ctx)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, all, "Nothing has been imported.", ">ID|WHEN|WHO|VIA|KIND|>NEW|>CHANGED|>SAME|SHA-256|FILE", func(i journal.Import) []string {
		const shownDigits = 12
		file := strings.TrimSuffix(i.File+": "+i.About, ": ")
		if !i.UndoneAt.IsZero() {
			file += fmt.Sprintf(" (undone on %s by %s: %s)", clock(i.UndoneAt), i.UndoneBy, i.UndoReason)
		}
		return []string{
			fmt.Sprint(i.ID), clock(i.At), i.Actor, i.Via, i.Kind, strconv.Itoa(i.New), strconv.Itoa(i.Changed), strconv.Itoa(i.Same), i.SHA256[:shownDigits], file,
		}
	})
}

type undoImport struct {
	ID     journal.ID `arg:"" help:"The import, as the list numbers it."`
	DryRun bool       `help:"Say what would change, in settled months too, and keep nothing."`
	Cancel bool       `help:"Also cancel the documents that were issued from it. A consumer who has one is told the reason."`
	Reason string     `required:"" placeholder:"TEXT" help:"Why, for the audit record. A consumer whose document is cancelled with it reads it too."`
	noteFlag
	jsonFlag
}

func (c *undoImport) Run(a *app, service *jobs.Service) error {
	undone, err := service.UndoImport(a.ctx, jobs.Undo{Import: c.ID, Reason: c.Reason, DryRun: c.DryRun, Cancel: c.Cancel})
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(a.out, undone)
	}
	a.printf("import %d, %s: %s taken back", c.ID, undone.Import.File, jobs.Count(undone.TakenBack, undone.Import.Unit))
	if undone.Kept > 0 {
		a.printf(", %d kept as other imports give them", undone.Kept)
	}
	a.printf("\n")
	for _, change := range undone.Replaced {
		a.printf("  %s\n", change)
	}
	for _, warning := range undone.Warnings {
		a.printf("  note: %s\n", warning)
	}
	c.printDocuments(a, undone)
	if c.DryRun {
		a.printEffects(undone.Effects)
		a.printf("%s\n", nothingKept)
	}
	return nil
}

func (c *undoImport) printDocuments(a *app, undone jobs.Undone) {
	standing := 0
	for i, doc := range undone.Documents {
		fate := "it stands"
		switch {
		case doc.Cancelled != 0:
			fate = "it is cancelled"
		case doc.Waits:
			fate = "it is not sent, and waits for you"
		}
		if doc.Cancelled == 0 {
			standing++
		}
		if i < mostRows {
			a.printf("  issued from it: %s, %s of contract %s for %s, %s UAH; %s\n    %s\n", doc.Number, doc.Kind, doc.Contract, doc.Month, doc.Total, fate, doc.Finding)
		}
	}
	a.printMore(len(undone.Documents), mostRows)
	switch {
	case standing == 0 || c.Cancel:
	case c.DryRun:
		a.printf("  → add --cancel to cancel %s with the undo\n", jobs.Count(standing, "document"))
	default:
		a.printf("  → rakhunok documents cancel NUMBER --reason TEXT, or for one that waits rakhunok documents send NUMBER --reason TEXT\n")
	}
}
