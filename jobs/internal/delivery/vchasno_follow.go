package delivery

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/remote/vchasno"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

const (
	// watchedClosely is how long a file is asked about in every run. After that it is once a day, since some are never answered.
	watchedClosely  = 45 * 24 * time.Hour
	followedAllMark = "vchasno followed"
)

// news is a file's new status, with what comes with it.
type news struct {
	file    sql.EDocument // as it was
	status  vchasno.Status
	reason  string // of a rejection
	archive []byte
}

func (x exchange) follow(ctx context.Context, r *work.Run) error {
	if x.fault != nil {
		return nil //nolint:nilerr // sending and `check` report it
	}
	open, err := work.Write(ctx, r.Store, func(tx *sql.Tx) ([]sql.EDocument, error) {
		if err := reportCancelled(r, tx); err != nil {
			return nil, err
		}
		return filesToAskAbout(r, tx)
	})
	if err != nil || len(open) == 0 {
		return err
	}
	statuses, err := x.client.Statuses(ctx, lists.Distinct(open, func(d sql.EDocument) vchasno.ID { return vchasno.ID(d.RemoteID) }))
	if err != nil {
		r.Troublef("the status of e-documents is not known: %s", err)
		return ctx.Err()
	}
	var share timeShare
	changed := 0
	for i := 0; i < len(open) && !share.spent(r); i++ {
		n, err := x.learn(ctx, open[i], statuses)
		if err != nil {
			r.Troublef("%s in Vchasno: %s; the next run asks again", nameOfFile(open[i]), err)
			if concernsEveryFile(err) {
				break
			}
		} else if int(n.status) != n.file.Status {
			changed++
			if err := r.Store.Write(ctx, func(tx *sql.Tx) error { return n.record(r, tx) }); err != nil {
				return err
			}
		}
	}
	if changed > 0 {
		r.Didf("%s moved on in Vchasno", message.Count(changed, "file"))
	}
	return ctx.Err()
}

// concernsEveryFile is true of a refused account, and of a service that gives no answer at all.
func concernsEveryFile(err error) bool {
	refusal, refused := errors.AsType[*vchasno.Refusal](err)
	return refused && refusal.ConcernsAccount() || errors.Is(err, vchasno.ErrNoAnswer)
}

func nameOfFile(d sql.EDocument) message.Text {
	return message.New("%s %s", message.Term(partName(papers.Part(d.Part))), d.Number)
}

func filesToAskAbout(r *work.Run, tx *sql.Tx) ([]sql.EDocument, error) {
	open, openErr := tx.OpenEDocuments()
	followed, markErr := tx.Mark(followedAllMark)
	if err := cmp.Or(openErr, markErr); err != nil {
		return nil, err
	}
	if followed != r.Day.String() {
		return open, tx.SetMark(followedAllMark, r.Day.String())
	}
	return slices.DeleteFunc(open, func(d sql.EDocument) bool { return r.Now().Sub(d.At) > watchedClosely }), nil
}

func reportCancelled(r *work.Run, tx *sql.Tx) error {
	cancelled, err := tx.NewlyCancelledEDocuments()
	cancelled = slices.DeleteFunc(cancelled, func(d sql.EDocument) bool { return d.Finished && vchasno.Status(d.Status) != vchasno.Signed })
	for _, number := range lists.Distinct(cancelled, func(d sql.EDocument) billing.Number { return d.Number }) {
		err = cmp.Or(err, tellPerson(r, tx, number, message.New("%s is cancelled here, and is still in Vchasno; delete or annul it there", number)))
	}
	return err
}

// tellPerson puts a matter on the document's notice, where `status` and the operator's alert show it until it is dismissed.
func tellPerson(r *work.Run, tx *sql.Tx, number billing.Number, matter message.Text) error {
	r.Troublef("%s", matter)
	notices, err := tx.Notices(sql.NoticeFilter{Refs: []string{number.String()}})
	for _, n := range slices.Backward(notices) {
		if n.Channel == sql.Vchasno {
			n.SetProblem(message.Join(slices.DeleteFunc([]message.Text{n.TellProblem(), matter}, message.Text.IsZero), "; "))
			return tx.UpdateNotices([]sql.Notice{n})
		}
	}
	return err
}

// learn fetches what a file's new status calls for.
func (x exchange) learn(ctx context.Context, file sql.EDocument, statuses map[vchasno.ID]vchasno.Status) (n news, err error) {
	id := vchasno.ID(file.RemoteID)
	status, listed := statuses[id]
	if !listed {
		doc, err := x.client.Get(ctx, id)
		if vchasno.IsGone(err) {
			doc.Status = vchasno.Deleted
		} else if err != nil {
			return n, err
		}
		status = doc.Status
	}
	n = news{file: file, status: status}
	switch status {
	case vchasno.Rejected:
		n.reason, err = x.client.RejectionReason(ctx, id, string(x.supplier))
	case vchasno.Signed:
		if n.archive, err = x.client.Archive(ctx, id); err == nil {
			_, err = openArchive(n.archive)
		}
	}
	return n, err
}

func (n news) record(r *work.Run, tx *sql.Tx) error {
	file := n.file
	file.Status, file.Finished = int(n.status), n.status.Final()
	doc, err := work.FindDocument(tx, file.Number)
	if err := cmp.Or(err, tx.SaveEDocument(file)); err != nil {
		return err
	}
	isAct := file.Part == string(papers.Act)
	mark := func(state billing.ActState, reason string) error {
		if !isAct {
			return nil
		}
		return tx.AddActEvent(file.Number, billing.ActEvent{State: state, Date: r.Day, Reason: reason})
	}
	tell := func(what message.Text) error {
		return tellPerson(r, tx, file.Number, message.New("%s %s", nameOfFile(file), what))
	}
	switch {
	case n.status == vchasno.Signed:
		ours, err := n.keepArchive(tx)
		if err != nil {
			return err
		}
		if !ours {
			return tell(message.New("is signed in Vchasno, but its archive lacks the file that was uploaded; export it and look, then use `rakhunok acts mark`"))
		}
		return mark(billing.ActSigned, "")
	case doc.Cancelled != 0: // a person has been told to withdraw it
	case n.status == vchasno.Rejected:
		reason := cmp.Or(strings.Join(strings.Fields(n.reason), " "), "no reason was given")
		return errors.Join(mark(billing.ActDisputed, reason), tell(message.New("was rejected in Vchasno: %s", fmt.Sprintf("%.500s", reason))))
	case n.status == vchasno.NoRecipient:
		return tell(message.New("lacks its recipient in Vchasno; give the consumer's email there"))
	case n.status.Final():
		return errors.Join(mark(billing.ActIssued, n.status.String()+" in Vchasno"), tell(message.New("was %s in Vchasno", message.Term(n.status.String()))))
	case n.status.WaitsForConsumer() && isAct:
		contracts, err := tx.Contracts(doc.Contract)
		if err != nil {
			return err
		}
		if receipt, starts := doc.SharedAt(r.At, r.Settings.Calendar); starts {
			if err := tx.KeepFirstReceipt(receipt, doc.Issued); err != nil {
				return err
			}
		}
		return tx.AddActEvent(doc.Number, actSent(r, contracts[0], doc.Summary))
	}
	return nil
}

// keepArchive stores it, and reports whether it holds our file.
func (n news) keepArchive(tx *sql.Tx) (bool, error) {
	number := n.file.Number
	stored, filesErr := tx.Files([]billing.Number{number})
	archive, archiveErr := openArchive(n.archive)
	if err := cmp.Or(filesErr, archiveErr, tx.KeepSignedArchive(sql.SignedArchive{Number: number, Part: n.file.Part, Content: n.archive})); err != nil {
		return false, err
	}
	return slices.ContainsFunc(stored[number], func(file sql.File) bool {
		return file.Name == papers.NameOf(number, papers.Part(n.file.Part)) && holds(archive, papers.File(file).Bytes())
	}), nil
}

// openArchive takes any member's name, since nothing is unpacked to disk.
func openArchive(content []byte) (*zip.Reader, error) {
	archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, message.Errorf("its signed archive is damaged (%w)", err)
	}
	return archive, nil
}

// holds unpacks only members of the right size.
func holds(archive *zip.Reader, content []byte) bool {
	return slices.ContainsFunc(archive.File, func(member *zip.File) bool {
		if member.UncompressedSize64 != uint64(len(content)) {
			return false
		}
		reader, err := member.Open()
		if err != nil {
			return false
		}
		defer reader.Close()
		found, err := io.ReadAll(reader)
		return err == nil && bytes.Equal(found, content)
	})
}
