package standin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// Gateway answers like TurboSMS. A number that ends in 404 is on its stop-list.
type Gateway struct {
	URL string
	// LoseAnswers makes it send a message and then fail to say so.
	LoseAnswers atomic.Bool

	mutex sync.Mutex
	texts map[string]string // by sequence_id
}

// NewGateway starts a gateway that takes Password as its token.
func NewGateway(t testing.TB) *Gateway {
	g := &Gateway{texts: map[string]string{}}
	server := httptest.NewServer(http.HandlerFunc(g.serve))
	t.Cleanup(server.Close)
	g.URL = server.URL
	return g
}

func (g *Gateway) serve(w http.ResponseWriter, r *http.Request) {
	var request struct {
		Recipients []string
		SMS        struct{ Text string }
		SequenceID string `json:"sequence_id"`
	}
	if r.Header.Get("Authorization") != "Bearer "+Password {
		fmt.Fprint(w, `{"response_code":105,"response_status":"REQUIRED_AUTH","response_result":null}`)
		return
	}
	if json.NewDecoder(r.Body).Decode(&request) != nil || r.URL.Path != "/message/send.json" || len(request.SequenceID) > 40 || !strings.HasPrefix(request.Recipients[0], "380") {
		http.Error(w, "bad request", http.StatusBadRequest)
		return
	}
	if strings.HasSuffix(request.Recipients[0], "404") {
		fmt.Fprint(w, `{"response_code":803,"response_status":"SUCCESS_MESSAGE_PARTIAL_SENT","response_result":[{"response_code":404,"response_status":"NOT_ALLOWED_NUMBER_STOPLIST","message_id":null}]}`)
		return
	}
	g.mutex.Lock()
	defer g.mutex.Unlock()
	code := 507
	if _, repeat := g.texts[request.SequenceID]; !repeat {
		code, g.texts[request.SequenceID] = 801, request.SMS.Text
	}
	if g.LoseAnswers.Load() {
		http.Error(w, "gateway timeout", http.StatusGatewayTimeout)
		return
	}
	fmt.Fprintf(w, `{"response_code":%d,"response_result":[{"response_code":0,"message_id":"m-%s"}]}`, code, request.SequenceID)
}

// Texts returns what reached a phone, in no order.
func (g *Gateway) Texts() (texts []string) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	for _, text := range g.texts {
		texts = append(texts, text)
	}
	return texts
}
