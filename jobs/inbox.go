package jobs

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

// inbox imports what has come into the inbox's folders, by SFTP and by email. One source's failure does not stop the others.
func (r *run) inbox(ctx context.Context) error {
	lock, err := r.store.TryLock(ctx, "inbox")
	if lock == nil {
		if err == nil {
			r.notef("another process is emptying the inbox")
		}
		return err
	}
	defer lock.Release()
	t := &taker{run: r}
	var failures []error
	for _, kind := range ImportKinds() {
		failures = append(failures, t.emptyFolder(ctx, kind))
	}
	for _, dso := range slices.Sorted(maps.Keys(r.settings.Operators)) {
		if r.settings.Operators[dso].SFTP != nil {
			failures = append(failures, t.pull(ctx, sftpSource(dso), func() error { return t.pullFolder(ctx, dso) }))
		}
	}
	if r.settings.Mailbox != nil {
		failures = append(failures, t.pull(ctx, mailboxSource, func() error { return t.pullMail(ctx) }))
	}
	if t.imported > 0 {
		r.didf("%s imported", Count(t.imported, "file"))
	}
	return errors.Join(failures...)
}

// taker is the state of one inbox run.
type taker struct {
	*run
	imported int
}

func (t *taker) pull(ctx context.Context, source string, pull func() error) error {
	if err := t.recordContact(ctx, source, pull()); err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	return nil
}

func (s *Service) inboxFolder(kind ImportKind, parts ...string) string {
	return filepath.Join(append([]string{s.options.Dir, "inbox", string(kind)}, parts...)...)
}

// emptyFolder takes files in the order of their arrival, so that a revision follows what it revises.
func (t *taker) emptyFolder(ctx context.Context, kind ImportKind) error {
	entries, err := os.ReadDir(t.inboxFolder(kind))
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
		failures = append(failures, t.takeLocal(ctx, kind, info))
	}
	return errors.Join(failures...)
}

func (t *taker) takeLocal(ctx context.Context, kind ImportKind, listed fs.FileInfo) error {
	path := t.inboxFolder(kind, listed.Name())
	if now, err := os.Stat(path); err != nil || now.Size() != listed.Size() || !now.ModTime().Equal(listed.ModTime()) {
		t.notef("%s is still being written, and waits for the next run", path)
		return nil // a file that is gone was renamed by its writer
	}
	file, release, err := openFile(path)
	if err != nil {
		return err
	}
	defer release()
	file.Name = listed.Name()
	return t.take(ctx, kind, file, ImportOptions{ReceivedAt: listed.ModTime()}, func(target string) error { return os.Rename(path, target) })
}

// take imports a file and files it under done or rejected. A failure that is not the file's own leaves it for the next run.
func (t *taker) take(ctx context.Context, kind ImportKind, file fetch.File, options ImportOptions, place func(target string) error) error {
	if billing.DateOf(options.ReceivedAt) > t.day || options.ReceivedAt.After(t.options.Now()) {
		options.ReceivedAt = slices.MinFunc([]time.Time{t.at, t.options.Now()}, time.Time.Compare)
	}
	result, err := t.importInto(ctx, t.store, kind, file, options)
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return t.reject(kind, file.Name, refusal, place)
	}
	if err != nil {
		return err
	}
	t.imported++
	details := result.Details()
	for _, detail := range details[:min(len(details), mostWarnings)] {
		t.notef("%s: %s", file.Name, strings.TrimPrefix(detail, "note: "))
	}
	if t.DryRun {
		return nil
	}
	report := ""
	if len(details) > 0 {
		report = result.String() + "\n" + strings.Join(details, "\n") + "\n"
	}
	_, err = t.shelve(kind, doneFolder, file.Name, report, place)
	return err
}

func (t *taker) reject(kind ImportKind, name string, reason error, place func(string) error) (err error) {
	first, _, _ := strings.Cut(reason.Error(), "\n")
	where := "it would be rejected"
	if !t.DryRun {
		where, err = t.shelve(kind, rejectedFolder, name, rejectionReport(name, reason), place)
		where = "see " + where + reportSuffix
	}
	t.troublef("%s; %s", first, where)
	return err
}

func rejectionReport(name string, reason error) string {
	return fmt.Sprintf("Nothing from %s was stored.\n\n%s\n\nCorrect the file and put it into its inbox folder again. Then remove it and this report from here.\n", name, reason)
}

// shelve puts a file, and a report when there is one, under a name that no earlier file has.
func (s *Service) shelve(kind ImportKind, folder, name, report string, place func(target string) error) (string, error) {
	const longestStem = 80
	if err := os.MkdirAll(s.inboxFolder(kind, folder), 0o750); err != nil {
		return "", err
	}
	stem, extension := []rune(papers.SafeName(strings.TrimSuffix(name, filepath.Ext(name)))), []rune(papers.SafeName(strings.TrimPrefix(filepath.Ext(name), ".")))
	for copyNumber := 1; ; copyNumber++ {
		base := cmp.Or(string(stem[:min(len(stem), longestStem)]), "file")
		if copyNumber > 1 {
			base += fmt.Sprintf(".%d", copyNumber)
		}
		target := s.inboxFolder(kind, folder, strings.TrimSuffix(base+"."+string(extension[:min(len(extension), 10)]), "."))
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

// rejectedFiles lists the reports that still lie in the rejected folders.
func (s *Service) rejectedFiles() []string {
	reports, _ := fs.Glob(os.DirFS(s.options.Dir), "inbox/*/"+rejectedFolder+"/*"+reportSuffix) // the pattern is valid
	return reports
}
