package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
)

const (
	// quietTime is how long a file must stay unchanged before it counts as whole.
	quietTime = 2 * time.Second

	doneFolder     = "done"
	rejectedFolder = "rejected"
	reportSuffix   = ".report.txt"
)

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
	var failures []error
	for _, kind := range ImportKinds() {
		failures = append(failures, job.emptyFolder(ctx, kind))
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
		r.Didf("%s imported", work.Count(job.imported, "file"))
	}
	return errors.Join(failures...)
}

// inboxRun is the state of one inbox run.
type inboxRun struct {
	run      *work.Run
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

// emptyFolder takes files in the order of their arrival, so that a revision follows what it revises.
func (job *inboxRun) emptyFolder(ctx context.Context, kind ImportKind) error {
	entries, err := os.ReadDir(inboxFolder(job.run.Env, kind))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	var files []fs.FileInfo
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && !unfinished(info.Name()) {
			files = append(files, info)
		}
	}
	slices.SortStableFunc(files, func(a, b fs.FileInfo) int { return a.ModTime().Compare(b.ModTime()) })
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

func (job *inboxRun) importLocal(ctx context.Context, kind ImportKind, listed fs.FileInfo) error {
	path := inboxFolder(job.run.Env, kind, listed.Name())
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
	return job.importAndMove(ctx, kind, file, ImportOptions{ReceivedAt: listed.ModTime()}, func(target string) error { return os.Rename(path, target) })
}

// importAndMove imports a file and files it under done or rejected. A failure that is not the file's own leaves it for the next run.
func (job *inboxRun) importAndMove(ctx context.Context, kind ImportKind, file fetch.File, options ImportOptions, place func(target string) error) error {
	if billing.DateOf(options.ReceivedAt) > job.run.Day || options.ReceivedAt.After(job.run.Now()) {
		options.ReceivedAt = slices.MinFunc([]time.Time{job.run.At, job.run.Now()}, time.Time.Compare)
	}
	result, err := importAny(ctx, job.run.Env, kind, file, options)
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return job.reject(kind, file.Name, refusal, place)
	}
	if err != nil {
		return err
	}
	job.imported++
	details := result.Details()
	for _, detail := range details[:min(len(details), mostWarnings)] {
		job.run.Notef("%s: %s", file.Name, strings.TrimPrefix(detail, "note: "))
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

func rejectionReport(name string, reason error) string {
	return fmt.Sprintf("Nothing from %s was stored.\n\n%s\n\nCorrect the file and put it into its inbox folder again. Then remove it and this report from here.\n", name, reason)
}

// moveToFolder puts a file, and a report when there is one, under a name that no earlier file has.
func moveToFolder(env *work.Env, kind ImportKind, folder, name, report string, place func(target string) error) (string, error) {
	const longestStem = 80
	if err := os.MkdirAll(inboxFolder(env, kind, folder), 0o750); err != nil {
		return "", err
	}
	stem, extension := []rune(papers.SafeName(strings.TrimSuffix(name, filepath.Ext(name)))), []rune(papers.SafeName(strings.TrimPrefix(filepath.Ext(name), ".")))
	for copyNumber := 1; ; copyNumber++ {
		base := cmp.Or(string(stem[:min(len(stem), longestStem)]), "file")
		if copyNumber > 1 {
			base += fmt.Sprintf(".%d", copyNumber)
		}
		target := inboxFolder(env, kind, folder, strings.TrimSuffix(base+"."+string(extension[:min(len(extension), 10)]), "."))
		claim, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o640)
		if errors.Is(err, fs.ErrExist) {
			continue
		}
		if err == nil {
			err = claim.Close()
		}
		if err == nil && report != "" {
			err = os.WriteFile(target+reportSuffix, []byte(report), 0o640)
		}
		if err != nil {
			return "", err
		}
		return target, place(target)
	}
}

// copyOf places a file that came from elsewhere.
func copyOf(file fetch.File) func(string) error {
	return func(target string) error {
		out, err := os.Create(target)
		if err != nil {
			return err
		}
		_, err = io.Copy(out, file.Open())
		return errors.Join(err, out.Close())
	}
}

// RejectedFiles lists the reports that still lie in the rejected folders.
func RejectedFiles(env *work.Env) []string {
	reports, _ := fs.Glob(os.DirFS(env.Dir), "inbox/*/"+rejectedFolder+"/*"+reportSuffix) // the pattern is valid
	return reports
}
