package standin

import (
	"archive/zip"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// Vchasno answers as Вчасно's clients describe it. It takes a repeated upload as a second document.
type Vchasno struct {
	URL string

	mutex sync.Mutex
	state VchasnoState
}

// VchasnoState is what the service holds, and how it misbehaves.
type VchasnoState struct {
	Documents []*VchasnoDocument
	// BeforeUpload may answer in the service's place, and then returns true. AfterUpload does the same once the document is stored.
	BeforeUpload, AfterUpload func(http.ResponseWriter, *http.Request) bool
	// A search may ignore its filter, go on listing what was deleted, or be a proxy's page.
	IgnoresFilter, ListsDeleted, GarblesSearch bool
	BreaksZips                                 bool
}

// VchasnoDocument is an uploaded file.
type VchasnoDocument struct {
	ID, Name          string
	Details           url.Values
	Content           []byte
	Status            int
	Comments          string // JSON
	Deleted, Unlisted bool   // an unlisted one is not in the search yet
}

// VchasnoRefusal returns an answer for BeforeUpload.
func VchasnoRefusal(status int, code string) func(http.ResponseWriter, *http.Request) bool {
	return func(w http.ResponseWriter, _ *http.Request) bool {
		w.WriteHeader(status)
		fmt.Fprintf(w, `{"code":%q,"reason":"Відмовлено","details":null}`, code)
		return true
	}
}

// NewVchasno starts a service that takes Password as its token.
func NewVchasno(t testing.TB) *Vchasno {
	v, routes := &Vchasno{}, http.NewServeMux()
	routes.HandleFunc("GET /document-categories", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `[]`) })
	routes.HandleFunc("POST /documents", v.upload)
	routes.HandleFunc("GET /documents", v.search)
	routes.HandleFunc("POST /documents/statuses", v.statuses)
	routes.HandleFunc("GET /documents/{id}", v.document)
	routes.HandleFunc("GET /documents/{id}/{what}", v.document)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != Password {
			VchasnoRefusal(http.StatusForbidden, "login_required")(w, r)
			return
		}
		v.Change(func(*VchasnoState) { routes.ServeHTTP(w, r) })
	}))
	t.Cleanup(server.Close)
	v.URL = server.URL
	return v
}

// Change reads or alters the state between requests.
func (v *Vchasno) Change(change func(*VchasnoState)) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	change(&v.state)
}

func (d *VchasnoDocument) json() string {
	return fmt.Sprintf(`{"id":%q,"status":%d,"vendor_id":%q,"url":null}`, d.ID, d.Status, d.Details.Get("vendor_id"))
}

func (v *Vchasno) upload(w http.ResponseWriter, r *http.Request) {
	file, header, err := r.FormFile("file")
	if err != nil || strings.Contains(header.Filename, "_") {
		VchasnoRefusal(http.StatusBadRequest, "invalid_request")(w, r)
		return
	}
	if v.state.BeforeUpload != nil && v.state.BeforeUpload(w, r) {
		return
	}
	d := &VchasnoDocument{ID: fmt.Sprint("d", len(v.state.Documents)+1), Name: header.Filename, Details: r.URL.Query(), Status: 7001, Comments: "[]"}
	d.Content, _ = io.ReadAll(file) // the form is in memory
	v.state.Documents = append(v.state.Documents, d)
	if v.state.AfterUpload == nil || !v.state.AfterUpload(w, r) {
		w.WriteHeader(http.StatusCreated)
		fmt.Fprintf(w, `{"documents":[%s]}`, d.json())
	}
}

// search gives one document to a page.
func (v *Vchasno) search(w http.ResponseWriter, r *http.Request) {
	found := slices.DeleteFunc(slices.Clone(v.state.Documents), func(d *VchasnoDocument) bool {
		return d.Deleted && !v.state.ListsDeleted || d.Unlisted || !v.state.IgnoresFilter && d.Details.Get("vendor_id") != r.FormValue("vendor_id")
	})
	switch at, _ := strconv.Atoi(r.FormValue("cursor")); {
	case v.state.GarblesSearch:
		fmt.Fprint(w, `{"message":"maintenance"}`)
	case at >= len(found):
		fmt.Fprint(w, `{"documents":[]}`)
	case at == len(found)-1:
		fmt.Fprintf(w, `{"documents":[%s],"next_cursor":null}`, found[at].json())
	default:
		fmt.Fprintf(w, `{"documents":[%s],"next_cursor":"%d"}`, found[at].json(), at+1)
	}
}

func (v *Vchasno) statuses(w http.ResponseWriter, r *http.Request) {
	var question struct {
		IDs []string `json:"document_ids"`
	}
	_ = json.NewDecoder(r.Body).Decode(&question) // a bad question gets no rows
	var rows []string
	for _, d := range v.state.Documents {
		if slices.Contains(question.IDs, d.ID) && !d.Deleted && !d.Unlisted {
			rows = append(rows, fmt.Sprintf(`{"document_id":%q,"status_id":%d,"status_text":""}`, d.ID, d.Status))
		}
	}
	fmt.Fprintf(w, `{"data_list":[%s]}`, strings.Join(rows, ","))
}

func (v *Vchasno) document(w http.ResponseWriter, r *http.Request) {
	i := slices.IndexFunc(v.state.Documents, func(d *VchasnoDocument) bool { return d.ID == r.PathValue("id") && !d.Deleted })
	if i < 0 {
		VchasnoRefusal(http.StatusNotFound, "object_does_not_exist")(w, r)
		return
	}
	switch d := v.state.Documents[i]; r.PathValue("what") {
	case "":
		fmt.Fprint(w, d.json())
	case "comments":
		fmt.Fprint(w, d.Comments)
	case "original":
		fmt.Fprint(w, string(d.Content))
	case "archive":
		archive := zip.NewWriter(w)
		for name, content := range map[string]string{d.Name: string(d.Content), d.Name + ".p7s": "a signature"} {
			if member, err := archive.Create(name); err == nil {
				fmt.Fprint(member, content)
			}
		}
		if !v.state.BreaksZips {
			_ = archive.Close() // the client reports a short one
		}
	}
}
