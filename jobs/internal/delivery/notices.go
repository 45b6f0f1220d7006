package delivery

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Notices lists one contract's notices or everyone's: all of them, or those that are queued or in trouble.
func Notices(ctx context.Context, env *work.Env, id billing.ContractID, all bool) ([]sql.Notice, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Notice, error) {
		ids, err := work.OnlyContract(tx, id)
		if err != nil {
			return nil, err
		}
		notices, err := tx.Notices(sql.NoticeFilter{Contracts: ids})
		return slices.DeleteFunc(notices, func(n sql.Notice) bool { return !all && n.State != sql.Queued && n.Problem == "" }), err
	})
}

// Deliveries returns the delivery log: one contract's, or all of it.
func Deliveries(ctx context.Context, env *work.Env, id billing.ContractID) ([]sql.Delivery, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Delivery, error) {
		exact, err := work.ExactID(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Deliveries(exact)
	})
}

// Resend queues a notice again, named by its ID, or a document's email, named by its number.
// It goes to the addresses that the contract has when it is sent. Naming a document that waits as outdated lets it go.
func Resend(ctx context.Context, env *work.Env, what string) (sql.Notice, error) {
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (sql.Notice, error) {
		n, err := findNotice(tx, what)
		if err != nil {
			return n, err
		}
		if to, err := recipientOf(tx, n); err != nil || to.Contract != "" && len(to.Addresses) == 0 {
			return n, cmp.Or(err, work.WrongCallf("contract %s has no address for this %s; import one first", to.Contract, n.Channel))
		}
		var number billing.Number
		if n.Kind == billing.DocumentNotice && number.UnmarshalText([]byte(n.Ref)) == nil {
			if _, err := pass(env, tx, number, ""); err != nil {
				return n, err
			}
		}
		return queueAgain(env, tx, n, what)
	})
}

// Recipient is where a notice would go now. It is zero for an alert.
type Recipient struct {
	Contract  billing.ContractID
	Addresses []string
}

// ReadRecipient takes a name as Resend does.
func ReadRecipient(ctx context.Context, env *work.Env, what string) (Recipient, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Recipient, error) {
		n, err := findNotice(tx, what)
		if err != nil {
			return Recipient{}, err
		}
		return recipientOf(tx, n)
	})
}

func recipientOf(tx *sql.Tx, n sql.Notice) (Recipient, error) {
	if n.Contract == "" || n.Kind == billing.AlertNotice {
		return Recipient{}, nil
	}
	contract, err := work.FindContract(tx, n.Contract)
	if err != nil {
		return Recipient{}, err
	}
	owners, err := companies.Of(tx, contract)
	return Recipient{contract.ID, channelNamed(n.Channel).addresses(owners.OfDocument(n.Ref))}, err
}

// ResendFailed queues again every notice that nobody got and that was not dismissed: one contract's, or everyone's. It counts them.
func ResendFailed(ctx context.Context, env *work.Env, id billing.ContractID) (int, error) {
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (int, error) {
		ids, err := work.OnlyContract(tx, id)
		if err != nil {
			return 0, err
		}
		notices, err := tx.Notices(sql.NoticeFilter{Contracts: ids, InTrouble: true})
		notices = slices.DeleteFunc(notices, func(n sql.Notice) bool { return n.State != sql.Failed })
		for i := 0; err == nil && i < len(notices); i++ {
			_, err = queueAgain(env, tx, notices[i], strconv.Itoa(notices[i].ID))
		}
		return len(notices), err
	})
}

// queueAgain hastens a notice that waits, and queues a copy of any other.
func queueAgain(env *work.Env, tx *sql.Tx, n sql.Notice, what string) (sql.Notice, error) {
	if n.State == sql.Queued {
		n.RetryAt = env.Now()
		return n, tx.UpdateNotices([]sql.Notice{n})
	}
	if n.State == sql.Unaddressed {
		n.State = sql.Dropped // its copy takes its place
	}
	n.Problem = ""
	if n.ID != 0 {
		if err := tx.UpdateNotices([]sql.Notice{n}); err != nil {
			return n, err
		}
	}
	if n.Kind != billing.AlertNotice {
		n.Cause = fmt.Sprintf("%s %s", n.Kind, what)
	}
	n.Cause, n.QueuedAt = n.Cause+CopyMark+rand.Text(), env.Now()
	if _, err := tx.Queue([]sql.Notice{n}); err != nil {
		return n, err
	}
	if n.Kind == billing.DocumentNotice {
		what = n.Ref // a notice's ID would read like the document's number
		if err := tx.DoubtAgain([]string{n.Ref}); err != nil {
			return n, err
		}
	}
	return n, env.Audit(tx, message.New("resend"), n.Contract, message.New("%s %s by %s", n.Kind, what, n.Channel), "")
}

// CopyMark follows an alert's own cause in that of a copy.
const CopyMark = " again "

func findNotice(tx *sql.Tx, what string) (sql.Notice, error) {
	var number billing.Number
	if number.UnmarshalText([]byte(what)) == nil {
		doc, err := work.FindDocument(tx, number)
		if err != nil {
			return sql.Notice{}, err
		}
		if doc.Cancelled != 0 {
			return sql.Notice{}, work.WrongCallf("%s is cancelled, and is not sent any more", number)
		}
		notices, err := tx.Notices(sql.NoticeFilter{Refs: []string{number.String()}})
		for _, n := range slices.Backward(notices) {
			if n.Kind == billing.DocumentNotice && n.Channel == sql.Email {
				return n, err
			}
		}
		return sql.Notice{Kind: billing.DocumentNotice, Channel: sql.Email, Contract: doc.Contract, Day: doc.Issued, Ref: number.String()}, err
	}
	id, _ := strconv.ParseInt(what, 10, 32)
	notices, err := tx.Notices(sql.NoticeFilter{IDs: []int{int(id)}})
	if err == nil && len(notices) == 0 {
		err = work.WrongCallf("%q is neither a notice's ID nor a document's number; `rakhunok notices --all` lists the IDs", what)
	}
	if err != nil {
		return sql.Notice{}, err
	}
	return notices[0], nil
}

// Dismiss gives up on a notice, so that it neither waits nor shows as a trouble.
func Dismiss(ctx context.Context, env *work.Env, what, reason string) error {
	if err := work.NeedReason(reason); err != nil {
		return err
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		n, err := findNotice(tx, what)
		if err != nil {
			return err
		}
		n.Problem = ""
		if n.State == sql.Queued || n.State == sql.Unaddressed {
			n.State = sql.Dropped
		}
		return errors.Join(tx.UpdateNotices([]sql.Notice{n}), env.Audit(tx, message.New("dismiss"), n.Contract, message.New("%s notice %d", n.Kind, n.ID), reason))
	})
}
