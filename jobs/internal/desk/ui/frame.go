package ui

import (
	"embed"
	"html/template"
	"net/http"
	"strings"

	"rakhunok/internal/text/catalogue"
	"rakhunok/notify/web"
)

//go:embed *.html
var templateFiles embed.FS

var templates = map[catalogue.Language]*template.Template{
	catalogue.Ukrainian: templateIn(catalogue.Ukrainian), catalogue.English: templateIn(catalogue.English),
}

func templateIn(language catalogue.Language) *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{"style": web.Style, "say": language.Say}).ParseFS(templateFiles, "*.html"))
}

// frame is a page with what stands around it.
type frame struct {
	Page
	Language                 catalogue.Language
	Supplier, Person, Logout string
	Search, Sought           string
	Menu                     []Link
	OtherLanguage            Link
}

// Show sends a page within its frame.
func (v *Visit) Show(status int, p Page) error {
	f := frame{Page: p, Language: v.Language, Person: v.Person.Name, Logout: Address("logout", nil), OtherLanguage: otherLanguage(v)}
	if f.Person != "" {
		f.Supplier, f.Menu = v.Env.Settings.Supplier.Name, menu(v)
		f.Search, f.Sought = Address("search", nil), v.Sought()
	}
	return web.Render(v.Response, status, templates[v.Language], "page.html", f)
}

// ShowPage is Show for a page where all is well.
func (v *Visit) ShowPage(title string, sections ...Section) error {
	return v.Show(http.StatusOK, Page{title, sections})
}

func menu(v *Visit) (menu []Link) {
	for _, item := range v.site.Menu {
		menu = append(menu, Link{Text: v.Say(item.Text), Href: Path + item.Href, Current: strings.TrimPrefix(v.Request.URL.Path, Path) == item.Href})
	}
	return menu
}

func otherLanguage(v *Visit) Link {
	other, name := catalogue.English, "english"
	if !v.IsUkrainian() {
		other, name = catalogue.Ukrainian, "українська"
	}
	here := *v.Request.URL
	if v.Request.Method != http.MethodGet {
		here.Path, here.RawQuery = Path, ""
	}
	query := here.Query()
	query.Set("lang", string(other))
	here.RawQuery = query.Encode()
	return Link{Text: v.Term(name), Href: here.RequestURI()}
}
