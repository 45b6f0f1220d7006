package api

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"net/http"
	"strconv"
	"time"

	"github.com/danielgtaylor/huma/v2"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/legible"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

const (
	importsAtOnce = 2
	mostFileBytes = 512 << 20
)

// Outcome is what an import or an undo has changed.
type Outcome struct {
	DryRun   bool             `json:"dry_run" doc:"Nothing was kept."`
	Repeated bool             `json:"repeated" doc:"This request was carried out before, and this is the answer that it got then."`
	Replaced []string         `json:"replaced"`
	Warnings []string         `json:"warnings"`
	Effects  []closing.Effect `json:"settled_months,omitempty" doc:"In a dry run, what would change in months that are settled."`
}

// Imported is what a file has changed.
type Imported struct {
	ID      journal.ID       `json:"id,omitempty" doc:"By which to undo it. A dry run has none."`
	New     int              `json:"new"`
	Changed int              `json:"changed"`
	Same    int              `json:"unchanged"`
	Amount  billing.Money    `json:"amount,omitzero" doc:"Of a statement's new payments, or of opening balances."`
	Alerts  []string         `json:"alerts,omitempty" doc:"Those of the warnings that may bear on money."`
	LeftOut []string         `json:"left_out,omitempty" doc:"A statement's rows that are no incoming payment."`
	Waiting []billing.Number `json:"outdated_documents,omitempty" doc:"Unsent documents that now wait for a person."`
	Outcome
}

// Undone is what withdrawing an import has changed.
type Undone struct {
	TakenBack int              `json:"taken_back"`
	Kept      int              `json:"kept" doc:"What other imports give too."`
	Documents []billing.Number `json:"documents,omitempty" doc:"Those that were issued from it, and would differ without it."`
	Outcome
}

// importing has the flags of the command import.
type importing struct {
	Kind       intake.ImportKind `path:"kind" doc:"As the command import takes it: contracts, points, meters, payments and so on."`
	Name       string            `query:"name" required:"true" maxLength:"200" doc:"The file's name, for the record and for what it says of the file."`
	DryRun     bool              `query:"dry_run"`
	Confirm    bool              `query:"confirm" doc:"Accept figures that look like a wrong unit."`
	Layout     string            `query:"layout" maxLength:"200"`
	Unit       layout.Unit       `query:"unit" enum:"kwh,mwh"`
	Decimal    fetch.DecimalMark `query:"decimal" enum:"comma,point"`
	Dates      fetch.DateOrder   `query:"dates" enum:"dmy,mdy"`
	Accept     billing.Consent   `query:"accept" enum:"declaration,late,emergency" doc:"How to take a late forecast."`
	ReceivedAt time.Time         `query:"received_at" doc:"When the file came; the default is now."`

	content io.Reader
}

// Resolve keeps the body unread, since a file may be far larger than memory.
func (i *importing) Resolve(ctx huma.Context) []error {
	i.content = ctx.BodyReader()
	return nil
}

type undoing struct {
	ID     journal.ID `path:"id"`
	Reason string     `query:"reason" required:"true" maxLength:"1000" doc:"For the audit record."`
	DryRun bool       `query:"dry_run"`
}

func (s *server) addImports() {
	route(s, huma.Operation{
		OperationID: "import-file", Method: http.MethodPost, Path: "imports/{kind}", Summary: "Import a file, whole or not at all",
		RequestBody: &huma.RequestBody{Required: true, Content: binary},
	}, s.importFile)
	route(s, huma.Operation{OperationID: "undo-import", Method: http.MethodPost, Path: "imports/{id}/undo", Summary: "Withdraw an import"}, undo)
}

func (s *server) importFile(ctx context.Context, c caller, asked *importing) (Imported, error) {
	if !s.reading.TryAcquire(1) {
		return Imported{}, errTooOften
	}
	defer s.reading.Release(1)
	digest := sha256.New()
	file, release, err := fetch.Spool(legible.Text(asked.Name), io.TeeReader(asked.content, digest), mostFileBytes)
	if _, isRefused := errors.AsType[*fetch.Refusal](err); isRefused {
		return Imported{}, errTooLarge
	} else if err != nil {
		return Imported{}, err
	}
	defer release()
	options := intake.ImportOptions{
		ReceivedAt: asked.ReceivedAt, Consent: asked.Accept, Confirmed: asked.Confirm, Unit: asked.Unit, Layout: asked.Layout,
		Decimal: asked.Decimal, Dates: asked.Dates,
	}.Via("the HTTP interface")
	if asked.DryRun {
		return importedOf(intake.TrySent(ctx, c.Env, asked.Kind, file, options))
	}
	// A file whose import is undone may come again, and is then another request.
	sum := hex.EncodeToString(digest.Sum(nil))
	undone, err := intake.TimesUndone(ctx, c.Env, sum)
	if err != nil {
		return Imported{}, err
	}
	result, isRepeated, err := work.Once(ctx, c.Env, work.Digest([]string{c.Name, work.Digest(asked), sum, strconv.Itoa(undone)}), func(env *work.Env) (Imported, error) {
		return importedOf(intake.ImportSent(ctx, env, asked.Kind, file, options))
	})
	result.Repeated = isRepeated
	return result, err
}

func importedOf(i intake.Imported, err error) (Imported, error) {
	result := Imported{
		ID: i.ID, New: i.New, Changed: i.Changed, Same: i.Same, Amount: i.Amount, Alerts: i.Alerts,
		Outcome: Outcome{DryRun: i.DryRun, Replaced: i.Replaced, Warnings: i.Warnings, Effects: i.Effects},
	}
	for _, row := range i.LeftOut {
		result.LeftOut = append(result.LeftOut, row.String())
	}
	for _, doc := range i.Outdated {
		result.Waiting = append(result.Waiting, doc.Number)
	}
	return result, err
}

func undo(ctx context.Context, c caller, asked *undoing) (Undone, error) {
	request := intake.Undoing{Import: asked.ID, Reason: legible.Text(asked.Reason)}
	if asked.DryRun {
		return undoneOf(intake.TryUndo(ctx, c.Env, request))
	}
	result, isRepeated, err := work.Once(ctx, c.Env, work.Digest([]string{c.Name, work.Digest(asked)}), func(env *work.Env) (Undone, error) {
		return undoneOf(intake.Undo(ctx, env, request))
	})
	result.Repeated = isRepeated
	return result, err
}

func undoneOf(u intake.Undone, err error) (Undone, error) {
	result := Undone{TakenBack: u.TakenBack, Kept: u.Kept, Outcome: Outcome{DryRun: u.DryRun, Replaced: u.Replaced, Warnings: u.Warnings, Effects: u.Effects}}
	for _, doc := range u.Documents {
		result.Documents = append(result.Documents, doc.Number)
	}
	return result, err
}
