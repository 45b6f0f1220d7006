package jobs

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/notify"
	"rakhunok/sql"
)

// Notices lists one contract's notices or everyone's: all of them, or those that are queued or in trouble.
func (s *Service) Notices(ctx context.Context, id billing.ContractID, all bool) ([]sql.Notice, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]sql.Notice, error) {
		ids, err := onlyContract(tx, id)
		if err != nil {
			return nil, err
		}
		notices, err := tx.Notices(sql.NoticeFilter{Contracts: ids})
		return slices.DeleteFunc(notices, func(n sql.Notice) bool { return !all && n.State != sql.Queued && n.Problem == "" }), err
	})
}

// Deliveries returns the delivery log: one contract's, or all of it.
func (s *Service) Deliveries(ctx context.Context, id billing.ContractID) ([]sql.Delivery, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]sql.Delivery, error) {
		exact, err := exactID(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Deliveries(exact)
	})
}

// Resend queues a notice again, named by its ID, or a document's email, named by its number.
// It goes to the addresses that the contract has when it is sent.
func (s *Service) Resend(ctx context.Context, what string) (sql.Notice, error) {
	return write(ctx, s.store, func(tx *sql.Tx) (sql.Notice, error) {
		n, err := findNotice(tx, what)
		if err != nil {
			return n, err
		}
		if n.State == sql.Queued {
			n.RetryAt = s.options.Now()
			return n, tx.UpdateNotices([]sql.Notice{n})
		}
		if n.State == sql.Unaddressed {
			n.State = sql.Dropped // its copy takes its place
		}
		if n.Problem = ""; n.ID != 0 {
			if err := tx.UpdateNotices([]sql.Notice{n}); err != nil {
				return n, err
			}
		}
		n.Cause, n.QueuedAt = fmt.Sprintf("%s %s again %s", n.Kind, what, rand.Text()), s.options.Now()
		if _, err := tx.Queue([]sql.Notice{n}); err != nil {
			return n, err
		}
		return n, s.audit(tx, "resend", n.Contract, fmt.Sprintf("%s %s by %s", n.Kind, what, n.Channel), "")
	})
}

func findNotice(tx *sql.Tx, what string) (sql.Notice, error) {
	var number billing.Number
	if number.UnmarshalText([]byte(what)) == nil {
		doc, err := findDocument(tx, number)
		if err != nil {
			return sql.Notice{}, err
		}
		if doc.Cancelled != 0 {
			return sql.Notice{}, wrongCallf("%s is cancelled, and is not sent any more", number)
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
		err = wrongCallf("%q is neither a notice's ID nor a document's number; `rakhunok notices --all` lists the IDs", what)
	}
	if err != nil {
		return sql.Notice{}, err
	}
	return notices[0], nil
}

// Dismiss gives up on a notice, so that it neither waits nor shows as a trouble.
func (s *Service) Dismiss(ctx context.Context, what, reason string) error {
	if err := needReason(reason); err != nil {
		return err
	}
	return s.store.Write(ctx, func(tx *sql.Tx) error {
		n, err := findNotice(tx, what)
		if err != nil {
			return err
		}
		if n.Problem = ""; n.State == sql.Queued || n.State == sql.Unaddressed {
			n.State = sql.Dropped
		}
		return errors.Join(tx.UpdateNotices([]sql.Notice{n}), s.audit(tx, "dismiss", n.Contract, fmt.Sprintf("%s notice %d", n.Kind, n.ID), reason))
	})
}

// Warning is the operator's approval of a disconnection warning.
type Warning struct {
	Contract billing.ContractID
	From     billing.Date // of the disconnection; zero for the earliest that the rules allow
	Dating   Dating
	Reason   string
}

// WarnOfDisconnection queues the warning, and returns the date that it names. Nothing else ever queues one.
func (s *Service) WarnOfDisconnection(ctx context.Context, w Warning) (billing.Date, error) {
	if err := needReason(w.Reason); err != nil {
		return 0, err
	}
	r, err := s.newRun(ctx, RunOptions{Dating: w.Dating, Contract: w.Contract})
	if err != nil {
		return 0, err
	}
	earliest := s.settings.Calendar.EarliestDisconnection(r.day)
	if w.From != 0 && w.From < earliest {
		return 0, wrongCallf("a warning gives at least 10 working days, so the earliest date is %s", earliest)
	}
	from := max(w.From, earliest)
	return from, s.store.Write(ctx, func(tx *sql.Tx) error {
		contracts, ledgers, err := ledgersOn(tx, []billing.ContractID{r.Contract}, r.day)
		switch {
		case err != nil:
			return err
		case len(ledgers[r.Contract].OverdueEnergy()) == 0:
			return wrongCallf("contract %s has no overdue debt for energy on %s", r.Contract, r.day)
		case len(contracts[0].Consumer.Emails) == 0:
			return wrongCallf("contract %s has no email; import one, or serve the warning on paper", r.Contract)
		}
		waiting, err := loadWaitingMoney(tx, r.day)
		if err != nil {
			return err
		}
		if reason := waiting.reasonFor(contracts[0]); reason != "" {
			return wrongCallf("%s; place it first, with `rakhunok payments assign` or `payments not-ours`", reason)
		}
		_, err = tx.Queue(s.tell(contracts[0].Consumer, sql.Notice{
			Kind: billing.DisconnectionNotice, Cause: fmt.Sprintf("%s %s", r.Contract, from), Contract: r.Contract, Day: r.day, Details: billing.NoticeDetails{Date: from},
		}))
		return errors.Join(err, s.audit(tx, "approve disconnection warning", r.Contract, "from "+from.String(), w.Reason))
	})
}

// WriteTemplates copies the built-in templates that dir/templates lacks into it, and returns their paths.
func WriteTemplates(dir string) (written []string, err error) {
	folder := filepath.Join(dir, "templates")
	names, _ := fs.Glob(notify.DefaultTemplates(), "*") // the pattern is valid
	err = os.MkdirAll(folder, 0o750)
	for _, name := range names {
		path := filepath.Join(folder, name)
		if _, absent := os.Stat(path); err == nil && errors.Is(absent, fs.ErrNotExist) {
			content, _ := fs.ReadFile(notify.DefaultTemplates(), name) // it is embedded
			written, err = append(written, path), os.WriteFile(path, content, 0o640)
		}
	}
	return written, err
}

// newLink returns a fresh address of a contract's page. Its token has 130 random bits.
func (s *Service) newLink(tx *sql.Tx, id billing.ContractID) (string, error) {
	token := rand.Text()
	return s.settings.HTTP.PublicURL + "/c/" + token + "/", tx.AddLink(token, id, s.options.Now().Add(s.settings.HTTP.LinkLife))
}

// NewLink returns a fresh address of a contract's page.
func (s *Service) NewLink(ctx context.Context, id billing.ContractID) (string, error) {
	if s.settings.HTTP.PublicURL == "" {
		return "", errors.New("set http.public_url in config.yaml to the address at which consumers reach the daemon")
	}
	return write(ctx, s.store, func(tx *sql.Tx) (string, error) {
		contract, err := findContract(tx, id)
		if err != nil {
			return "", err
		}
		link, err := s.newLink(tx, contract.ID)
		return link, errors.Join(err, s.audit(tx, "new link", contract.ID, "", ""))
	})
}

// RevokeLinks ends all of a contract's links, and counts them.
func (s *Service) RevokeLinks(ctx context.Context, id billing.ContractID, reason string) (int64, error) {
	if err := needReason(reason); err != nil {
		return 0, err
	}
	return write(ctx, s.store, func(tx *sql.Tx) (int64, error) {
		contract, err := findContract(tx, id)
		if err != nil {
			return 0, err
		}
		count, err := tx.RevokeLinks(contract.ID, s.options.Now())
		return count, errors.Join(err, s.audit(tx, "revoke links", contract.ID, Count(int(count), "link"), reason))
	})
}
