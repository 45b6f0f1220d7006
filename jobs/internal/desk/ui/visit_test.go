package ui

import (
	"net/http"
	"net/http/httptest"
	"testing"

	. "rakhunok/internal/dev/testenv"
)

func TestPagesCountFromOneAndKeepTheFilter(t *testing.T) {
	for _, c := range []struct {
		query         string
		hasNext       bool
		number, links string
	}{
		{"", false, "0", "[]"},
		{"q=x", true, "0", "[?page=2&q=x]"},
		{"page=2&q=x", true, "1", "[?page=1&q=x ?page=3&q=x]"},
		{"page=3", false, "2", "[?page=2]"},
		{"page=0", false, "0", "[]"},
		{"page=-1", false, "0", "[]"},
		{"page=last", true, "0", "[?page=2]"},
	} {
		v := &Visit{Request: httptest.NewRequest(http.MethodGet, Path+"contracts?"+c.query, nil)}
		var addresses []string
		for _, link := range v.Pager(c.hasNext) {
			addresses = append(addresses, link.Href)
		}
		Equal(t, c.query+": the page", v.AskedPage().Number, c.number)
		Equal(t, c.query+": links", addresses, c.links)
	}
}
