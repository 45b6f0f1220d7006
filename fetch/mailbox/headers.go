package mailbox

import (
	"cmp"
	"errors"
	"io"
	"mime"
	netmail "net/mail"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/emersion/go-message"
	"golang.org/x/text/encoding/htmlindex"

	"rakhunok/internal/text/legible"
)

var wordDecoder = &mime.WordDecoder{CharsetReader: func(charset string, input io.Reader) (io.Reader, error) {
	if encoding, err := htmlindex.Get(charset); err == nil {
		return encoding.NewDecoder().Reader(input), nil
	}
	return input, nil // only a name is at stake
}}

func decodeWords(text string) string {
	if decoded, err := wordDecoder.DecodeHeader(text); err == nil {
		text = decoded
	}
	return legible.Text(text)
}

// looseSender is one address after a name that breaks the rules, such as one with a comma and no quotes.
var looseSender = regexp.MustCompile(`^[^<>@]*(<[^<>]+>)\s*$`)

func senderOf(header message.Header) (string, error) {
	text := legible.Text(header.Get("From"))
	if found := looseSender.FindStringSubmatch(text); found != nil {
		text = found[1]
	}
	from, err := (&netmail.AddressParser{WordDecoder: wordDecoder}).ParseList(text)
	if err != nil || len(from) != 1 || len(header.Values("From")) != 1 {
		return "", errors.New("it does not name exactly one sender")
	}
	return strings.ToLower(from[0].Address), nil
}

var dmarcResult = regexp.MustCompile(`(?:^|;)\s*dmarc\s*=\s*(\w+)`)

// failsDMARC goes by the topmost verdict, which is the receiving server's own (RFC 8601). Those below are of earlier hops, or made up.
func failsDMARC(headers []string) bool {
	for _, header := range headers {
		header = strings.ToLower(header)
		bare, wellFormed := withoutComments(header)
		verdicts := dmarcResult.FindAllStringSubmatch(bare, -1)
		if !wellFormed && strings.Contains(header, "dmarc=fail") || slices.ContainsFunc(verdicts, func(v []string) bool { return v[1] == "fail" }) {
			return true
		}
		if verdicts != nil {
			return false
		}
	}
	return false
}

// withoutComments drops what stands in brackets or quotes, and reports whether all of them were closed.
func withoutComments(header string) (string, bool) {
	var bare strings.Builder
	depth, quoted, escaped := 0, false, false
	for _, letter := range header {
		switch {
		case escaped || letter == '\\':
			escaped = !escaped
		case letter == '"' && depth == 0:
			quoted = !quoted
		case quoted:
		case letter == '(':
			depth++
		case letter == ')' && depth > 0:
			depth--
		case depth == 0:
			bare.WriteRune(letter)
		}
	}
	return bare.String(), depth == 0 && !quoted
}

var replySubject = regexp.MustCompile(`(?i)^\s*(re|відп|отв|ответ)\s*(\[\d+\])?:`)

func isReply(header message.Header) bool {
	return replySubject.MatchString(decodeWords(header.Get("Subject")))
}

// firstWord returns a header's value without its parameters.
func firstWord(value string) string {
	word, _, _ := strings.Cut(value, ";")
	return strings.ToLower(strings.TrimSpace(word))
}

func nameOf(header message.Header) string {
	return decodeWords(cmp.Or(parameter(header.Get("Content-Disposition"), "filename"), parameter(header.Get("Content-Type"), "name")))
}

var looseParameter = regexp.MustCompile(`;\s*([\w-]+)(?:\*\d+)?(\*?)\s*=\s*(?:"([^"]*)"|([^;]*))`)

// parameter also reads what the standard library refuses: a value without its quotes, or in a character set other than UTF-8.
func parameter(header, key string) string {
	if _, parameters, _ := mime.ParseMediaType(header); parameters[key] != "" && !strings.Contains(header, "*") {
		return parameters[key]
	}
	var plain, escaped string // a header may give both
	for _, found := range looseParameter.FindAllStringSubmatch(legible.Text(header), -1) {
		switch piece := strings.TrimSpace(found[3] + found[4]); {
		case !strings.EqualFold(found[1], key):
		case found[2] != "":
			escaped += piece[strings.LastIndex(piece, "'")+1:]
		case escaped != "" && strings.Contains(found[0], "*"):
			escaped += url.PathEscape(piece)
		default:
			plain += piece
		}
	}
	unescaped, _ := url.PathUnescape(escaped)
	return cmp.Or(unescaped, plain, escaped)
}
