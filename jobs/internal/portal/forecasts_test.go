package portal_test

import (
	"bytes"
	"fmt"
	"log/slog"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/portal"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/notify/cabinet"
)

// consumer is contract 1 on its page on 12 May 2025. April was 1,000 kWh.
type consumer struct {
	*worktest.Site
	t    *testing.T
	home string
}

func newConsumer(t *testing.T) consumer {
	c := consumer{Site: worktest.New(t, "http: {public_url: 'https://example.com'}\n"), t: t}
	c.SettleApril()
	link := Must(url.Parse(Must(delivery.NewLink(t.Context(), c.Env, "1"))(t)))(t)
	c.home = link.Path
	return c
}

type answer struct{ *goquery.Document }

func (a answer) String() string { return strings.Join(strings.Fields(a.Find("body").Text()), " ") }

func (c consumer) ask(method, route, kind string, body []byte) answer {
	backend := portal.New(c.Env, documents.NewPrinter(c.Env.Settings))
	request, response := httptest.NewRequest(method, c.home+route, bytes.NewReader(body)), httptest.NewRecorder()
	request.Header.Set("Content-Type", kind)
	cabinet.Handler(func() cabinet.Backend { return backend }, slog.New(slog.DiscardHandler)).ServeHTTP(response, request)
	return answer{Must(goquery.NewDocumentFromReader(response.Body))(c.t)}
}

func (c consumer) page() answer { return c.ask(http.MethodGet, "", "", nil) }

func (c consumer) send(values url.Values) answer {
	return c.ask(http.MethodPost, "volume", "application/x-www-form-urlencoded", []byte(values.Encode()))
}

func (c consumer) declare(kwh string) answer {
	return c.send(url.Values{"month": {"2025-06"}, "kwh": {kwh}})
}

// choose presses one of a question's buttons.
func (c consumer) choose(a answer, place int) answer {
	values := url.Values{}
	for _, field := range a.Find("form").Eq(place).Find("input").EachIter() {
		values.Set(field.AttrOr("name", ""), field.AttrOr("value", ""))
	}
	return c.send(values)
}

func (c consumer) upload(content, confirm string) answer {
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	NoError(c.t, parts.WriteField("confirm", confirm))
	Must(Must(parts.CreateFormFile("file", "прогноз.csv"))(c.t).Write([]byte(content)))(c.t)
	NoError(c.t, parts.Close())
	return c.ask(http.MethodPost, "forecast", parts.FormDataContentType(), body.Bytes())
}

func (c consumer) june() string {
	all := Must(portal.New(c.Env, nil).Account(c.t.Context(), "1", 0))(c.t).Forecasts
	return fmt.Sprint(all[len(all)-1].Month, " ", all[len(all)-1].Volume)
}

func TestAFigureWithTwoReadingsIsAskedBack(t *testing.T) {
	c := newConsumer(t)
	for _, figure := range []string{"1.250", "1,250"} {
		Contains(t, c.declare(figure), "Уточніть обсяг", "1 250 кВт·год", "1,25 кВт·год")
	}
	Equal(t, "what stands", c.june(), "2025-06 0.000")
	Contains(t, c.choose(c.declare("1.250"), 0), "Прогноз прийнято", "Чинний прогноз: 1 250 кВт·год")
	Contains(t, c.choose(c.declare("900.125"), 1), "Прогноз прийнято", "900,125 кВт·год")
	Contains(t, c.declare("1000,5"), "Прогноз прийнято")
	Contains(t, c.declare("1000,5"), "Прогноз не змінився", "Чинний прогноз: 1 000,5 кВт·год")
}

func TestAnUnusualForecastIsKeptOnlyOnceItIsConfirmed(t *testing.T) {
	c := newConsumer(t)
	for _, figure := range []string{"35", "0", "35 000"} {
		Contains(t, c.declare(figure), "Перевірте обсяг", "близько 1 000 кВт·год")
	}
	const file = "month,kwh\n2025-06,50000\n"
	Contains(t, c.upload(file, ""), "Перевірте обсяг", "той самий файл")
	Equal(t, "what stands", c.june(), "2025-06 0.000")
	Contains(t, c.choose(c.declare("35"), 0), "Прогноз прийнято", "35 кВт·год")
	Contains(t, c.upload(file, "yes"), "Прогноз прийнято", "50 000 кВт·год")
}

func TestAnAnswerSaysWhatStandsAndWhatIsMissing(t *testing.T) {
	c := newConsumer(t)
	hours := func(first, last string) string { return "date,hour,kwh\n" + worktest.Hourly(first, last, "%s,%d,1.5") }
	Contains(t, c.upload(hours("2025-06-01", "2025-06-15"), ""), "Прогноз іще неповний", "бракує: 360 годин", "16.06.2025", "Надішліть те, чого бракує, до ")
	Contains(t, c.page(), "Неповний.")
	Contains(t, c.upload(hours("2025-04-01", "2025-04-30"), ""), "Прогноз не змінився", "Дані за квітень 2025 р. нічого не змінили", "Червень 2025 р. У прогнозі бракує")
	Contains(t, c.upload(hours("2025-06-16", "2025-06-30"), ""), "Прогноз прийнято", "Чинний прогноз: 1 080 кВт·год")
	Lacks(t, c.page(), "Неповний.")
}

func TestPointsWithDifferentTariffsEachGetAField(t *testing.T) {
	c := newConsumer(t)
	offers := Must(c.Env.LoadOffers())(t)
	text := string(Must(os.ReadFile(filepath.Join(c.Env.Dir, "offers", "fixed-price.yaml")))(t))
	offers["fixed-price"] = Must(billing.ParseOffer("fixed-price", "", strings.ReplaceAll(text, "formula: transmission", "formula: distribution")))(t)
	c.Load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class,start\n%s,1,B,zrazok,1,2025-06-01\n", sample.EIC(3)))
	c.Load("rates", "name,from,value\ndistribution:zrazok:1,2025-01-01,300\ndistribution:zrazok:2,2025-01-01,1900\n")
	values := url.Values{"month": {"2025-06"}}
	for _, field := range c.page().Find("input[inputmode]").EachIter() {
		values.Set(field.AttrOr("name", ""), "600")
	}
	Contains(t, c.send(values), "Прогноз прийнято", "1 200 кВт·год")
	Contains(t, c.declare("1000"), "Прогноз не прийнято", "для кожної окремо")
	Equal(t, "what stands", c.june(), "2025-06 1200.000")
}

func TestAForecastThatIsCarriedOverWithGapsIsNotSaidToStand(t *testing.T) {
	c := newConsumer(t)
	c.upload("date,hour,kwh\n"+worktest.Hourly("2025-06-01", "2025-06-20", "%s,%d,1")+"2025-06-21,1,1\n", "yes")
	c.At("2025-06-10")
	Contains(t, c.page(), "Липень 2025 р. Неповний.")
}
