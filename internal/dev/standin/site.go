package standin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// Publications are what a Site shows. Tests change them through Site.Change.
type Publications struct {
	Through billing.Date // the last day with prices and a rate
	// Prices and Volumes default to the sample ones. InTable may alter a day in the month table alone.
	Prices, Volumes func(billing.Month) billing.Hours
	InTable         func(billing.Date, billing.Hours) billing.Hours
	Average         string // on the home page; "" for a 404
	// Override answers in the site's place when it returns true.
	Override func(http.ResponseWriter, *http.Request) bool
	Requests []string
}

// Site answers like the Market Operator and the National Bank, whose rate is 16% and whose index is 101.
type Site struct {
	URL string

	mutex sync.Mutex
	shown Publications
}

// NewSite starts a site that has published everything through a day.
func NewSite(t testing.TB, through billing.Date) *Site {
	s := &Site{shown: Publications{Through: through, Prices: sample.Prices, Volumes: func(month billing.Month) billing.Hours {
		volumes := billing.NewHours(month)
		for i := range volumes {
			_, hour := month.Hour(i)
			volumes[i] = sample.TradedMWh(hour) * 1000
		}
		return volumes
	}}}
	routes := http.NewServeMux()
	for pattern, answer := range map[string]func(Publications, http.ResponseWriter, *http.Request){
		"POST /index.php/pricectr/data_view":                                   Publications.table,
		"GET /index.php/control/results_mo_stat_csv/{market}/{year}/{quarter}": Publications.quarter,
		"POST /index.php/main/get_weighted_average_prices":                     Publications.average,
		"GET /NBUStatService/v1/statdirectory/key":                             Publications.rate,
		"GET /NBUStatService/v1/statdirectory/inflation":                       Publications.index,
	} {
		routes.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			var shown Publications
			s.Change(func(p *Publications) {
				p.Requests = append(p.Requests, strings.TrimSpace(r.URL.Path[strings.LastIndexAny(r.URL.Path, "/_")+1:]+" "+r.FormValue("date")))
				shown = *p
			})
			if shown.Override == nil || !shown.Override(w, r) {
				answer(shown, w, r)
			}
		})
	}
	server := httptest.NewServer(routes)
	t.Cleanup(server.Close)
	s.URL = server.URL
	return s
}

// Change reads or alters what the site shows.
func (s *Site) Change(change func(*Publications)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	change(&s.shown)
}

// Settings returns the section of config.yaml that points at the site.
func (s *Site) Settings() string { return sourcesAt(s.URL) }

// EmptySources returns the settings for sources that have nothing.
func EmptySources() string { return sourcesAt(nothing().URL) }

var nothing = sync.OnceValue(func() *httptest.Server { return httptest.NewServer(http.NotFoundHandler()) })

func sourcesAt(url string) string {
	return fmt.Sprintf("sources:\n  market_operator: {url: %q, pause_ms: 1, timeout_seconds: 20}\n  nbu: {url: %[1]q, pause_ms: 1}\n", url)
}

func monthIn(layout, text string) billing.Month {
	t, _ := time.Parse(layout, text)
	return billing.DateOf(t).Month()
}

func (p Publications) table(w http.ResponseWriter, r *http.Request) {
	if r.Header.Get("X-Requested-With") != "XMLHttpRequest" || r.FormValue("zone") != "IPS" {
		fmt.Fprint(w, "<html>home</html>")
		return
	}
	month := monthIn("01.2006", r.FormValue("date"))
	var content strings.Builder
	content.WriteString(`<table id="price_table"><thead><tr><th>Дата</th>`)
	for hour := range 25 {
		fmt.Fprintf(&content, "<th>%d</th>", hour+1)
	}
	content.WriteString("</tr></thead><tbody>")
	for day, prices := month.First(), p.Prices(month); day <= min(month.Last(), p.Through); day++ {
		hours, _ := prices.Day(day)
		if p.InTable != nil {
			hours = p.InTable(day, hours)
		}
		fmt.Fprintf(&content, "<tr><td> %s </td>", day.Format("02.01.2006"))
		for _, price := range hours {
			fmt.Fprintf(&content, "<td>\n %s </td>", billing.Kopecks(price))
		}
		content.WriteString(strings.Repeat("<td></td>", 25-len(hours)) + "</tr>")
	}
	market := map[string]string{"DAM": "РДН", "IDM": "ВДР"}[r.FormValue("market")]
	_ = json.NewEncoder(w).Encode(map[string]string{"caption": "Ціни на " + market + " за " + r.FormValue("date"), "content": content.String() + "</tbody></table>"})
}

func (p Publications) quarter(w http.ResponseWriter, r *http.Request) {
	heading, extra := "", ""
	if r.PathValue("market") == "IDM" {
		heading, extra = "Мінімальна ціна, грн/МВт.год;Максимальна ціна, грн/МВт.год;Остання ціна, грн/МВт.год;", "1;2;3;"
	}
	fmt.Fprintf(w, "\ufeffДата;Година;Ціна, грн/МВт.год;%sОбсяг продажу, МВт.год;Обсяг купівлі, МВт.год\r\n", heading)
	quarter, _ := strconv.Atoi(r.PathValue("quarter"))
	first := monthIn("2006", r.PathValue("year")) + billing.Month(3*quarter-3)
	for month := first; month < first+3 && month.First() <= p.Through; month++ {
		volumes := p.Volumes(month)
		for i, price := range p.Prices(month) {
			if day, hour := month.Hour(i); day <= p.Through {
				fmt.Fprintf(w, "%s;%d;%s;%s%s;0\r\n", day.Format("02.01.2006"), hour, billing.Kopecks(price), extra, billing.Energy(volumes[i]))
			}
		}
	}
}

func (p Publications) average(w http.ResponseWriter, r *http.Request) {
	if p.Average == "" {
		http.NotFound(w, r)
		return
	}
	fmt.Fprintf(w, `<div class="mpage-prices-data"><span class="mpage-prices-type-value">1.00</span></div>`+
		`<div class="mpage-prices-data active"><span class="mpage-prices-type-value"> %s </span></div>`, p.Average)
}

func (p Publications) rate(w http.ResponseWriter, r *http.Request) {
	rows := []string{}
	start, _ := time.Parse("20060102", r.FormValue("start"))
	for day := billing.DateOf(start); day <= p.Through && day.Format("20060102") <= r.FormValue("end"); day = (billing.Calendar{}).AddWorkingDays(day, 1) {
		rows = append(rows, fmt.Sprintf(`{"dt":%q,"id_api":"KEY_PolicyRate","value":16.0},{"dt":%[1]q,"id_api":"KEY_Other","value":19}`, day.Format("20060102")))
	}
	fmt.Fprintf(w, "[%s]", strings.Join(rows, ","))
}

func (p Publications) index(w http.ResponseWriter, r *http.Request) {
	if filed := monthIn("200601", r.FormValue("date")); filed.Day(10) > p.Through {
		fmt.Fprint(w, "[]")
		return
	}
	fmt.Fprintf(w, `[{"dt":"%s01","txt":"Індекс","id_api":"prices_price_cpi_","mcrd081":"Total","ku":null,"mcrk110":"NULL","tzep":"PCPM_","value":1.0}]`, r.FormValue("date"))
}
