package intake

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rakhunok/configs"
	"rakhunok/fetch"
	"rakhunok/fetch/sftpdir"
	"rakhunok/internal/text/message"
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
				return fmt.Sprintf("%s has %s", settings.Folder, message.Count(len(files), "file")), err
			})
		}
	}
	if settings := env.Settings.Mailbox; settings != nil {
		try(work.MailboxSource, func() (string, error) {
			folder, err := openMailbox(ctx, env, *settings)
			if err != nil {
				return "", err
			}
			folder.Close()
			return settings.Folder + " opens", nil
		})
	}
}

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
		if taken == version || unfinished(listed.Name()) || !job.polls.isSteady(work.SFTPSource(dso), listed) {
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
