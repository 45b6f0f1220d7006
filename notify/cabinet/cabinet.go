// Package cabinet serves the consumer's page (особистий кабінет). A link's token opens one contract and nothing else.
package cabinet

import (
	"context"
	"embed"
	"errors"
	"html/template"
	"log/slog"
	"net/http"
	"net/url"
	"time"

	"golang.org/x/sync/semaphore"

	"rakhunok/billing"
	"rakhunok/internal/rules/frozen"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/papers"
	"rakhunok/notify/web"
)

const (
	maxUploadBytes = 2 << 20
	homeRoute      = "GET /c/{token}/{$}"
)

// ErrNotFound is what a Backend returns for anything that the contract does not have.
var ErrNotFound = errors.New("not found")

// Backend is the installation as one consumer may see it.
type Backend interface {
	// LinkedContract returns "" for a token that is unknown, expired or revoked.
	LinkedContract(ctx context.Context, token string) (billing.ContractID, error)
	// Account charts month, or the newest with hourly data when it is zero.
	Account(ctx context.Context, id billing.ContractID, month billing.Month) (Account, error)
	File(ctx context.Context, id billing.ContractID, name string) (papers.File, error)
	BlankForecast(ctx context.Context, id billing.ContractID, month billing.Month) ([]byte, error)
	UploadForecast(ctx context.Context, id billing.ContractID, name string, content []byte) (Upload, error)
}

// Doubter is a Backend that asks back before it keeps an unlikely forecast.
type Doubter interface {
	// OfferForecast is UploadForecast, but keeps nothing where its Upload has Doubts.
	OfferForecast(ctx context.Context, id billing.ContractID, name string, content []byte) (Upload, error)
}

// Account is all that the page shows.
type Account struct {
	Now       time.Time
	Supplier  billing.Supplier
	Contract  billing.Contract
	Ledger    billing.Ledger
	Documents []billing.Document
	Movements []billing.Movement
	Forecasts []Forecast
	// Items are the Ledger's under the supplier's settings. Without them the page asks for every open debt.
	Items billing.Items
	// Unbilled are the sanctions that have accrued and are not invoiced.
	Unbilled billing.Money

	Months      []billing.Month // that may be charted
	Month       billing.Month
	Actual, DAM billing.Hours // of Month; Actual is nil without hourly data
	Export      billing.Hours // nil where nothing is fed in
}

// Forecast is a month that a consumer can still declare or amend.
type Forecast struct {
	Month    billing.Month
	Deadline time.Time
	Declared bool
	Volume   billing.Energy // of the forecast that stands, or zero
	// Lacks says why what was filed cannot be invoiced yet, and Said has that as data.
	Lacks string
	Said  message.Kept
	// ByPoint are the points, where each needs a forecast of its own.
	ByPoint frozen.List[billing.Point]
}

// Upload is what became of a forecast file: its faults, or else what it changed.
type Upload struct {
	Faults  []string
	Said    message.Said // the Faults as data
	Filings []billing.Filing
	Empty   bool
	// Standing are the forecasts of its months At the time of the answer, or the open ones where its own are over.
	Standing []Forecast
	At       time.Time
	// With either of these nothing was kept.
	Doubts      []Doubt
	NeedsPoints bool // it has one figure where each point needs its own
}

// Doubt is a forecast that is far from the Usual one. That is zero where none is known.
type Doubt struct {
	Month         billing.Month
	Volume, Usual billing.Energy
}

//go:embed *.html
var files embed.FS

var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"style": web.Style, "money": uk.Money, "date": uk.Date, "days": uk.Days, "month": uk.Month, "deadline": uk.Deadline, "perKWh": uk.PerKWh,
	"subject": uk.Subject, "capital": uk.Capital, "contacts": uk.Contacts, "code": uk.Code, "energy": uk.Energy,
	"state": uk.State, "covers": uk.Covers, "term": uk.Term, "movement": uk.Movement, "forecast": Forecast.tell,
}).ParseFS(files, "*.html"))

type server struct {
	backend                     func() Backend
	log                         *slog.Logger
	requests, uploads, renewals *web.Limiter
	reading                     *semaphore.Weighted // the uploads that are being read
}

// Handler serves /c/TOKEN/ and what is under it. backend is asked anew for each request.
func Handler(backend func() Backend, log *slog.Logger) http.Handler {
	s := server{
		backend: backend, log: log, reading: semaphore.NewWeighted(uploadsAtOnce),
		requests: web.NewLimiter(60, 500*time.Millisecond), uploads: web.NewLimiter(10, time.Minute), renewals: web.NewLimiter(5, time.Minute),
	}
	routes := http.NewServeMux()
	routes.Handle(homeRoute, s.linked(s.home))
	routes.Handle("GET /c/{token}/files/{name}", s.linked(s.file))
	routes.Handle("GET /c/{token}/forecast.xlsx", s.linked(s.blank))
	routes.Handle("POST /c/{token}/forecast", s.linked(s.upload))
	routes.Handle("POST /c/{token}/volume", s.linked(s.declare))
	routes.HandleFunc("POST /c/{token}/renew", func(w http.ResponseWriter, r *http.Request) { s.conclude(w, r, "", s.renew(w, r)) })
	routes.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) { s.say(w, http.StatusNotFound, noSuchPage) })
	return web.Protect(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.requests.Allow(web.Visitor(r)) {
			routes.ServeHTTP(w, r)
		} else {
			s.say(w, http.StatusTooManyRequests, slowDown)
		}
	}))
}

// notice is a page of a few words.
type notice struct {
	Title    string
	Lines    []string
	Details  []string
	Contacts string
	Renews   bool // offers to send a new link
	Back     bool
	Choices  []choice
	// AsksForFile offers to send a file again, as confirmed.
	AsksForFile bool
}

// choice is a button that sends typed figures again.
type choice struct {
	Text   string
	Values url.Values
}

var (
	noSuchPage     = notice{Title: "Такої сторінки немає", Lines: []string{"Відкрийте особистий кабінет за посиланням із нашого останнього листа."}}
	deadLink       = notice{Title: "Посилання не діє", Lines: []string{"Строк його дії минув або його відкликано. Скористайтеся посиланням із нашого останнього листа чи зверніться до постачальника."}}
	linkSent       = notice{Title: "Посилання надіслано", Lines: []string{"За кілька хвилин воно надійде на електронну пошту, зазначену в договорі."}}
	linkSentLately = notice{Title: "Посилання вже надіслано", Lines: []string{"Пошукайте наш лист, зокрема в теці «Спам». Попросити ще одне можна за кілька годин."}}
	slowDown       = notice{Title: "Забагато запитів", Lines: []string{"Зачекайте хвилину та спробуйте ще раз."}}
	brokenDown     = notice{Title: "Сталася помилка", Lines: []string{"Спробуйте ще раз за кілька хвилин."}}
	noFile         = notice{Title: "Файл не прийнято", Lines: []string{"Виберіть один файл XLSX, XLS або CSV розміром до 2 МБ."}, Back: true}
)

func (s server) say(w http.ResponseWriter, status int, n notice) {
	if status == http.StatusTooManyRequests {
		w.Header().Set("Retry-After", "60")
	}
	if err := web.Render(w, status, pages, "notice.html", n); err != nil {
		http.Error(w, http.StatusText(status), status)
	}
}

// linked lets handle act for the contract that the token opens. The log gets the route, never the address.
func (s server) linked(handle func(http.ResponseWriter, *http.Request, billing.ContractID) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		id, err := s.backend().LinkedContract(r.Context(), r.PathValue("token"))
		if err == nil && id == "" {
			err = s.explainDeadLink(w, r)
		} else if err == nil {
			err = handle(w, r, id)
		}
		s.conclude(w, r, id, err)
	})
}

func (s server) conclude(w http.ResponseWriter, r *http.Request, id billing.ContractID, err error) {
	if errors.Is(err, ErrNotFound) {
		s.say(w, http.StatusNotFound, noSuchPage)
	} else if err != nil && r.Context().Err() == nil {
		s.log.Error("a consumer's page failed", "route", r.Pattern, "contract", id, "error", err)
		s.say(w, http.StatusInternalServerError, brokenDown)
	}
}

func (s server) home(w http.ResponseWriter, r *http.Request, id billing.ContractID) error {
	var month billing.Month
	var day billing.Date
	if month.UnmarshalText([]byte(r.FormValue("month"))) != nil || day.UnmarshalText([]byte(r.FormValue("day"))) != nil {
		return ErrNotFound
	}
	if day != 0 {
		month = day.Month()
	}
	account, err := s.backend().Account(r.Context(), id, month)
	if err != nil {
		return err
	}
	page, err := newHome(account, day)
	if err != nil {
		return err
	}
	return web.Render(w, http.StatusOK, pages, "home.html", page)
}

func (s server) file(w http.ResponseWriter, r *http.Request, id billing.ContractID) error {
	file, err := s.backend().File(r.Context(), id, r.PathValue("name"))
	if err == nil {
		web.Download(w, file)
	}
	return err
}
