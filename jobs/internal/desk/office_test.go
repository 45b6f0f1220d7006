package desk_test

import (
	"bytes"
	"fmt"
	"io"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"golang.org/x/crypto/bcrypt"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/jobs/internal/staff"
)

const (
	clerkName = "Олена Коваль"
	password  = "довгий пароль"
)

// office is an installation with its desk on loopback. It bills from April 2025.
type office struct {
	*jobs.Service
	t       *testing.T
	dir     string
	address string
	clock   atomic.Int64
	site    *standin.Site
}

func inEachDatabase(t *testing.T, test func(*office)) {
	t.Parallel()
	EachMigratedDatabase(t, func(t *testing.T, url string) { test(newOffice(t, url)) })
}

func onSQLite(t *testing.T) *office {
	t.Parallel()
	return newOffice(t, "")
}

func TestMain(m *testing.M) {
	staff.HashCost = bcrypt.MinCost // or a third of the tests' time goes on signing in
	os.Exit(RunFenced(m))
}

func newOffice(t *testing.T, database string, settings ...string) *office {
	o := &office{t: t, dir: Folder(t, database), site: standin.NewSite(t, Date("2025-06-30"))}
	o.at("2025-03-01")
	_, _, err := jobs.Init(o.dir)
	NoError(t, err)
	o.write("config.yaml", sample.Config(Month("2025-04"))+sample.VATSettings("first_event")+o.site.Settings()+strings.Join(settings, ""))
	o.start(database)
	return o
}

// start opens the installation as its files now are.
func (o *office) start(database string) {
	t := o.t
	now := func() time.Time { return time.Unix(o.clock.Load(), 0) }
	o.Service = Must(jobs.Open(t.Context(), jobs.Options{Dir: o.dir, DatabaseURL: database, Now: now, Actor: "tester"}))(t)
	log := slog.New(slog.DiscardHandler)
	server := httptest.NewServer(Must(o.NewDaemon(log))(t).Desk(log))
	service := o.Service
	t.Cleanup(func() { server.Close(); NoError(t, service.Close()) })
	o.address = server.URL
}

func (o *office) at(day string) { o.clock.Store(Moment(day + " 10:00").Unix()) }

func (o *office) write(name, text string) string {
	path := filepath.Join(o.dir, name)
	NoError(o.t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func (o *office) load(kind jobs.ImportKind, format string, args ...any) {
	o.t.Helper()
	Must(o.ImportFile(o.t.Context(), kind, o.write("дані.csv", fmt.Sprintf(format, args...)), jobs.ImportOptions{}))(o.t)
}

// contracts adds those from 1 to count. Each has a monthly point, and pays 6 UAH a kWh with VAT.
func (o *office) contracts(count int) {
	contracts, points := "contract,offer,name,edrpou,vat_number,start,fixed_price,email\n", "eic,contract,group,dso,voltage_class\n"
	for n := 1; n <= count; n++ {
		contracts += fmt.Sprintf("%d,fixed-price,ТОВ %[1]d,%s,%s,2025-04-01,4313.77,c%[1]d@example.com\n", n, sample.TaxCode(n), sample.VATNumber(sample.TaxCode(n)))
		points += fmt.Sprintf("%s,%d,B,зразок,2\n", sample.EIC(n), n)
	}
	o.load("contracts", "%s", contracts)
	o.load("points", "%s", points)
}

func (o *office) meter(contract, kwh int) {
	o.load("meters", "eic,month,kwh\n%s,2025-04,%d\n", sample.EIC(contract), kwh)
}

func (o *office) run(job jobs.Job) {
	Must(o.Run(o.t.Context(), []jobs.Job{job}, jobs.RunOptions{}))(o.t)
}

// journal returns "actor: action" for each audit record.
func (o *office) journal() (lines []string) {
	for _, a := range Must(o.Actions(o.t.Context(), ""))(o.t) {
		lines = append(lines, a.Actor+": "+a.Action)
	}
	return lines
}

// visitor is a browser without scripts.
type visitor struct {
	*office
	client *http.Client
}

func (o *office) stranger() visitor {
	return visitor{o, &http.Client{Jar: Must(cookiejar.New(nil))(o.t)}}
}

func (o *office) hire(name string, role people.Role) visitor {
	Must(o.ChangeAccount(o.t.Context(), jobs.AccountChange{Name: name, IsNew: true, Role: role, Password: password}))(o.t)
	return o.signedIn(name)
}

func (o *office) signedIn(name string) visitor {
	v := o.stranger()
	Contains(o.t, v.signIn(name, password), "status 200", "Сьогодні")
	return v
}

func (v visitor) signIn(name, password string, headers ...string) screen {
	return v.open("login").form().with("name", name, "password", password).send(v, headers...)
}

// screen is a response.
type screen struct {
	*http.Response
	page *goquery.Document
	body []byte
	t    *testing.T
}

func (s screen) String() string {
	return fmt.Sprintf("status %d\n%s", s.StatusCode, strings.Join(strings.Fields(s.words()), " "))
}

// words returns the page's text, with a space between the texts of any two elements.
func (s screen) words() (text string) {
	s.page.Find("body *").Contents().Each(func(_ int, node *goquery.Selection) {
		if goquery.NodeName(node) == "#text" {
			text += node.Text() + " "
		}
	})
	return text
}

func (v visitor) do(method, address string, body io.Reader, headers ...string) screen {
	request := Must(http.NewRequestWithContext(v.t.Context(), method, v.address+address, body))(v.t)
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response, err := v.client.Do(request)
	NoError(v.t, err)
	defer response.Body.Close()
	s := screen{Response: response, body: Must(io.ReadAll(response.Body))(v.t), t: v.t}
	s.page = Must(goquery.NewDocumentFromReader(bytes.NewReader(s.body)))(v.t)
	return s
}

func (v visitor) open(page string) screen { return v.do(http.MethodGet, "/desk/"+page, nil) }

// filled is a form with the values that a browser would send.
type filled struct {
	action string
	values url.Values
	file   string // its content
}

// form returns the page's first form that writes.
func (s screen) form() filled {
	s.t.Helper()
	element := s.page.Find("main form[method=POST]").First()
	if element.Length() == 0 {
		s.t.Fatalf("no form in %s", s)
	}
	return filledOf(element)
}

func filledOf(element *goquery.Selection) filled {
	f := filled{action: element.AttrOr("action", ""), values: url.Values{}}
	element.Find("input:not([type=checkbox]):not([type=radio]):not([type=file]), input[checked], select").Each(func(_ int, field *goquery.Selection) {
		value := field.AttrOr("value", field.Find("option[selected]").AttrOr("value", field.Find("option").AttrOr("value", "")))
		f.values.Set(field.AttrOr("name", ""), value)
	})
	return f
}

// with takes names and values in turn. The value of "file" is the file's content.
func (f filled) with(pairs ...string) filled {
	f.values, _ = url.ParseQuery(f.values.Encode())
	for pair := range slices.Chunk(pairs, 2) {
		if pair[0] == "file" {
			f.file = pair[1]
		} else {
			f.values.Set(pair[0], pair[1])
		}
	}
	return f
}

func (f filled) send(v visitor, headers ...string) screen {
	if f.file == "" {
		return v.do(http.MethodPost, f.action, strings.NewReader(f.values.Encode()), append(headers, "Content-Type", "application/x-www-form-urlencoded")...)
	}
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for name := range f.values {
		NoError(v.t, parts.WriteField(name, f.values.Get(name)))
	}
	Must(io.WriteString(Must(parts.CreateFormFile("file", "квітень.csv"))(v.t), f.file))(v.t)
	NoError(v.t, parts.Close())
	return v.do(http.MethodPost, f.action, &body, append(headers, "Content-Type", parts.FormDataContentType())...)
}

// fill opens a form and sends it.
func (v visitor) fill(form string, pairs ...string) screen {
	v.t.Helper()
	return v.open("forms/" + form).form().with(pairs...).send(v)
}

// confirm fills a form that shows its outcome first, and confirms that.
func (v visitor) confirm(form string, pairs ...string) screen {
	v.t.Helper()
	preview := v.fill(form, pairs...)
	Contains(v.t, preview, "status 200", "Ще нічого не збережено")
	return preview.form().send(v)
}
