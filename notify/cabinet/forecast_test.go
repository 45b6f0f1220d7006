package cabinet_test

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/synctest"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/notify/cabinet"
)

// slowReader reads an upload until it is told to finish.
type slowReader struct {
	cabinet.Backend
	finish chan struct{}
}

func (slowReader) LinkedContract(_ context.Context, token string) (billing.ContractID, error) {
	return billing.ContractID(token), nil
}

func (s slowReader) UploadForecast(context.Context, billing.ContractID, string, []byte) (cabinet.Upload, error) {
	<-s.finish
	return cabinet.Upload{}, nil
}

func TestAThirdUploadWaitsForItsTurnOrIsAskedToComeAgain(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		backend := slowReader{finish: make(chan struct{})}
		pages := cabinet.Handler(func() cabinet.Backend { return backend }, slog.New(slog.DiscardHandler))
		answers := make(chan string, 4)
		upload := func(contract string) {
			const form = "--b\r\nContent-Disposition: form-data; name=file; filename=f.csv\r\n\r\nx\r\n--b--\r\n"
			request, response := httptest.NewRequest(http.MethodPost, "/c/"+contract+"/forecast", strings.NewReader(form)), httptest.NewRecorder()
			request.Header.Set("Content-Type", "multipart/form-data; boundary=b")
			pages.ServeHTTP(response, request)
			answers <- fmt.Sprint("contract ", contract, " status ", response.Code, response.Body)
		}
		go upload("1")
		go upload("2")
		synctest.Wait()
		go upload("3")
		Contains(t, <-answers, "contract 3 status 429", "обробляємо інші файли")
		go upload("4")
		synctest.Wait()
		close(backend.finish)
		for range 3 {
			Contains(t, <-answers, "status 200")
		}
	})
}
