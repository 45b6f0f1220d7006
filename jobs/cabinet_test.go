package jobs_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
	"rakhunok/notify/cabinet"
)

// consumer visits the consumers' pages.
type consumer struct {
	*world
	pages http.Handler
}

func (w *world) consumer() consumer { return consumer{w, cabinet.Handler(w.Cabinet, discard)} }

func (c consumer) link() string {
	return strings.TrimPrefix(Must(c.NewLink(c.t.Context(), "1"))(c.t), "https://example.com")
}

func (c consumer) ask(request *http.Request) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	c.pages.ServeHTTP(response, request)
	return response
}

func shown(r *httptest.ResponseRecorder) string { return fmt.Sprint("status ", r.Code, "\n", r.Body) }

func (c consumer) get(path string) string {
	return shown(c.ask(httptest.NewRequest(http.MethodGet, path, nil)))
}

func (c consumer) post(path string, values url.Values) string {
	request := httptest.NewRequest(http.MethodPost, path, strings.NewReader(values.Encode()))
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return shown(c.ask(request))
}

func (c consumer) upload(link string, content []byte) string {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	Must(Must(form.CreateFormFile("file", "прогноз"))(c.t).Write(content))(c.t)
	NoError(c.t, form.Close())
	request := httptest.NewRequest(http.MethodPost, link+"forecast", &body)
	request.Header.Set("Content-Type", form.FormDataContentType())
	return shown(c.ask(request))
}

const withPage = "http: {public_url: 'https://example.com'}\nnotices: {forecast_days_before: 0}\n"

func TestADeadLinkGetsANewOneSentToTheStoredAddress(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		mail := w.withMail(withPage)
		w.fixed(1)
		c := w.consumer()
		link := c.link()
		Must(w.RevokeLinks(w.t.Context(), "1", "forwarded"))(w.t)
		page := c.get(link)
		Contains(w.t, page, "status 404", w.Supplier().Name, strings.TrimPrefix(w.Supplier().Phone, "+"), "Надіслати нове посилання")
		Lacks(w.t, page, "ТОВ 1", "c1@example.com")
		Lacks(w.t, c.get("/c/NEVERWAS/"), "Надіслати нове посилання")
		Contains(w.t, c.post("/c/NEVERWAS/renew", nil), "status 404")

		Contains(w.t, c.post(link+"renew", url.Values{"email": {"stranger@example.com"}}), "status 200", "Посилання надіслано")
		Contains(w.t, w.consumer().post(link+"renew", nil), "status 429", "вже надіслано") // another daemon knows too
		w.runWith(jobs.Notify, jobs.RunOptions{})
		Equal(w.t, "emails", subjects(mail.Received()), "[c1@example.com: Нове посилання на особистий кабінет, договір № 1]")
		_, fresh, _ := strings.Cut(mail.Received()[0].Text, "https://example.com")
		Contains(w.t, c.get(strings.Fields(fresh)[0]), "status 200", "ТОВ 1")

		w.at("2025-03-01 17:00")
		Contains(w.t, c.post(link+"renew", nil), "status 200")
		for range 2 {
			c.post("/c/NEVERWAS/renew", nil)
		}
		Contains(w.t, c.post("/c/NEVERWAS/renew", nil), "status 429", "Забагато запитів")
	})
}

func TestAForecastIsOneFigureAndItsWorkbookComesFilled(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(withPage)
		w.fixed(1)
		c := w.consumer()
		link := c.link()
		declare := func(kwh string) string { return c.post(link+"volume", url.Values{"month": {"2025-04"}, "kwh": {kwh}}) }
		for _, wrong := range []string{"-5", "1,234.5", "5\n2025-05,7"} {
			Contains(w.t, declare(wrong), "status 422", "Запишіть обсяг")
		}
		Contains(w.t, declare("1,234"), "status 409", "Уточніть обсяг")
		Contains(w.t, declare("7 200,72"), "status 200", "Квітень 2025 р. Чинний прогноз: 7\u00a0200,72\u00a0кВт·год")
		Contains(w.t, c.get(link), "Чинний прогноз", "7\u00a0200,72")

		content := c.ask(httptest.NewRequest(http.MethodGet, link+"forecast.xlsx?month=2025-04", nil)).Body.Bytes()
		book := Must(excelize.OpenReader(bytes.NewReader(content)))(w.t)
		Equal(w.t, "the first hour", Must(book.GetCellValue("Прогноз", "B6"))(w.t), "10.001")
		NoError(w.t, book.SetCellInt("Прогноз", "B6", 110))
		Contains(w.t, c.upload(link, Must(book.WriteToBuffer())(w.t).Bytes()), "status 200", "7\u00a0300,719\u00a0кВт·год")

		NoError(w.t, book.SetCellStr("Прогноз", "C6", "багато"))
		Contains(w.t, c.upload(link, Must(book.WriteToBuffer())(w.t).Bytes()), "status 422", "аркуш «Прогноз», рядок 6", "містить «багато»: запишіть число")
	})
}

func TestAnUploadedWorkbookUnpacksToNoMoreThanAConsumersArchive(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", withPage)
	w.fixed(1)
	var packed bytes.Buffer
	book := zip.NewWriter(&packed)
	part := Must(book.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", CompressedSize64: 1 << 20, UncompressedSize64: 65 << 20}))(t)
	Must(part.Write(make([]byte, 1<<20)))(t)
	NoError(t, book.Close())
	c := w.consumer()
	Contains(t, c.upload(c.link(), packed.Bytes()), "status 422", "після розпакування вона набагато більша")
}

func TestTheFilesOfAnUploadShareTheRoomForHeadings(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", withPage)
	w.fixed(1)
	titled := strings.Repeat(".", 800_000) + "\ncontract,month,kwh\n"
	c := w.consumer()
	Contains(t, c.upload(c.link(), []byte(ZipOf(t, titled, titled, titled))), "status 422", "набагато більше назв і заголовків")
}
