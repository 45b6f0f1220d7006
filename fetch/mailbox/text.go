package mailbox

import (
	"bytes"
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"rakhunok/internal/text/legible"
)

var (
	// A block without its end mark is taken too, so that the reader can refuse it.
	maketBlock = regexp.MustCompile(`(?s)\(\(//.*?(=\)\)|\z)`)
	quotedLine = regexp.MustCompile(`(?m)^[ \t]*>.*$`)
	// earlierMessage starts what a reply repeats without marking each line.
	earlierMessage = regexp.MustCompile(`(?mi)^[ \t]*(-{3,} ?(original|вихідне|исходное)|(from|від|от):)`)
)

// maket returns the blocks of a макет from among greetings and signatures. What a reply quotes is old, and is left out.
func (b body) maket(reply bool) string {
	blocksOf := func(text string) string {
		text = quotedLine.ReplaceAllString(legible.Text(text), "")
		if start := earlierMessage.FindStringIndex(text); reply && start != nil {
			text = text[:start[0]]
		}
		return strings.Join(maketBlock.FindAllString(text, -1), "\n")
	}
	return cmp.Or(blocksOf(string(b.plain)), blocksOf(textOfPage(b.html)))
}

// textOfPage keeps a page's lines, and leaves out its quotations.
func textOfPage(page []byte) string {
	var text strings.Builder
	quotations := 0
	for tokens := html.NewTokenizer(bytes.NewReader(page)); tokens.Next() != html.ErrorToken; {
		switch token := tokens.Token(); {
		case token.Type == html.TextToken:
			if quotations == 0 {
				text.WriteString(token.Data)
			}
		case token.Data == "blockquote" && token.Type == html.StartTagToken:
			quotations++
		case token.Data == "blockquote":
			quotations = max(quotations-1, 0)
		case slices.Contains([]string{"br", "p", "div", "tr"}, token.Data):
			text.WriteByte('\n')
		}
	}
	return text.String()
}
