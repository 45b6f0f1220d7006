// Package manual_test checks the manual as a whole.
package manual_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
)

var (
	project  = os.DirFS("../../..")
	fenced   = regexp.MustCompile("(?s)```.*?```")
	link     = regexp.MustCompile(`(?:\]\(|src=")([^)"\s]+)`)
	heading  = regexp.MustCompile(`(?m)^#+ (.+)$`)
	unlinked = regexp.MustCompile(`[^\pL\pN _-]`)
	citation = regexp.MustCompile(`docs/[\w/.-]+\.md`)
)

func proseOf(t *testing.T, page string) string {
	return fenced.ReplaceAllString(string(Must(fs.ReadFile(project, page))(t)), "")
}

// anchorsOf names a page's headings as GitHub does.
func anchorsOf(t *testing.T, page string) (anchors []string) {
	for _, match := range heading.FindAllStringSubmatch(proseOf(t, page), -1) {
		anchors = append(anchors, strings.ReplaceAll(unlinked.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return anchors
}

func filesOf(t *testing.T, folder string) (files []string) {
	NoError(t, fs.WalkDir(project, folder, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, name)
		}
		return err
	}))
	return files
}

func TestEveryLinkLeadsSomewhereAndEveryPageIsLinkedTo(t *testing.T) {
	pages := slices.DeleteFunc(append(filesOf(t, "docs"), "README.md"), func(name string) bool { return path.Ext(name) != ".md" })
	reached := map[string]bool{"README.md": true}
	for _, page := range pages {
		for _, match := range link.FindAllStringSubmatch(proseOf(t, page), -1) {
			file, anchor, _ := strings.Cut(match[1], "#")
			target := page
			if file != "" {
				target = path.Join(path.Dir(page), file)
				reached[target] = true
			}
			switch _, err := fs.Stat(project, target); {
			case strings.Contains(file, "://"):
			case err != nil:
				t.Errorf("%s links to %s, and there is no such file", page, match[1])
			case anchor != "" && !slices.Contains(anchorsOf(t, target), anchor):
				t.Errorf("%s links to %s, and there is no such heading", page, match[1])
			}
		}
	}
	Equal(t, "pages that nothing links to", slices.DeleteFunc(pages, func(page string) bool { return reached[page] }), "[]")
}

func TestShippedFilesCiteOnlyPagesThatAreThere(t *testing.T) {
	for _, file := range slices.Concat(filesOf(t, "configs"), filesOf(t, "packaging")) {
		for _, page := range citation.FindAllString(string(Must(fs.ReadFile(project, file))(t)), -1) {
			if _, err := fs.Stat(project, page); err != nil {
				t.Errorf("%s cites %s, and there is no such page", file, page)
			}
		}
	}
}
