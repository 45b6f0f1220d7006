package cabinet

import (
	"context"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"regexp"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/catalogue"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/papers"
	"rakhunok/notify/web"
)

const (
	uploadsAtOnce = 2
	longestWait   = 20 * time.Second // for a turn among them
)

var busy = notice{Title: "Файл не прийнято", Lines: []string{"Зараз ми обробляємо інші файли. Нічого не збережено: надішліть свій іще раз за хвилину."}, Back: true}

func (s server) blank(w http.ResponseWriter, r *http.Request, id billing.ContractID) error {
	var month billing.Month
	if month.UnmarshalText([]byte(r.FormValue("month"))) != nil || month == 0 {
		return ErrNotFound
	}
	content, err := s.backend().BlankForecast(r.Context(), id, month)
	if err == nil {
		web.Download(w, papers.File{Name: "forecast-" + month.String() + ".xlsx", Own: content})
	}
	return err
}

func (s server) upload(w http.ResponseWriter, r *http.Request, id billing.ContractID) error {
	if !s.uploads.Allow(string(id)) {
		s.say(w, http.StatusTooManyRequests, slowDown)
		return nil
	}
	r.Body = http.MaxBytesReader(w, r.Body, maxUploadBytes)
	file, header, err := formFile(r)
	if r.MultipartForm != nil {
		defer func() { _ = r.MultipartForm.RemoveAll() }() // at worst it stays in the temporary folder
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		s.say(w, http.StatusRequestEntityTooLarge, noFile)
		return nil
	} else if err != nil {
		s.say(w, http.StatusBadRequest, noFile)
		return nil
	}
	defer file.Close()
	// The turn is taken once the file is here, so that a slow sender holds nobody up.
	if !s.awaitTurn(r.Context()) {
		s.say(w, http.StatusTooManyRequests, busy)
		return nil
	}
	defer s.reading.Release(1)
	content, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	upload, err := s.backend().UploadForecast(r.Context(), id, header.Filename, content)
	if err == nil {
		status, answer := upload.answer()
		s.say(w, status, answer)
	}
	return err
}

// formFile lets all but a small file wait for its turn on disk.
func formFile(r *http.Request) (multipart.File, *multipart.FileHeader, error) {
	const mostInMemory = 128 << 10
	if err := r.ParseMultipartForm(mostInMemory); err != nil {
		return nil, nil, err
	}
	return r.FormFile("file")
}

func (s server) awaitTurn(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, longestWait)
	defer cancel()
	return s.reading.Acquire(ctx, 1) == nil
}

var typedVolume = regexp.MustCompile(`^(\d{1,12}|\d{1,3}([ \x{a0}]\d{3}){1,3})([.,]\d{1,3})?$`)

// declare takes one figure for a month as a file of one row, so that it meets the same checks and deadlines.
func (s server) declare(w http.ResponseWriter, r *http.Request, id billing.ContractID) error {
	if !s.uploads.Allow(string(id)) {
		s.say(w, http.StatusTooManyRequests, slowDown)
		return nil
	}
	r.Body = http.MaxBytesReader(w, r.Body, 1<<10)
	var month billing.Month
	volume := strings.TrimSpace(r.PostFormValue("kwh"))
	if isMonth := month.UnmarshalText([]byte(r.PostFormValue("month"))) == nil && month != 0; !isMonth || !typedVolume.MatchString(volume) {
		s.say(w, http.StatusUnprocessableEntity, noVolume)
		return nil
	}
	whole, fraction, _ := strings.Cut(strings.ReplaceAll(strings.Join(strings.Fields(volume), ""), ",", "."), ".")
	// With four decimals the point cannot be read as a separator of thousands.
	content := fmt.Sprintf("month,kwh\n%s,%s.%s\n", month, whole, (fraction + "0000")[:4])
	upload, err := s.backend().UploadForecast(r.Context(), id, "forecast.csv", []byte(content))
	if err != nil {
		return err
	}
	status, answer := upload.answer()
	if len(upload.Faults) > 0 {
		answer.Title, answer.Lines = noVolume.Title, nil
	}
	s.say(w, status, answer)
	return nil
}

var noVolume = notice{Title: "Прогноз не прийнято", Lines: []string{"Запишіть обсяг у кВт·год числом, наприклад 12 500 або 12500,5."}, Back: true}

func (u Upload) faultsInUkrainian() (faults []string) {
	for _, fault := range u.Said.Of(u.Faults...) {
		faults = append(faults, catalogue.Ukrainian.Tell(fault))
	}
	return faults
}

func (u Upload) answer() (int, notice) {
	n := notice{Title: "Прогноз прийнято", Back: true}
	switch {
	case len(u.Faults) > 0:
		n.Title, n.Details = "Файл не прийнято", u.faultsInUkrainian()
		n.Lines = []string{"Нічого з цього файлу не збережено. Найпростіше заповнити наш бланк: у кожній білій клітинці має бути невідʼємне число, кВт·год."}
		return http.StatusUnprocessableEntity, n
	case u.Empty:
		n.Title, n.Lines = "Файл не прийнято", []string{"У ньому немає жодного значення. Заповніть бланк, збережіть його та надішліть іще раз."}
		return http.StatusUnprocessableEntity, n
	case len(u.Filings) == 0:
		n.Lines = []string{"Цей прогноз ми вже отримали раніше; нічого не змінилося."}
	}
	for _, f := range u.Filings {
		line, closed := fmt.Sprintf("Заявку на %s збережено: %s кВт·год.", uk.Month(f.Month), uk.Energy(f.Volume())), f.Closed()
		if !f.OnTime {
			line = fmt.Sprintf("Строк подання заявки на %s минув, тому прогноз враховано як коригування.", uk.Month(f.Month))
		}
		if closed > 0 {
			line += fmt.Sprintf(" Для %d %s строк коригування вже минув, і їх не змінено.", closed, uk.Plural(int64(closed), "години", "годин", "годин"))
		}
		if f.OnTime && f.Hours.InnerGaps(f.Month) != "" {
			line += " Увага: деякі години не заповнено. Заповніть їх і надішліть файл іще раз."
		}
		n.Lines = append(n.Lines, line)
	}
	return http.StatusOK, n
}
