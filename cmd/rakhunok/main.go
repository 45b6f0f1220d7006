// Command rakhunok closes the billing month for a Ukrainian electricity supplier.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"os/user"
	"reflect"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"rakhunok/internal/text/legible"
	"rakhunok/jobs"
)

const (
	exitDone      = 0
	exitFailed    = 1
	exitWrongCall = 2
	exitHeld      = 3
)

// errHeld and errReported end a command that has already said all there is to say.
var (
	errHeld     = errors.New("something is held")
	errReported = errors.New("already reported")
)

const description = `Closes the billing month for a Ukrainian electricity supplier.

Start with "rakhunok demo", or with "rakhunok init" for your own data. With RAKHUNOK_DATABASE_URL=postgres://... the data lives in PostgreSQL instead of a SQLite file in the folder.

Exit status: 0 done, 1 failed, 2 wrong call, 3 done but something is held.`

type commands struct {
	Dir string `help:"The folder with config.yaml, offers/, inbox/ and outbox/." env:"RAKHUNOK_DIR" default:"." placeholder:"DIR"`

	Demo    demoCommand    `cmd:"" group:"Start" help:"Build a sample supplier and take it through three months."`
	Init    initCommand    `cmd:"" group:"Start" help:"Write config.yaml, the offers and the folders. Overwrites nothing."`
	Samples samplesCommand `cmd:"" group:"Start" help:"Write a sample workbook for each kind of import, with Ukrainian headings."`
	Check   checkCommand   `cmd:"" group:"Start" help:"Try the settings, the database, mail and every source."`

	Import   importCommand   `cmd:"" group:"Inputs" help:"Load files, each whole or not at all."`
	Imports  importsCommand  `cmd:"" group:"Inputs" help:"List imports, or undo one."`
	Readings readingsCommand `cmd:"" group:"Inputs" help:"Show a point's month by day, with its versions."`
	Rates    ratesCommand    `cmd:"" group:"Inputs" help:"Show the rates in force on a day, and where each came from."`
	Forecast forecastCommand `cmd:"" group:"Inputs" help:"Show a contract's forecast for a month, with its versions."`

	Run            runCommand            `cmd:"" group:"Bill" help:"Run jobs once. Each does all that is due and not yet done."`
	Daemon         daemonCommand         `cmd:"" group:"Bill" help:"Run the jobs on their schedules, and serve the pages."`
	Status         statusCommand         `cmd:"" group:"Bill" help:"Say whether the month is closed, what is missing and what fixes it."`
	Review         reviewCommand         `cmd:"" group:"Bill" help:"Show the documents that wait for review, beside last month's."`
	Approve        approveCommand        `cmd:"" group:"Bill" help:"Let a review, a held correction or an unusual invoice through."`
	Fault          faultCommand          `cmd:"" group:"Bill" help:"Record a meter fault, so that missing hours can be estimated."`
	Unbilled       unbilledCommand       `cmd:"" group:"Bill" help:"List metered energy that no document bills, or dismiss it."`
	SupplierVolume supplierVolumeCommand `cmd:"" group:"Bill" help:"Show a month's supplier_volume, or have it worked out again."`

	Documents documentsCommand `cmd:"" group:"Documents" help:"List, export, send or cancel issued documents."`
	Explain   explainCommand   `cmd:"" group:"Documents" help:"Show every input, formula and rounding behind a document."`
	Acts      actsCommand      `cmd:"" group:"Documents" help:"Track acceptance acts, or write a reconciliation act."`
	Notices   noticesCommand   `cmd:"" group:"Documents" help:"List, resend or approve notices, and show the proof of sending."`

	Balance    balanceCommand    `cmd:"" group:"Money" help:"Show what is owed."`
	Owed       owedCommand       `cmd:"" group:"Money" help:"List the open debts, and by when each is to be paid."`
	Statement  statementCommand  `cmd:"" group:"Money" help:"List all movements of a contract over a period."`
	Payments   paymentsCommand   `cmd:"" group:"Money" help:"List, assign or set aside payments."`
	Entries    entriesCommand    `cmd:"" group:"Money" help:"List, add or reverse the operator's entries."`
	Agreements agreementsCommand `cmd:"" group:"Money" help:"List, add or cancel new due dates and instalment plans."`
	Sanctions  sanctionsCommand  `cmd:"" group:"Money" help:"Show a contract's sanctions, invoice them, or credit those invoiced too high."`
	Collection collectionCommand `cmd:"" group:"Money" help:"List the debtors, and take a debt from its warning to the court."`
	Claim      claimCommand      `cmd:"" group:"Money" help:"Work out a claim and the court's fee, or write its papers."`

	VAT      vatCommand      `cmd:"" name:"vat" group:"Books" help:"List and export the drafts of VAT tax invoices."`
	Sales    salesCommand    `cmd:"" group:"Books" help:"Write a month's acts, payments and balances for the accountant."`
	Register registerCommand `cmd:"" group:"Books" help:"Write a month's register of invoices, payments and entries."`
	Books    booksCommand    `cmd:"" group:"Books" help:"Close the books through a month, or reopen them."`
	Reports  reportsCommand  `cmd:"" group:"Books" help:"Show the forecast, deviations, margins, expected money, debtors or limits."`

	Contracts     contractsCommand `cmd:"" group:"Consumers" help:"List, rename or remove contracts, or take a point back."`
	Addenda       addendaCommand   `cmd:"" group:"Consumers" help:"Draft, send and record the addenda that change a contract's price, sum or term."`
	Compare       compareCommand   `cmd:"" group:"Consumers" help:"Show what a contract's past months would have cost under each offer."`
	BlankForecast blankCommand     `cmd:"" group:"Consumers" help:"Write the workbook in which a consumer declares a forecast."`
	Links         linksCommand     `cmd:"" group:"Consumers" help:"Make or revoke links to a consumer's page."`

	Accounts       accountsCommand  `cmd:"" group:"Upkeep" help:"List, add or disable the accounts that sign in at the desk."`
	Offers         offersCommand    `cmd:"" group:"Upkeep" help:"Compare the offer files with the shipped ones, or take new versions."`
	Verify         verifyCommand    `cmd:"" group:"Upkeep" help:"Work every document out again, and check numbering and balances."`
	Parallel       parallelCommand  `cmd:"" group:"Upkeep" help:"List where our totals differ from another system's."`
	Backup         backupCommand    `cmd:"" group:"Upkeep" help:"Copy the SQLite database, even while the daemon runs."`
	MoveToPostgres moveCommand      `cmd:"" group:"Upkeep" help:"Copy a SQLite installation into PostgreSQL."`
	Clock          clockCommand     `cmd:"" group:"Upkeep" help:"Confirm that the clock is right after a jump."`
	Runs           runsCommand      `cmd:"" group:"Upkeep" help:"List the jobs' past runs."`
	Audit          auditCommand     `cmd:"" group:"Upkeep" help:"List who imported, approved, entered or cancelled what."`
	Responses      responsesCommand `cmd:"" group:"Upkeep" help:"List or print the sources' raw answers."`
	SystemdUnit    unitCommand      `cmd:"" group:"Upkeep" help:"Print a systemd unit for the daemon."`
	Version        versionCommand   `cmd:"" group:"Upkeep" help:"Print the version."`
}

// app is what every command runs in.
type app struct {
	ctx     context.Context
	out     io.Writer
	errOut  io.Writer
	options jobs.Options
	service *jobs.Service // once a command has asked for it
}

var beforeExit = func() {}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Most commands keep a few megabytes and make much garbage. Memory that is never touched costs
	// nothing, yet keeps the collector from running hundreds of times, without raising a large import's peak.
	ballast := make([]byte, 24<<20)
	status := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	runtime.KeepAlive(ballast)
	beforeExit()
	os.Exit(status)
}

func execute(ctx context.Context, args []string, out, errOut io.Writer) int {
	a := &app{ctx: ctx, out: out, errOut: errOut}
	var line commands
	entryKinds, _ := namedKinds()
	parser := kong.Must(&line, kong.Name("rakhunok"), kong.Description(description), kong.Writers(out, errOut),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, WrapUpperBound: 110}),
		kong.Vars{"jobs": strings.Join(jobs.Names(), ", "), "jobsEnum": strings.Join(jobs.Names(), ","), "kinds": listOf(jobs.ImportKinds())},
		kong.Vars{"entryKinds": strings.Join(entryKinds, ",")},
		kong.KindMapper(reflect.String, kong.MapperFunc(keepBytes)), kong.BindSingletonProvider(a.open))
	if len(args) == 0 || args[0] == "help" {
		args = append(args[min(1, len(args)):], "--help")
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		fmt.Fprintf(errOut, "rakhunok: %s\nAdd --help to see how the command is called.\n", err)
		return exitWrongCall
	}
	a.options = jobs.Options{Dir: line.Dir, DatabaseURL: os.Getenv("RAKHUNOK_DATABASE_URL"), Now: time.Now, Actor: actor()}
	if command, hasNote := parsed.Selected().Target.Addr().Interface().(noted); hasNote {
		a.options.Note = command.note()
	}
	err = parsed.Run(a)
	if a.service != nil {
		err = errors.Join(err, a.service.Close())
	}
	return a.conclude(err)
}

func (a *app) open() (service *jobs.Service, err error) {
	a.service, err = jobs.Open(a.ctx, a.options)
	return a.service, err
}

func (a *app) conclude(err error) int {
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errHeld):
		return exitHeld
	case errors.Is(err, errReported):
		return exitFailed
	case a.ctx.Err() != nil:
		fmt.Fprintln(a.errOut, "rakhunok: interrupted; unfinished work was undone, and the same command picks it up")
		return exitFailed
	}
	fmt.Fprintf(a.errOut, "rakhunok: %s\n", legible.Text(err.Error()))
	if _, wrong := errors.AsType[*jobs.WrongCallError](err); wrong {
		return exitWrongCall
	}
	return exitFailed
}

// actor names the person behind the command, even through sudo.
func actor() string {
	if name := os.Getenv("SUDO_USER"); name != "" {
		return name
	}
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return fmt.Sprintf("user %d", os.Getuid())
}
