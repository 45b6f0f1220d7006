package intake

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/fetch"
	"rakhunok/fetch/mailbox"
	"rakhunok/fetch/sftpdir"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Check opens each SFTP folder and the mailbox.
func Check(ctx context.Context, env *work.Env, try work.Try) {
	for _, dso := range slices.Sorted(maps.Keys(env.Settings.Operators)) {
		if settings := env.Settings.Operators[dso].SFTP; settings != nil {
			try(work.SFTPSource(dso), func() (string, error) {
				folder, err := openFolder(ctx, *settings)
				if err != nil {
					return "", err
				}
				defer folder.Close()
				files, err := folder.List()
				return fmt.Sprintf("%s has %s", settings.Folder, work.Count(len(files), "file")), err
			})
		}
	}
	if settings := env.Settings.Mailbox; settings != nil {
		try(work.MailboxSource, func() (string, error) {
			folder, err := openMailbox(ctx, *settings)
			if err != nil {
				return "", err
			}
			folder.Close()
			return settings.Folder + " opens", nil
		})
	}
}

// mailFiles is the folder for messages that are rejected whole.
const mailFiles ImportKind = "mail"

func openFolder(ctx context.Context, settings configs.SFTP) (*sftpdir.Folder, error) {
	password, err := settings.Password.Value()
	if err == nil && password == "" && settings.KeyFile == "" {
		err = fmt.Errorf("give it a key_file, or set %s", settings.Password)
	}
	if err != nil {
		return nil, err
	}
	return sftpdir.Open(ctx, sftpdir.Options{
		Address: settings.Address, User: settings.User, Folder: settings.Folder, HostKey: settings.HostKey, KeyFile: settings.KeyFile, Password: password,
	})
}

// pullFolder takes each file that is new or has changed. It may speak of that operator's points only.
func (job *inboxRun) pullFolder(ctx context.Context, dso string) error {
	settings := *job.run.Settings.Operators[dso].SFTP
	folder, err := openFolder(ctx, settings)
	if err != nil {
		return err
	}
	defer folder.Close()
	files, err := folder.List()
	if err != nil {
		return err
	}
	var failures []error
	for _, listed := range files {
		mark, version := fmt.Sprintf("sftp %s %q", dso, listed.Name()), fmt.Sprint(listed.Size(), listed.ModTime().Unix())
		taken, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) (string, error) { return tx.Mark(mark) })
		if err != nil {
			return err
		}
		if taken == version || unfinished(listed.Name()) {
			continue
		}
		file, release, err := folder.Fetch(listed, quietTime)
		switch refusal, refused := errors.AsType[*fetch.Refusal](err); {
		case errors.Is(err, sftpdir.ErrStillWritten):
			job.run.Notef("%s: %s is still being written, and waits for the next run", work.SFTPSource(dso), listed.Name())
			continue
		case refused:
			err = job.reject(meterFiles, listed.Name(), refusal, copyOf(fetch.FileOf("", nil)))
		case err == nil:
			options := ImportOptions{ReceivedAt: listed.ModTime(), OnlyOperators: []string{dso}, Layout: settings.Layout, via: work.SFTPSource(dso)}
			err = job.importAndMove(ctx, meterFiles, file, options, copyOf(file))
			release()
		}
		if err == nil {
			err = job.run.Store.Write(ctx, func(tx *sql.Tx) error { return tx.SetMark(mark, version) })
		}
		failures = append(failures, err)
	}
	return work.FirstAndCount(failures)
}

func openMailbox(ctx context.Context, settings configs.Mailbox) (*mailbox.Folder, error) {
	options := mailbox.Options{Address: settings.Address(), User: settings.User, Folder: settings.Folder, Implicit: settings.Security == configs.ImplicitTLS}
	var passwordErr, tlsErr error
	options.Password, passwordErr = settings.Password.Value()
	if settings.Security != configs.NoTLS {
		options.TLS, tlsErr = settings.TLS()
	}
	if err := errors.Join(passwordErr, tlsErr); err != nil {
		return nil, err
	}
	return mailbox.Open(ctx, options)
}

// pullMail takes each message once, in the order of arrival.
func (job *inboxRun) pullMail(ctx context.Context) error {
	settings := *job.run.Settings.Mailbox
	folder, err := openMailbox(ctx, settings)
	if err != nil {
		return err
	}
	defer folder.Close()
	mark := fmt.Sprintf("mailbox %s %s %s", settings.Host, settings.User, settings.Folder)
	stored, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) (string, error) { return tx.Mark(mark) })
	if err != nil {
		return err
	}
	var last mailbox.Position
	_, _ = fmt.Sscan(stored, &last.Validity, &last.UID) // without a mark it starts from the first message
	positions, err := folder.After(last)
	if err != nil || len(positions) == 0 {
		return err
	}
	contracts, err := work.Read(ctx, job.run.Store, (*sql.Tx).AllContracts)
	for i := 0; err == nil && i < len(positions); i++ {
		at := positions[i]
		raw, arrived, fetchErr := folder.Fetch(at)
		whole := fetch.FileOf(fmt.Sprintf("message-%d.eml", at.UID), raw)
		switch refusal, refused := errors.AsType[*fetch.Refusal](fetchErr); {
		case refused:
			err = job.reject(mailFiles, whole.Name, refusal, copyOf(whole))
		case fetchErr != nil:
			err = fetchErr
		default:
			err = job.importMessage(ctx, whole, raw, arrived, contracts)
		}
		if err == nil {
			err = job.run.Store.Write(ctx, func(tx *sql.Tx) error { return tx.SetMark(mark, fmt.Sprint(at.Validity, at.UID)) })
		}
	}
	return err
}

// importMessage lets an operator's address bring that operator's meter data, and a consumer's its own forecasts.
func (job *inboxRun) importMessage(ctx context.Context, whole fetch.File, raw []byte, arrived time.Time, contracts []billing.Contract) error {
	message, err := mailbox.Parse(raw)
	kind, options := meterFiles, ImportOptions{ReceivedAt: arrived}
	for dso, operator := range job.run.Settings.Operators {
		if slices.Contains(operator.Senders, message.From) {
			options.OnlyOperators = append(options.OnlyOperators, dso)
		}
	}
	for _, contract := range contracts {
		if options.OnlyOperators == nil && slices.Contains(contract.Consumer.Emails, message.From) {
			kind, options.OnlyContracts = forecastFiles, append(options.OnlyContracts, contract.ID)
		}
	}
	switch {
	case err != nil:
	case len(message.Files) == 0:
		job.run.Notef("%s from %q has no files, and was left alone", whole.Name, message.From)
		return nil
	case options.OnlyOperators == nil && options.OnlyContracts == nil:
		err = fmt.Errorf("%q is neither an operator's sender in config.yaml nor a contract's email", message.From)
	case message.Forged:
		err = fmt.Errorf("the mail server found that it is not really from %q (DMARC failed)", message.From)
	}
	if err != nil {
		return job.reject(mailFiles, whole.Name, whole.Refusef("%s", err), copyOf(whole))
	}
	options.Layout, options.via = job.run.Settings.LayoutOfSender(string(kind), message.From), "mail from "+message.From
	for _, file := range message.Files {
		if err := job.importAndMove(ctx, kind, file, options, copyOf(file)); err != nil {
			return err
		}
	}
	return nil
}
