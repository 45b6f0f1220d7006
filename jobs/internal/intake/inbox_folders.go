package intake

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
)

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

// layoutsOf lists a kind's layouts, each of which has an inbox folder of its name.
func layoutsOf(env *work.Env, kind ImportKind) []string {
	var names []string
	for name, described := range env.Settings.Layouts {
		if described.Kind == string(kind) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// StrayFiles names the files that lie where the inbox takes none from, each with its cure.
func StrayFiles(env *work.Env) []message.Text {
	const mostNamed = 10
	cure := message.New("move it into the folder of its kind, such as inbox/meters/")
	var strays []message.Text
	look := func(folder string) {
		files, _ := filesIn(filepath.Join(env.Dir, folder)) // a folder that cannot be read is the inbox job's to report
		for _, file := range files[:min(len(files), mostNamed)] {
			strays = append(strays, message.New("%s is not imported; %s", filepath.Join(archive.ReadableName(folder), archive.ReadableName(file.Name())), cure))
		}
	}
	look("inbox")
	folders, _ := os.ReadDir(filepath.Join(env.Dir, "inbox"))
	for _, folder := range folders {
		if kind := ImportKind(folder.Name()); folder.IsDir() && !unfinished(folder.Name()) && kind != mailFiles && !slices.Contains(ImportKinds(), kind) {
			look(filepath.Join("inbox", folder.Name()))
		}
	}
	return strays
}
