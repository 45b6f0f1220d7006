package catalogue

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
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
var toldToClerks = []string{"billing/", "fetch/", "internal/rules/addenda/", "internal/rules/books/", "internal/rules/collection/", "internal/rules/revision/", "internal/rules/vat/", "jobs/internal/"}

// toldToOperators are within those, but speak of servers, settings and offer files, which only the operator can mend.
var toldToOperators = []string{
	"billing/document_verify.go", "billing/internal/formula/", "billing/offer_labels.go", "billing/offer_names.go", "billing/offer_parse.go", "billing/offer_prices.go",
	"billing/offer_sanctions.go", "billing/yamlnode/",
	"fetch/dial.go", "fetch/internal/web/", "fetch/mailbox/", "fetch/nbu/", "fetch/oree/", "fetch/sftpdir/",
	"internal/rules/vat/check.go", "internal/rules/vat/settings.go",
	"jobs/internal/intake/inbox", "jobs/internal/overview/alerts", "jobs/internal/overview/check.go", "jobs/internal/overview/verify",
	"jobs/internal/api/", "jobs/internal/feed/", "jobs/internal/pool/", "jobs/internal/staff/", "jobs/internal/sources/check.go", "jobs/internal/tax/verify.go", "jobs/internal/work/database.go", "jobs/internal/worktest/",
}

// These two name the declarations there whose texts are no messages, as "package.Name".
var (
	// inEnglishOnly write what only commands and alerts show, such as a document's workings, or keys in the database.
	inEnglishOnly = strings.Fields(`billing.ProlongedBy billing.Months billing.KeptOffer billing.PlanExtra billing.priceOrder billing.instalmentLines billing.describeInstalment
		billing.Agreements billing.dueIfReceived billing.Entered billing.scalar billing.builtIn billing.average billing.expectedLines billing.dueAsGiven billing.statedPrice billing.InvoiceOneOff billing.nameSpanVolume
		billing.previousPrice billing.rate billing.weighRates billing.document
		table.layoutSettings revision.replacedReason vat.statusKey vat.againMark vat.describe vat.apartMark vat.upgradeMark
		closing.costsIn closing.holdAgainst closing.replacing closing.DismissalMark
		delivery.envelope delivery.lastScanMark delivery.CopyMark delivery.Check delivery.carry delivery.watchedClosely
		intake.Details intake.details intake.bookOf overview.DescribeKnown receivables.RecordPastReceipts sources.settledMark sources.SettleDisputes tax.dayMark work.SFTPSource work.refusedEditMark`)
	// storedWords have texts that are stored or compared as they are. They need an entry all the same.
	storedWords = strings.Fields(`billing.describeCorrections billing.checkCostsWithoutEnergy billing.guardExport billing.VolumeFigure billing.guardDeclaration companies.companyFigure
		billing.entryKinds billing.rateKinds payments.outgoing delivery.record intake.importKinds`)
)

// neverShown stand among messages and read like them, but are keys in the database or lines of config.yaml.
var neverShown = []string{
	"reading %s %s %s after %s", "service %s", "%s cancelled", "reconciliation %s",
	"%s revised by %s", "%s beyond", "export %s", "limit %s %s %s %d", "the page of contract %s", "the desk", "import %d was undone",
	"%s    kind: %s", "<column 1, column 2 and so on>", "%s    first_row: <the first row of data, as the file has no header>",
	"%s    # Give these a name above, or ignore them:", "%s      <the EIC of column %d>: %q",
}

func isToldToClerks(file string) bool {
	within := func(place string) bool { return strings.HasPrefix(file, place) }
	return slices.ContainsFunc(toldToClerks, within) && !slices.ContainsFunc(toldToOperators, within)
}

// said is a text in the source. It needs a translation if it is a message; other texts may have one.
type said struct {
	file, text string
	isMessage  bool
	isBare     bool // it loses its format, and so cannot be translated
	place      string
}

var (
	twoWords     = regexp.MustCompile(`(^|[ (])[A-Za-z][a-z]+[,:;]? [a-z%0-9]|%[a-z][,:;)]? [a-z]{2}`)
	ownWord      = regexp.MustCompile(`[A-Za-z]{2}`)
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
		all = append(all, said{file: file, text: text, isMessage: true})
	}
	return all
}

func textsInGo(t *testing.T, file string, content []byte) (all []said) {
	t.Helper()
	tree, err := parser.ParseFile(token.NewFileSet(), file, content, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, declaration := range tree.Decls {
		name := tree.Name.Name + "." + nameOf(declaration)
		for _, s := range textsInDeclaration(file, declaration) {
			if s.isBare && slices.Contains(inEnglishOnly, name) {
				continue
			}
			s.place = name
			s.isBare = s.isBare && !slices.Contains(storedWords, name) && !strings.HasPrefix(file, "jobs/internal/desk/") // pages say their own words
			all = append(all, s)
		}
	}
	return all
}

// nameOf names a group of constants or variables by its first.
func nameOf(declaration ast.Decl) (name string) {
	if function, ok := declaration.(*ast.FuncDecl); ok {
		return function.Name.Name
	}
	ast.Inspect(declaration, func(node ast.Node) bool {
		if value, ok := node.(*ast.ValueSpec); ok && name == "" {
			name = value.Names[0].Name
		}
		return name == ""
	})
	return name
}

func textsInDeclaration(file string, declaration ast.Decl) (all []said) {
	inSum, isFormat := map[ast.Node]bool{}, map[ast.Node]bool{}
	ast.Inspect(declaration, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BinaryExpr:
			inSum[node.X], inSum[node.Y] = node.Op == token.ADD, node.Op == token.ADD
		case *ast.CallExpr:
			if takesNoMessage(node) {
				return false
			}
			for _, argument := range node.Args[:min(2, len(node.Args))] {
				isFormat[argument] = keepsFormat(node)
			}
		case *ast.CompositeLit: // a report has its own Ukrainian, and an alert none
			return node.Type == nil || !slices.Contains([]string{"tabular.Words", "[]tabular.Words", "alert"}, types.ExprString(node.Type))
		case *ast.Field:
			return node.Tag == nil
		}
		if text, hasText := formatOf(node); hasText && text != "" && !inSum[node] {
			isProse := ownWord.MatchString(verb.ReplaceAllString(text, ""))
			if !isFormat[node] {
				text = asWhole(text)
				isProse = isMessage(file, text) && !slices.Contains(neverShown, text)
			}
			all = append(all, said{file: file, text: text, isMessage: isProse && isToldToClerks(file), isBare: !isFormat[node]})
		}
		return true
	})
	return all
}

func isMessage(file, text string) bool {
	isLabel := strings.HasPrefix(file, "jobs/internal/desk/") && label.MatchString(text)
	return isLabel || twoWords.MatchString(text) && !startsWithUk.MatchString(text)
}

var formatKeeper = regexp.MustCompile(`^message\.(New|Errorf|Command|Count|Join|Terms?)$|(^|\.)(holdf|[Rr]efusef|[Ww]arnf|[Ff]ailf|FailHeaderf|FailRowf|Doubtf|Alertf|WrongCallf|Notef|Didf|Troublef|waiting|needsPerson)$`)

func keepsFormat(call *ast.CallExpr) bool {
	return formatKeeper.MatchString(types.ExprString(call.Fun))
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
	return slices.Contains([]string{"MustCompile", "HasPart", "IsOneOf", "Contains", "HasPrefix", "HasSuffix", "Set", "Get", "Format", "panic", "alertedDaily"}, name)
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
		_, isSeparator := loaded().byFormat["%s"+s.text+"%s"]
		if s.isMessage && !isKnown && !isCounted && !isSeparator && !reported[s.text] {
			reported[s.text] = true
			t.Errorf("uk/ lacks, from %s:\t%s", s.file, s.text)
		}
	}
}

// A message that has been reworded keeps its old entry in uk/former.txt, for what is stored in the old words.
func TestNoEntryIsUnused(t *testing.T) {
	inSource := map[string]bool{}
	for _, s := range textsInSource(t) {
		inSource[s.text], inSource["%s"+s.text+"%s"] = true, true
	}
	var unchecked []byte
	for _, name := range []string{"uk/former.txt", "uk/terms.txt", "uk/counts.txt"} {
		content, _ := files.ReadFile(name)
		unchecked = slices.Concat(unchecked, []byte("\n"), content)
	}
	for _, e := range loaded().entries {
		if !inSource[e.english] && !strings.Contains(string(unchecked), "\n"+e.english+"\n") {
			t.Errorf("nothing says %q; if it may have been stored, move its entry to uk/former.txt", e.english)
		}
	}
}

func TestNoMessageIsABareString(t *testing.T) {
	for _, s := range textsInSource(t) {
		if s.isMessage && s.isBare {
			t.Errorf("%s: make a message.Text of %q, or it stays English", s.place, s.text)
		}
	}
}
