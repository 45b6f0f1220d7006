package desk

import (
	_ "embed"
	"html/template"
	"net/http"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/catalogue"
	"rakhunok/notify/web"
)

// page is what every page is made of. Its texts are in the visitor's language already.
type page struct {
	Title    string
	Sections []section
}

// section shows those of its parts that are set, in this order.
type section struct {
	Title   string
	Half    bool // takes half the width of a wide screen
	Folded  bool
	Faults  []string
	Lines   []string
	Notes   []string
	Tiles   []tile
	Actions []link
	Filter  *formView
	Tasks   []task
	Table   *table
	Form    *formView
	Links   []link
}

type tile struct{ Name, Value string }

// link is not shown where its Href is empty.
type link struct {
	Text, Href string
	Current    bool
}

// task is something that needs doing, with what does it.
type task struct {
	Title      link
	Text, Cure string
	Quote      string // users' text
	Forms      []formView
	Actions    []link
}

type table struct {
	Headings []cell
	Rows     [][]cell
}

type cell struct {
	Text, Href, Note string
	Kind             cellKind
	Actions          []link
}

// cellKind is a class of the style sheet.
type cellKind string

const (
	figureCell cellKind = "sum"
	wholeCell  cellKind = "whole"
	badCell    cellKind = "bad"
)

// row is being described. Each call adds a cell, and every row of a table makes the same calls.
type row struct{ headings, cells []cell }

// tableOf returns nil for no items.
func tableOf[Item any](items []Item, describe func(*row, Item)) *table {
	if len(items) == 0 {
		return nil
	}
	t := &table{}
	for _, item := range items {
		var r row
		describe(&r, item)
		t.Headings, t.Rows = r.headings, append(t.Rows, r.cells)
	}
	return t
}

func (r *row) add(heading string, c cell) {
	head := cell{Text: heading}
	if c.Kind == figureCell {
		head.Kind = figureCell
	}
	r.headings, r.cells = append(r.headings, head), append(r.cells, c)
}

func (r *row) text(heading, text string) { r.add(heading, cell{Text: text}) }

func (r *row) whole(heading, text string) { r.add(heading, cell{Text: text, Kind: wholeCell}) }

func (r *row) figure(heading, text string) { r.add(heading, cell{Text: text, Kind: figureCell}) }

func (r *row) actions(links ...link) { r.add("", cell{Actions: links}) }

func (v *visit) contractLink(id billing.ContractID) link {
	return link{Text: v.say("Open the contract"), Href: contractAddress(id)}
}

func contractCell(id billing.ContractID) cell {
	if id == "" {
		return cell{}
	}
	return cell{Text: string(id), Href: contractAddress(id)}
}

// list is a section with a page of a table.
func (v *visit) list(title string, t *table, hasNext bool) section {
	s := section{Title: title, Table: t, Links: v.pager(hasNext)}
	if t == nil {
		s.Notes = []string{v.say("There is nothing here yet.")}
	}
	return s
}

//go:embed page.html
var pageTemplate string

var templates = map[catalogue.Language]*template.Template{
	catalogue.Ukrainian: templateIn(catalogue.Ukrainian), catalogue.English: templateIn(catalogue.English),
}

func templateIn(language catalogue.Language) *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"style": web.Style, "say": language.Say}).Parse(pageTemplate))
}

// frame is a page with what stands around it.
type frame struct {
	page
	Language                 catalogue.Language
	Supplier, Person, Logout string
	Menu                     []link
	OtherLanguage            link
}

func (v *visit) show(status int, p page) error {
	f := frame{page: p, Language: v.language, Person: v.person.Name, Logout: address("logout", nil), OtherLanguage: v.otherLanguage()}
	if f.Person != "" {
		f.Supplier, f.Menu = v.Env.Settings.Supplier.Name, v.menu()
	}
	return web.Render(v.response, status, templates[v.language], "page", f)
}

func (v *visit) showPage(title string, sections ...section) error {
	return v.show(http.StatusOK, page{title, sections})
}

func (v *visit) menu() []link {
	menu := []link{
		{Text: v.say("Today")}, {Text: v.say("Month"), Href: "month"}, {Text: v.say("Files"), Href: "files"}, {Text: v.say("Contracts"), Href: "contracts"},
		{Text: v.say("Documents"), Href: "documents"}, {Text: v.say("Payments"), Href: "payments"}, {Text: v.say("Tariffs"), Href: "rates"},
		{Text: v.say("Books"), Href: "books"}, {Text: v.say("Journal"), Href: "journal"},
	}
	for i, item := range menu {
		menu[i].Href, menu[i].Current = Path+item.Href, strings.TrimPrefix(v.request.URL.Path, Path) == item.Href
	}
	return menu
}

func (v *visit) otherLanguage() link {
	other, name := catalogue.English, "english"
	if !v.isUkrainian() {
		other, name = catalogue.Ukrainian, "українська"
	}
	here := *v.request.URL
	if v.request.Method != http.MethodGet {
		here.Path, here.RawQuery = Path, ""
	}
	query := here.Query()
	query.Set("lang", string(other))
	here.RawQuery = query.Encode()
	return link{Text: term(v.wording, name), Href: here.RequestURI()}
}
