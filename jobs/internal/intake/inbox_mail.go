package intake

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/fetch"
	"rakhunok/fetch/mailbox"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// mailFiles is the folder for messages that are rejected whole.
const mailFiles ImportKind = "mail"

func openMailbox(ctx context.Context, env *work.Env, settings configs.Mailbox) (*mailbox.Folder, error) {
	options := mailbox.Options{Address: settings.Address(), User: settings.User, Folder: settings.Folder, Implicit: settings.Security == configs.ImplicitTLS}
	var secretErr, tlsErr error
	if settings.OAuth != nil {
		options.AccessToken, secretErr = env.OAuthLogin(*settings.OAuth).AccessToken(ctx)
	} else {
		options.Password, secretErr = settings.Password.Value()
	}
	if settings.Security != configs.NoTLS {
		options.TLS, tlsErr = settings.TLS()
	}
	if err := errors.Join(secretErr, tlsErr); err != nil {
		return nil, err
	}
	return mailbox.Open(ctx, options)
}

// pullMail takes each message once, in the order of arrival.
func (job *inboxRun) pullMail(ctx context.Context) error {
	settings := *job.run.Settings.Mailbox
	folder, err := openMailbox(ctx, job.run.Env, settings)
	if err != nil {
		return err
	}
	defer folder.Close()
	memory, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) (mailMemory, error) { return recallMail(tx, settings) })
	if err != nil {
		return err
	}
	positions, err := folder.After(memory.start())
	if err != nil {
		return err
	}
	contracts := sync.OnceValues(func() ([]billing.Contract, error) { return work.Read(ctx, job.run.Store, (*sql.Tx).AllContracts) })
	skipped := 0
	for _, at := range positions {
		m, err := fetchMessage(folder, at)
		if err != nil {
			return err
		}
		known, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) (bool, error) { return memory.knows(tx, m) })
		if known {
			skipped++
		} else if err == nil {
			err = job.importMessage(ctx, m, contracts)
		}
		if err == nil {
			err = job.run.Store.Write(ctx, func(tx *sql.Tx) error { return memory.add(tx, m) })
		}
		if err != nil {
			return err
		}
	}
	if skipped > 0 {
		job.run.Notef("the mailbox: %s read before, and not imported again", message.Count(skipped, "message"))
	}
	if memory.complete {
		return nil
	}
	return job.run.Store.Write(ctx, completeMailMemory)
}

// fetchedMessage is a message with where and when it came.
type fetchedMessage struct {
	mailbox.Message
	at      mailbox.Position
	arrived time.Time
	whole   fetch.File
	fault   error // why it cannot be read
}

func fetchMessage(folder *mailbox.Folder, at mailbox.Position) (fetchedMessage, error) {
	raw, arrived, err := folder.Fetch(at)
	m := fetchedMessage{at: at, arrived: arrived, whole: fetch.FileOf(fmt.Sprintf("message-%d.eml", at.UID), raw)}
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		m.Digest, m.fault = fmt.Sprint("too large at ", arrived.Unix()), refusal
		return m, nil
	}
	if err != nil {
		return m, err
	}
	if m.Message, err = mailbox.Parse(raw); err != nil {
		m.fault = m.whole.Refusef("%s", err)
	}
	return m, nil
}

// importMessage lets an operator's address bring that operator's meter data, and a consumer's its own forecasts.
func (job *inboxRun) importMessage(ctx context.Context, message fetchedMessage, allContracts func() ([]billing.Contract, error)) error {
	whole := message.whole
	if message.fault != nil {
		return job.reject(mailFiles, whole.Name, message.fault, copyOf(whole))
	}
	contracts, err := allContracts()
	if err != nil {
		return err
	}
	kind, options := meterFiles, ImportOptions{ReceivedAt: message.arrived}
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
	case len(message.Files) == 0 && options.OnlyOperators != nil:
		err = fmt.Errorf("the operator's address %q sent neither a file nor a макет that can be read; open the message, and save any data into inbox/meters/", message.From)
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
