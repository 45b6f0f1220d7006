// Package catalogue holds the Ukrainian of everything that the product says to a clerk or a consumer in English.
//
// A message is translated where it is shown, by its format. Rows that were stored with only their
// English go through retell, which recognises the format that wrote them.
package catalogue

import (
	"embed"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"rakhunok/internal/text/uk"
)

// Language is one that a page can be in.
type Language string

// The languages, by their codes in HTML.
const (
	Ukrainian Language = "uk"
	English   Language = "en"
)

// In each file a blank line ends an entry. An entry is one or more English formats, then their Ukrainian.
// There {2} is the second value, and {2|день|дні|днів} is the word that agrees with it.
//
//go:embed uk/*.txt
var files embed.FS

type entry struct {
	english, ukrainian string
	isPageWording      bool // pages say it with their own values, so it is never looked for in a message
	pattern
}

type book struct {
	entries  []entry // those with more words of their own first
	byFormat map[string]entry
}

// loaded spares the commands, which stay English, the reading.
var loaded = sync.OnceValue(func() book {
	b := book{byFormat: map[string]entry{}}
	names, _ := fs.Glob(files, "uk/*.txt") // the pattern is valid
	for _, name := range names {
		content, _ := files.ReadFile(name) // it is embedded
		for block := range strings.SplitSeq(strings.TrimSpace(string(content)), "\n\n") {
			lines := strings.Split(block, "\n")
			for _, english := range lines[:len(lines)-1] {
				e := entry{english, lines[len(lines)-1], strings.HasPrefix(name, "uk/desk"), patternOf(english)}
				b.entries, b.byFormat[english] = append(b.entries, e), e
			}
		}
	}
	slices.SortStableFunc(b.entries, func(a, b entry) int { return b.letters - a.letters })
	return b
})

// Say writes a page's own words. The values are put in as they are, so they may be users' text.
func (l Language) Say(format string, values ...string) string {
	e, known := loaded().byFormat[format]
	if l == English || !known {
		return patternOf(format).write(values)
	}
	return e.fill(values)
}

var place = regexp.MustCompile(`\{(\d)(?:\|([^|}]*)\|([^|}]*)\|([^|}]*))?\}`)

func (e entry) fill(values []string) string {
	return place.ReplaceAllStringFunc(e.ukrainian, func(written string) string {
		parts := place.FindStringSubmatch(written)
		index := int(parts[1][0] - '1')
		if index >= len(values) {
			return fmt.Sprintf("{%s}", parts[1])
		}
		if parts[2] == "" {
			return values[index]
		}
		count, _ := strconv.ParseInt(values[index], 10, 64) // what is no whole number takes the form for many
		return uk.Plural(count, parts[2], parts[3], parts[4])
	})
}
