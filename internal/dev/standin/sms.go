package standin

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// Gateway answers like TurboSMS. It refuses a number that ends in 404, 406 or 428 with that code.
// A message to one that ends in 000 expires, and to one that ends in 111 stays under way.
type Gateway struct {
	URL string
	// LoseAnswers makes it send a message and then fail to say so.
	LoseAnswers atomic.Bool
	NoBalance   atomic.Bool
	Asked       atomic.Int32 // for how many messages' status

	mutex   sync.Mutex
	results map[string]string // the first of each sequence_id
	phones  map[string]string // by message_id
	texts   []string
}

// NewGateway starts a gateway that takes Password as its token.
func NewGateway(t testing.TB) *Gateway {
	g := &Gateway{results: map[string]string{}, phones: map[string]string{}}
	server := httptest.NewServer(http.HandlerFunc(g.serve))
	t.Cleanup(server.Close)
	g.URL = server.URL
	return g
}

type gatewayRequest struct {
	Recipients, Messages []string
	SMS                  struct{ Text string }
	SequenceID           string `json:"sequence_id"`
}

func (g *Gateway) serve(w http.ResponseWriter, r *http.Request) {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	var request gatewayRequest
	switch err := json.NewDecoder(r.Body).Decode(&request); {
	case r.Header.Get("Authorization") != "Bearer "+Password:
		fmt.Fprint(w, `{"response_code":105,"response_status":"REQUIRED_AUTH","response_result":null}`)
	case err == nil && r.URL.Path == "/user/balance.json":
		fmt.Fprint(w, `{"response_code":0,"response_status":"OK","response_result":{"balance":104.5}}`)
	case err == nil && r.URL.Path == "/message/status.json":
		fmt.Fprintf(w, `{"response_code":0,"response_result":[%s]}`, g.statuses(request.Messages))
	case err == nil && r.URL.Path == "/message/send.json" && len(request.SequenceID) <= 40 && strings.HasPrefix(request.Recipients[0], "380"):
		g.send(w, request)
	default:
		http.Error(w, "bad request", http.StatusBadRequest)
	}
}

func (g *Gateway) send(w http.ResponseWriter, request gatewayRequest) {
	phone := request.Recipients[0]
	ending := phone[len(phone)-3:]
	refusal := map[string]string{"404": "NOT_ALLOWED_NUMBER_STOPLIST", "406": "NOT_ALLOWED_RECIPIENT_COUNTRY", "428": "TRY_LATER"}[ending]
	result, repeat := g.results[request.SequenceID]
	code := 803
	switch id := "m-" + request.SequenceID; {
	case repeat:
		code = 507
	case g.NoBalance.Load():
		result = `{"response_code":203,"response_status":"REQUIRED_BALANCE","message_id":null}`
	case refusal != "":
		result = fmt.Sprintf(`{"response_code":%s,"response_status":%q,"message_id":null}`, ending, refusal)
	default:
		code, result = 801, fmt.Sprintf(`{"response_code":0,"message_id":%q}`, id)
		g.phones[id], g.texts = phone, append(g.texts, request.SMS.Text)
	}
	g.results[request.SequenceID] = result
	if g.LoseAnswers.Load() {
		http.Error(w, "gateway timeout", http.StatusGatewayTimeout)
		return
	}
	fmt.Fprintf(w, `{"response_code":%d,"response_result":[%s]}`, code, result)
}

func (g *Gateway) statuses(ids []string) string {
	var rows []string
	for _, id := range ids {
		g.Asked.Add(1)
		status := "Delivered"
		if strings.HasSuffix(g.phones[id], "000") {
			status = "Expired"
		} else if strings.HasSuffix(g.phones[id], "111") {
			status = "Sent"
		}
		rows = append(rows, fmt.Sprintf(`{"message_id":%q,"response_code":0,"status":%q,"sent":null}`, id, status))
	}
	return strings.Join(rows, ",")
}

// Texts returns what it has sent, in order.
func (g *Gateway) Texts() []string {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return slices.Clone(g.texts)
}
