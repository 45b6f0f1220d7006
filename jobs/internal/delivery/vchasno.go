package delivery

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/remote/vchasno"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/notify/send"
	"rakhunok/sql"
)

var vchasnoChannel = channel{
	name:       sql.Vchasno,
	addresses:  vchasnoAddress,
	connect:    connectVchasno,
	sendsAt:    atAnyTime,
	count:      func(n int) message.Text { return message.Count(n, "e-document") },
	forSigning: true,
	unused:     vchasnoUnused,
}

// searchLag is how long the service's search may take to show an upload.
const searchLag = 10 * time.Minute

var signedParts = []papers.Part{papers.Invoice, papers.Act}

func partOf(number billing.Number, file papers.File) papers.Part {
	return papers.Part(strings.TrimPrefix(file.Name, papers.NameOf(number, "")))
}

// partName returns "act" or "invoice".
func partName(part papers.Part) string { return strings.TrimSuffix(string(part), ".pdf") }

func vchasnoAddress(consumer billing.Party) []string {
	if consumer.EDocuments != billing.Vchasno {
		return nil
	}
	return []string{string(consumer.Code)}
}

func vchasnoUnused(ctx context.Context, env *work.Env) bool {
	if env.Settings.Vchasno != nil {
		return false
	}
	contracts, err := work.Read(ctx, env.Store, (*sql.Tx).AllContracts)
	return err == nil && !slices.ContainsFunc(contracts, func(c billing.Contract) bool { return vchasnoAddress(c.Consumer) != nil })
}

// exchange is the connection to Вчасно. Without settings or a token it has a fault in place of a client, which stops no other channel.
type exchange struct {
	client   *vchasno.Client
	supplier billing.TaxCode
	fault    error
}

func connectVchasno(env *work.Env) (carrier, error) {
	settings := env.Settings.Vchasno
	if settings == nil {
		return exchange{fault: message.Errorf("a contract's e_documents is vchasno, and config.yaml has no `vchasno`; add `vchasno: {}` and set RAKHUNOK_VCHASNO_TOKEN")}, nil
	}
	token, err := settings.Token.Value()
	if err == nil && token == "" {
		err = message.Errorf("vchasno is configured, but %s is not set", settings.Token)
	}
	return exchange{vchasno.NewClient(settings.URL, token, settings.Timeout, settings.Pause), env.Settings.Supplier.Code, err}, nil
}

func (x exchange) Check(ctx context.Context) (string, error) {
	if x.fault != nil {
		return "", x.fault
	}
	return "the service takes the token", x.client.Check(ctx)
}

func (exchange) Close() {}

func (x exchange) carry(ctx context.Context, r *work.Run, l letter, e send.Envelope) (send.Receipt, error) {
	if x.fault != nil {
		return send.Receipt{}, &send.Failure{Severity: send.ChannelDown, Err: x.fault}
	}
	doc := l.facts.Invoices[0].Summary
	doc.ActDate = r.Settings.Documents.ActDating.Of(doc)
	var details []string
	for _, file := range e.Files {
		part := partOf(doc.Number, file)
		id, err := x.place(ctx, r, part, uploadOf(l.facts.Supplier, l.facts.Contract.Consumer, doc, file))
		if _, judged := errors.AsType[*send.Failure](err); err != nil && !judged {
			err = &send.Failure{Severity: send.ChannelDown, Err: err}
		}
		if err != nil {
			return send.Receipt{}, err
		}
		details = append(details, fmt.Sprintf("the %s is %s", partName(part), id))
	}
	return send.Receipt{Accepted: e.To, Detail: strings.Join(details, ", ")}, nil
}

func uploadOf(supplier billing.Supplier, consumer billing.Party, doc billing.Summary, file papers.File) vchasno.Upload {
	part := partOf(doc.Number, file)
	kind, category, amount, date := uk.Title(doc), vchasno.Invoice, doc.Charge, doc.Issued
	if part == papers.Act {
		kind, category, amount, date = uk.ActName(billing.MovementKind(doc.Kind)), vchasno.Act, doc.Total, doc.ActDay()
	}
	if part == papers.Act && doc.Kind == billing.Correction {
		category = vchasno.CorrectingAct
	}
	return vchasno.Upload{
		VendorID: fmt.Sprintf("%s-%s-%s", supplier.Code, doc.Number, partName(part)), Category: category,
		Title:  fmt.Sprintf("%s № %s за договором № %s", kind, doc.Number, doc.Contract),
		Number: doc.Number, Date: date, Amount: amount, Recipient: consumer, FileName: file.Name, Content: file.Bytes(),
	}
}

// place sees to it that the service has a file exactly once. It searches even before a first upload, since a restored backup forgets uploads.
func (x exchange) place(ctx context.Context, r *work.Run, part papers.Part, u vchasno.Upload) (vchasno.ID, error) {
	stored, err := work.Read(ctx, r.Store, func(tx *sql.Tx) ([]sql.EDocument, error) { return tx.EDocuments([]billing.Number{u.Number}) })
	if err != nil {
		return "", err
	}
	var earlier sql.EDocument
	if i := slices.IndexFunc(stored, func(d sql.EDocument) bool { return d.Part == string(part) }); i >= 0 {
		earlier = stored[i]
	}
	if id := vchasno.ID(earlier.RemoteID); id != "" {
		if _, err := x.client.Get(ctx, id); !vchasno.IsGone(err) {
			return id, err
		}
	}
	id, err := x.findCopy(ctx, u, vchasno.ID(earlier.RemoteID))
	record := sql.EDocument{Number: u.Number, Part: string(part), RemoteID: string(id), At: r.Now()}
	switch {
	case err != nil:
		return "", err
	case id != "":
		return id, r.Store.Write(ctx, func(tx *sql.Tx) error { return tx.SaveEDocument(record) })
	case earlier.RemoteID == "" && r.Now().Sub(earlier.At) < searchLag:
		return "", &send.Failure{Severity: send.Temporary, Err: message.Errorf("the answer to the upload of %s was lost, and Vchasno's search may not show it yet", u.FileName)}
	case len(u.Content) > vchasno.MostFileBytes:
		return "", needsPerson("%s is larger than the 5 MB that Vchasno takes; upload it by hand", u.FileName)
	}
	return x.upload(ctx, r, record, u)
}

func needsPerson(format string, args ...any) error {
	return &send.Failure{Severity: send.Permanent, Err: message.Errorf(format, args...)}
}

// findCopy returns the ID under which the service already has the file, or "". Its search may still list one that was deleted.
func (x exchange) findCopy(ctx context.Context, u vchasno.Upload, deleted vchasno.ID) (vchasno.ID, error) {
	found, err := x.client.Find(ctx, u.VendorID)
	found = slices.DeleteFunc(found, func(d vchasno.Document) bool { return d.ID == deleted })
	if err != nil || len(found) == 0 {
		return "", err
	}
	if len(found) > 1 {
		return "", needsPerson("Vchasno has %d copies of %s; delete all but one there", len(found), u.FileName)
	}
	// After a restore the number may have gone to another document, even of another contract.
	original, err := x.client.Original(ctx, found[0].ID)
	if err == nil && !bytes.Equal(original, u.Content) {
		err = needsPerson("Vchasno has another file under the name %s, as after a restored backup; compare them, and delete that one if it is wrong", u.FileName)
	}
	return found[0].ID, err
}

// upload records its intent first, so that a lost answer or a crash leads to a search and not to a second copy.
func (x exchange) upload(ctx context.Context, r *work.Run, record sql.EDocument, u vchasno.Upload) (vchasno.ID, error) {
	save := func(tx *sql.Tx) error { return tx.SaveEDocument(record) }
	if err := r.Store.Write(ctx, save); err != nil {
		return "", err
	}
	uploaded, err := x.client.Upload(ctx, u)
	ctx = context.WithoutCancel(ctx)
	if refusal, refused := errors.AsType[*vchasno.Refusal](err); refused {
		if !refusal.ConcernsAccount() {
			err = needsPerson("%s: %w", u.FileName, refusal)
		}
		return "", errors.Join(err, r.Store.Write(ctx, func(tx *sql.Tx) error { return tx.ForgetEDocument(record) }))
	}
	if err != nil {
		return "", err
	}
	record.RemoteID = string(uploaded.ID)
	return uploaded.ID, r.Store.Write(ctx, save)
}
