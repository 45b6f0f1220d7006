package catalogue

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// toldToClerks are the places whose messages can reach the desk or the consumer's page.
var toldToClerks = []string{"billing/", "fetch/", "internal/rules/books/", "internal/rules/revision/", "internal/rules/vat/", "jobs/internal/"}

// toldToOperators are within those, but speak of servers, settings and offer files, which only the operator can mend.
var toldToOperators = []string{
	"billing/document_verify.go", "billing/internal/formula/", "billing/offer_labels.go", "billing/offer_names.go", "billing/offer_parse.go", "billing/offer_prices.go",
	"billing/offer_sanctions.go", "billing/yamlnode/",
	"fetch/dial.go", "fetch/internal/web/", "fetch/mailbox/", "fetch/nbu/", "fetch/oree/", "fetch/sftpdir/",
	"internal/rules/vat/check.go", "internal/rules/vat/settings.go",
	"jobs/internal/intake/inbox", "jobs/internal/overview/alerts", "jobs/internal/overview/check.go", "jobs/internal/overview/verify",
	"jobs/internal/pool/", "jobs/internal/staff/", "jobs/internal/sources/check.go", "jobs/internal/tax/verify.go", "jobs/internal/work/database.go", "jobs/internal/worktest/",
}

// neverShown read like messages, and are keys in the database or lines of config.yaml.
var neverShown = []string{
	"%s months", "export %s", "status %s %s", "%s again", "%s revised by %s", "%s apart %s", "surplus %s",
	"%s beyond", "by earlier rules %s", "past receipts", "not ours %s %s %s %s", "[%s for %s] %s", "notices scanned", "%s again %s", "vchasno followed",
	"dispute settled %s %s", "vat drafted through", "%s    kind: %s", "<column 1, column 2 and so on>",
	"%s    first_row: <the first row of data, as the file has no header>", "%s    # Give these a name above, or ignore them:",
	"%s    unit: <kwh or mwh>", "%s      <the EIC of column %d>: %q", "%s    unit: <hryvnias or kopecks>",
}

func isToldToClerks(file string) bool {
	within := func(place string) bool { return strings.HasPrefix(file, place) }
	return slices.ContainsFunc(toldToClerks, within) && !slices.ContainsFunc(toldToOperators, within)
}

// said is a text in the source. It needs a translation if it is a message; other texts may have one.
type said struct {
	file, text string
	isMessage  bool
}

var (
	twoWords     = regexp.MustCompile(`(^|[ (])[A-Za-z][a-z]+[,:;]? [a-z%0-9]|%[a-z][,:;)]? [a-z]{2}`)
	label        = regexp.MustCompile(`^(%s, )?([A-Z][a-z]|(VAT|EIC)[, ]|UAH|class )`)
	deskWording  = regexp.MustCompile(`\bsay ("(?:[^"\\]|\\.)*")`)
	startsWithUk = regexp.MustCompile(`^[^A-Za-z]*(%[a-z][^A-Za-z]*)*\p{Cyrillic}`)
)

// textsInSource returns the texts of the product's Go files and page templates.
func textsInSource(t *testing.T) (all []said) {
	t.Helper()
	root := os.DirFS("../../..")
	for _, folder := range []string{"billing", "configs", "fetch", "internal", "jobs", "notify", "sql"} {
		err := fs.WalkDir(root, folder, func(file string, _ fs.DirEntry, err error) error {
			if extension := path.Ext(file); err != nil || extension != ".go" && extension != ".html" || strings.HasSuffix(file, "_test.go") {
				return err
			}
			content, err := fs.ReadFile(root, file)
			if path.Ext(file) == ".html" {
				all = append(all, textsInTemplate(file, string(content))...)
			} else {
				all = append(all, textsInGo(t, file, content)...)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return all
}

func textsInTemplate(file, content string) (all []said) {
	for _, match := range deskWording.FindAllStringSubmatch(content, -1) {
		text, _ := strconv.Unquote(match[1])
		all = append(all, said{file, text, true})
	}
	return all
}

func textsInGo(t *testing.T, file string, content []byte) (all []said) {
	t.Helper()
	tree, err := parser.ParseFile(token.NewFileSet(), file, content, 0)
	if err != nil {
		t.Fatal(err)
	}
	inSum := map[ast.Node]bool{}
	ast.Inspect(tree, func(node ast.Node) bool {
		if sum, ok := node.(*ast.BinaryExpr); ok && sum.Op == token.ADD {
			inSum[sum.X], inSum[sum.Y] = true, true
		}
		if call, ok := node.(*ast.CallExpr); ok && takesNoMessage(call) {
			return false
		}
		if field, ok := node.(*ast.Field); ok && field.Tag != nil {
			return false
		}
		text, hasText := formatOf(node)
		for line := range strings.SplitSeq(text, "\n") {
			if line = asWhole(line); hasText && line != "" && !inSum[node] {
				all = append(all, said{file, line, isToldToClerks(file) && isMessage(file, line)})
			}
		}
		return true
	})
	return all
}

func isMessage(file, text string) bool {
	isLabel := strings.HasPrefix(file, "jobs/internal/desk/") && label.MatchString(text)
	return isLabel || twoWords.MatchString(text) && !startsWithUk.MatchString(text)
}

// takesNoMessage knows the calls whose texts are patterns, headers, or words to look for in a file.
func takesNoMessage(call *ast.CallExpr) bool {
	name := ""
	switch function := call.Fun.(type) {
	case *ast.SelectorExpr:
		if receiver, ok := function.X.(*ast.SelectorExpr); ok && receiver.Sel.Name == "log" {
			return true
		}
		name = function.Sel.Name
	case *ast.Ident:
		name = function.Name
	}
	return slices.Contains([]string{"MustCompile", "HasPart", "IsOneOf", "Contains", "HasPrefix", "HasSuffix", "Set", "Get", "Format", "panic"}, name)
}

// formatOf reads a literal, or a sum of literals and values as the format that would write it.
func formatOf(node ast.Node) (format string, hasText bool) {
	switch node := node.(type) {
	case *ast.BasicLit:
		if text, err := strconv.Unquote(node.Value); err == nil && node.Kind == token.STRING {
			return text, true
		}
	case *ast.BinaryExpr:
		left, inLeft := formatOf(node.X)
		right, inRight := formatOf(node.Y)
		if node.Op == token.ADD && (inLeft || inRight) {
			return left + right, true
		}
	}
	return "%s", false
}

// asWhole makes a message of a piece that the source adds to other text.
func asWhole(piece string) string {
	piece = strings.TrimSuffix(strings.TrimPrefix(piece, "; "), "; ")
	if strings.HasPrefix(piece, " ") || strings.HasPrefix(piece, ",") || strings.HasPrefix(piece, ":") {
		piece = "%s" + piece
	}
	if strings.HasSuffix(piece, " ") {
		piece += "%s"
	}
	return piece
}

func TestEveryMessageIsTranslated(t *testing.T) {
	reported := map[string]bool{}
	for _, s := range textsInSource(t) {
		_, isKnown := loaded().byFormat[s.text]
		_, isCounted := loaded().byFormat["%d "+s.text]
		if s.isMessage && !isKnown && !isCounted && !reported[s.text] && !slices.Contains(neverShown, s.text) {
			reported[s.text] = true
			t.Errorf("uk/ lacks, from %s:\t%s", s.file, s.text)
		}
	}
}

// A message that has been reworded keeps its old entry in uk/former.txt, for what is stored in the old words.
func TestNoEntryIsUnused(t *testing.T) {
	inSource := map[string]bool{}
	for _, s := range textsInSource(t) {
		inSource[s.text] = true
	}
	var unchecked []byte
	for _, name := range []string{"uk/former.txt", "uk/terms.txt", "uk/counts.txt"} {
		content, _ := files.ReadFile(name)
		unchecked = slices.Concat(unchecked, []byte("\n"), content)
	}
	for _, e := range loaded().entries {
		if !inSource[e.english] && !strings.Contains(string(unchecked), "\n"+e.english+"\n") {
			t.Errorf("nothing says %q", e.english)
		}
	}
}
