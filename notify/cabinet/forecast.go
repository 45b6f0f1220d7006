package cabinet

import (
	"context"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"time"

	"rakhunok/billing"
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
	upload, err := s.submit(r, id, header.Filename, content)
	if err == nil {
		status, answer := upload.answer()
		answer.AsksForFile = len(upload.Doubts) > 0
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

// confirmField is sent by a consumer who has been asked back.
const confirmField = "confirm"

func (s server) submit(r *http.Request, id billing.ContractID, name string, content []byte) (Upload, error) {
	backend := s.backend()
	if doubter, asksBack := backend.(Doubter); asksBack && r.PostFormValue(confirmField) == "" {
		return doubter.OfferForecast(r.Context(), id, name, content)
	}
	return backend.UploadForecast(r.Context(), id, name, content)
}
