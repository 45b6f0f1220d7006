package intake

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
)

const (
	// quietTime is how long a file must stay unchanged before even a run by hand takes it.
	quietTime = 2 * time.Second

	doneFolder     = "done"
	rejectedFolder = "rejected"
	reportSuffix   = ".report.txt"
)

var leftByWindows = []string{"Thumbs.db", "desktop.ini"}

var unfinishedSuffixes = []string{".part", ".partial", ".filepart", ".tmp", ".crdownload", "~"}

func unfinished(name string) bool {
	return strings.HasPrefix(name, ".") || strings.HasPrefix(name, "~$") ||
		slices.ContainsFunc(unfinishedSuffixes, func(suffix string) bool { return strings.HasSuffix(strings.ToLower(name), suffix) })
}

// EmptyInbox imports what has come into the inbox's folders, by SFTP and by email. One source's failure does not stop the others.
func EmptyInbox(ctx context.Context, r *work.Run) error {
	lock, err := r.Store.TryLock(ctx, "inbox")
	if lock == nil {
		if err == nil {
			r.Notef("another process is emptying the inbox")
		}
		return err
	}
	defer lock.Release()
	job := &inboxRun{run: r}
	if job.polls, err = loadPolls(ctx, r); err != nil {
		return err
	}
	var failures []error
	for _, kind := range ImportKinds() {
		failures = append(failures, job.emptyFolder(ctx, kind))
	}
	for _, stray := range StrayFiles(r.Env) {
		r.Troublef("%s", stray)
	}
	for _, dso := range slices.Sorted(maps.Keys(r.Settings.Operators)) {
		if r.Settings.Operators[dso].SFTP != nil {
			failures = append(failures, job.pull(ctx, work.SFTPSource(dso), func() error { return job.pullFolder(ctx, dso) }))
		}
	}
	if r.Settings.Mailbox != nil {
		failures = append(failures, job.pull(ctx, work.MailboxSource, func() error { return job.pullMail(ctx) }))
	}
	if job.imported > 0 {
		r.Didf("%s imported", message.Count(job.imported, "file"))
	}
	return errors.Join(append(failures, job.polls.save(ctx))...)
}

// inboxRun is the state of one inbox run.
type inboxRun struct {
	run      *work.Run
	polls    polls
	imported int
}

func (job *inboxRun) pull(ctx context.Context, source string, pull func() error) error {
	if err := job.run.RecordContact(ctx, source, pull()); err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	return nil
}

func inboxFolder(env *work.Env, kind ImportKind, parts ...string) string {
	return filepath.Join(append([]string{env.Dir, "inbox", string(kind)}, parts...)...)
}

// arrival is a file in a kind's folder, or in that of one of its layouts.
type arrival struct {
	fs.FileInfo
	layout string
}

// filesIn lists the files of a folder that are neither hidden nor marked as unfinished.
func filesIn(folder string) ([]fs.FileInfo, error) {
	entries, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && !unfinished(info.Name()) && !slices.Contains(leftByWindows, info.Name()) {
			files = append(files, info)
		}
	}
	return files, nil
}

// emptyFolder takes files in the order of their arrival, so that a revision follows what it revises.
func (job *inboxRun) emptyFolder(ctx context.Context, kind ImportKind) error {
	var files []arrival
	for _, name := range append([]string{""}, layoutsOf(job.run.Env, kind)...) {
		if name != "" && !job.run.DryRun {
			_ = os.MkdirAll(inboxFolder(job.run.Env, kind, name), 0o750) // only so that people find it there
		}
		found, err := filesIn(inboxFolder(job.run.Env, kind, name))
		if err != nil {
			return err
		}
		for _, info := range found {
			if job.polls.isSteady(filepath.Join("inbox", string(kind), name), info) {
				files = append(files, arrival{info, name})
			}
		}
	}
	slices.SortStableFunc(files, func(a, b arrival) int { return a.ModTime().Compare(b.ModTime()) })
	var failures []error
	listed := time.Now()
	for _, info := range files {
		select { // the disk's own time counts here, whatever day the run acts for
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(min(time.Until(listed.Add(quietTime)), time.Until(info.ModTime().Add(quietTime)))):
		}
		failures = append(failures, job.importLocal(ctx, kind, info))
	}
	return errors.Join(failures...)
}

func (job *inboxRun) importLocal(ctx context.Context, kind ImportKind, listed arrival) error {
	path := inboxFolder(job.run.Env, kind, listed.layout, listed.Name())
	if now, err := os.Stat(path); err != nil || now.Size() != listed.Size() || !now.ModTime().Equal(listed.ModTime()) {
		job.run.Notef("%s is still being written, and waits for the next run", path)
		return nil // a file that is gone was renamed by its writer
	}
	file, release, err := OpenFile(path)
	if err != nil {
		return err
	}
	defer release()
	file.Name = listed.Name()
	options := ImportOptions{ReceivedAt: listed.ModTime(), Layout: listed.layout, via: "inbox"}
	return job.importAndMove(ctx, kind, file, options, func(target string) error { return os.Rename(path, target) })
}

// importAndMove imports a file and files it under done or rejected. A failure that is not the file's own leaves it for the next run.
func (job *inboxRun) importAndMove(ctx context.Context, kind ImportKind, file fetch.File, options ImportOptions, place func(target string) error) error {
	if billing.DateOf(options.ReceivedAt) > job.run.Day || options.ReceivedAt.After(job.run.Now()) {
		options.ReceivedAt = slices.MinFunc([]time.Time{job.run.At, job.run.Now()}, time.Time.Compare)
	}
	file.Name = archive.ReadableName(file.Name)
	result, err := importAny(ctx, job.run.Env, kind, file, options)
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return job.reject(kind, file.Name, refusal, place)
	}
	if err != nil {
		return err
	}
	job.imported++
	details := result.details("")
	for _, detail := range details[:min(len(details)-len(result.Alerts), mostWarnings)] {
		job.run.Notef("%s: %s", file.Name, detail)
	}
	for _, alert := range result.Alerts {
		job.run.Troublef("%s was imported, but %s", file.Name, alert)
	}
	if job.run.DryRun {
		return nil
	}
	report := ""
	if len(details) > 0 {
		report = result.String() + "\n" + strings.Join(details, "\n") + "\n"
	}
	_, err = moveToFolder(job.run.Env, kind, doneFolder, file.Name, report, place)
	return err
}

func (job *inboxRun) reject(kind ImportKind, name string, reason error, place func(string) error) (err error) {
	first, _, _ := strings.Cut(reason.Error(), "\n")
	where := "it would be rejected"
	if !job.run.DryRun {
		where, err = moveToFolder(job.run.Env, kind, rejectedFolder, name, rejectionReport(name, reason), place)
		where = "see " + where + reportSuffix
	}
	job.run.Troublef("%s; %s", first, where)
	return err
}
