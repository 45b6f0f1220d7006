package jobs_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// program calls the HTTP interface with a token.
type program struct {
	*world
	handler http.Handler
	token   people.Token
}

func (w *world) program(name string, role people.Role) program {
	Must(w.ChangeAccount(w.t.Context(), jobs.AccountChange{Name: name, IsNew: true, Role: role}))(w.t)
	return program{w, w.daemon().API(discard), Must(w.NewToken(w.t.Context(), name, "CRM"))(w.t)}
}

// call takes a route such as "GET documents", and returns the status, a space and the answer.
func (p program) call(route, body string) string {
	method, address, _ := strings.Cut(route, " ")
	request, response := httptest.NewRequestWithContext(p.t.Context(), method, "/api/v1/"+address, strings.NewReader(body)), httptest.NewRecorder()
	if p.token.Secret != "" {
		request.Header.Set("Authorization", "Bearer "+p.token.Secret)
	}
	p.handler.ServeHTTP(response, request)
	if response.Code >= http.StatusBadRequest {
		Equal(p.t, route+": the type", response.Header().Get("Content-Type"), "application/problem+json")
		Contains(p.t, response.Body, `"code":"`, `"detail":"`)
	}
	return fmt.Sprint(response.Code, " ", response.Body)
}

// list goes through every page, and returns the keys, with a minus before each that is removed, and the mark.
func (p program) list(address string) (keys []string, mark string) {
	p.t.Helper()
	for cursor := ""; ; {
		var page struct {
			Items      []struct{ Key string }
			Removed    []string
			Next, Mark string
		}
		status, body, _ := strings.Cut(p.call("GET "+address+"&cursor="+cursor, ""), " ")
		if status != "200" {
			p.t.Fatal(address, body)
		}
		NoError(p.t, json.Unmarshal([]byte(body), &page))
		for _, item := range page.Items {
			keys = append(keys, item.Key)
		}
		for _, key := range page.Removed {
			keys = append(keys, "-"+key)
		}
		if cursor = page.Next; cursor == "" {
			return keys, page.Mark
		}
	}
}

func statementOf(amount string) string {
	return fmt.Sprintf("date,amount,edrpou,purpose\n2025-05-12,%s,%s,за світло\n", amount, sample.TaxCode(1))
}

// routes has a good call of each, what its answer says, and a bad call with its refusal. Contract 1 is settled, and contract 2 is held.
var routes = map[string]struct{ good, says, bad, refusal string }{
	"list-contracts":    {"GET contracts", `"current_terms":{"offer":"fixed-price"`, "GET contracts?contract=77", "422"},
	"list-balances":     {"GET balances?contract=1", `"energy":"6000.00"`, "GET balances?limit=501", "422"},
	"list-open-items":   {"GET open-items", `"unpaid":"6000.00"`, "GET open-items?cursor=%21", "no cursor of this list"},
	"list-holds":        {"GET holds", `"cure":"rakhunok import meters FILE"`, "GET holds?since=9", "410"},
	"list-documents":    {"GET documents?month=2025-04", `"total":"6000.00"`, "GET documents?month=2025-13", "422"},
	"list-payments":     {"GET payments", `"items":[`, "GET payments?contarct=1", "contarct"},
	"list-act-lines":    {"GET act-lines?month=2025-04", `"vat_percent":"20"`, "GET act-lines", "month"},
	"get-document":      {"GET documents/2025-1", `"files":["2025-000001-invoice.pdf"`, "GET documents/2025-9", "404"},
	"get-document-file": {"GET documents/2025-1/files/2025-000001-act.pdf", "%PDF", "GET documents/2025-1/files/..%2Fconfig.yaml", "404"},
	"get-status":        {"GET status", `"holds":1`, "GET status?all=1", "422"},
	"import-file":       {"POST imports/payments?name=a.csv", `"amount":"100.00"`, "POST imports/meters?name=a.csv", "file-refused"},
	"undo-import":       {"POST imports/4/undo?reason=slip", `"taken_back":1`, "POST imports/99/undo?reason=slip", "there is no import 99"},
}

func TestEveryRouteIsTriedWithoutATokenAsAViewerTwiceAndWithBadInput(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		clerk, viewer := w.program("crm", people.Clerk), w.program("site", people.Viewer)
		stranger := program{w, clerk.handler, people.Token{}}
		var described []string
		for _, id := range regexp.MustCompile(`"operationId":"(.+?)"`).FindAllStringSubmatch(viewer.call("GET openapi.json", ""), -1) {
			described = append(described, id[1])
		}
		Equal(t, "routes", slices.Sorted(maps.Keys(routes)), fmt.Sprint(slices.Sorted(slices.Values(described))))

		records := func() int { return len(Must(w.Actions(t.Context(), ""))(t)) }
		for _, id := range slices.Concat(slices.DeleteFunc(described, func(id string) bool { return routes[id].good[0] == 'P' }), []string{"import-file", "undo-import"}) {
			r, before, body := routes[id], records(), statementOf("100")
			Contains(t, stranger.call(r.good, body), "401 ", "no-token")
			refusal := clerk.call(r.bad, body)
			Contains(t, refusal, r.refusal)
			Equal(t, id+": the class of the refusal", refusal[:1], "4")
			if r.good[0] == 'P' {
				Contains(t, viewer.call(r.good, body), "403 ", "viewer")
				Contains(t, clerk.call(r.good+"&dry_run=true", body), "200 ", `"dry_run":true`)
			} else {
				Contains(t, viewer.call(r.good, ""), "200 ", r.says)
			}
			Equal(t, id+": records so far", records()-before, "0")
			first := clerk.call(r.good, body)
			Contains(t, first, "200 ", r.says)
			before = records()
			Equal(t, id+": again", clerk.call(r.good, body), strings.Replace(first, `"repeated":false`, `"repeated":true`, 1))
			Equal(t, id+": records of the second call", records()-before, "0")
		}
		Contains(t, clerk.call("DELETE documents", ""), "404 ", "no-route")
		Contains(t, clerk.call(routes["import-file"].good, statementOf("100")), `"id":5`, `"repeated":false`)
		Equal(t, "who and how", fmt.Sprint(w.lastImport().Actor, ", ", w.lastImport().Via), "crm, the HTTP interface")
	})
}

func TestAProgramIsToldWhatHasChanged(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(10)
		w.meter("2025-04", 1000, 1000, 1000, 1000, 1000, 1000, 1000, 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		p, marks := w.program("site", people.Viewer), map[string]string{}
		changes := func(list string) []string {
			keys, mark := p.list(list + "limit=2&since=" + cmp.Or(marks[list], "start"))
			marks[list] = mark
			return keys
		}
		lists := map[string]int{"contracts?": 10, "balances?": 10, "open-items?": 9, "holds?": 1, "documents?": 9, "payments?": 0, "act-lines?month=2025-04&": 9}
		expect := func(when string, want map[string]string) {
			t.Helper()
			for list := range lists {
				Equal(t, when+": "+list, changes(list), "["+want[list]+"]")
			}
		}
		for list, count := range lists {
			whole, _ := p.list(list + "limit=3")
			Equal(t, list, fmt.Sprint(changes(list), len(whole)), fmt.Sprint(whole, count))
		}
		w.at("2025-05-13 10:00")
		expect("a day later", nil)

		lost := marks["open-items?"]
		paid := w.load("payments", statementOf("6000"))
		w.load("contracts", "contract,address\n7,Київ\n")
		expect("paid", map[string]string{"contracts?": "7", "balances?": "1", "open-items?": "-1/2025-000001/1", "documents?": "2025-000001", "payments?": "P1"})
		again, _ := p.list("open-items?since=" + lost)
		Equal(t, "where that answer was lost", again, "[-1/2025-000001/1]")

		w.undoImport(paid)
		w.load("meters", "eic,month,kwh\n"+string(sample.EIC(10))+",2025-04,1000\n")
		w.run(jobs.Settle, "2025-05-13")
		expect("undone and settled", map[string]string{
			"balances?": "1 10", "open-items?": "1/2025-000001/1 10/2025-000010/1", "holds?": "-10/2025-04/settle",
			"documents?": "2025-000001 2025-000010", "payments?": "-P1", "act-lines?month=2025-04&": "2025-000010/1",
		})
		expect("and no more", nil)
		Contains(t, w.program("other", people.Viewer).call("GET holds?since="+marks["holds?"], ""), "410 ", "since=start")
	})
}

func TestAChangeThatAnotherRequestSawFirstIsNotMissed(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(3)
	p := w.program("site", people.Viewer)
	_, mark := p.list("contracts?since=start")
	w.load("contracts", "contract,address\n1,Київ\n")
	firstPage := p.call("GET contracts?limit=1&since="+mark, "")
	w.load("contracts", "contract,address\n1,Львів\n")
	p.list("contracts?since=" + mark)
	lastPage := p.call("GET contracts?limit=1&since="+mark+"&cursor="+regexp.MustCompile(`"next":"(.+?)"`).FindStringSubmatch(firstPage)[1], "")
	Contains(t, p.call("GET contracts?since="+regexp.MustCompile(`"mark":"(.+?)"`).FindStringSubmatch(lastPage)[1], ""), "Львів")

	Must(w.database().Exec(`DELETE FROM seen_versions WHERE version = ` + mark))(t)
	Contains(t, p.call("GET contracts?since="+mark, ""), "410 ", "the database was restored")
}

func TestATokenLastsOnlyAsLongAsItsAccountMayAct(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	p := w.program("crm", people.Clerk)
	change := func(c jobs.AccountChange) {
		c.Name = "crm"
		Must(w.ChangeAccount(t.Context(), c))(t)
	}
	change(jobs.AccountChange{Role: people.Viewer})
	Contains(t, p.call("POST imports/1/undo?reason=x", ""), "403 ")
	change(jobs.AccountChange{Disabled: new(true)})
	Contains(t, p.call("GET holds", ""), "401 ")
	change(jobs.AccountChange{Disabled: new(false)})
	Contains(t, p.call("GET holds", ""), "200 ")
	var stored int
	NoError(t, w.database().QueryRow(`SELECT COUNT(*) FROM api_tokens WHERE digest LIKE '%' || ? || '%'`, p.token.Secret[4:]).Scan(&stored))
	Equal(t, "secrets in the database", stored, "0")
	Must(w.RevokeToken(t.Context(), p.token.ID))(t)
	Contains(t, p.call("GET holds", ""), "401 ")

	for _, caller := range []program{p, w.program("busy", people.Viewer)} {
		answer := ""
		for i := 0; i < 5000 && !strings.HasPrefix(answer, "429 "); i++ {
			answer = caller.call("GET nothing", "")
		}
		Contains(t, answer, "too-often")
	}
}

// endless is a body that never ends.
type endless struct{}

func (endless) Read(into []byte) (int, error) { return len(into), nil }

func TestAFileBeyondTheBoundIsRefused(t *testing.T) {
	t.Parallel()
	p, response := newWorld(t, "", "").program("crm", people.Clerk), httptest.NewRecorder()
	request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/api/v1/imports/meters?name=a.csv", endless{})
	request.Header.Set("Authorization", "Bearer "+p.token.Secret)
	p.handler.ServeHTTP(response, request)
	Equal(t, "status", response.Code, "413")
}
