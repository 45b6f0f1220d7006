//go:build unix

package main

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"time"

	"rakhunok/internal/sample"
)

const deskPassword = "for the benchmark"

func boardAddress() string { return "month?month=" + lastMonth.String() }

// searchAddress asks for a part of an EIC, which no index can find.
func searchAddress() string {
	eic := string(sample.EIC(0))
	return "search?q=" + url.QueryEscape(eic[len(eic)/2:])
}

func deskPages() []string {
	contract, month := contractID(0), lastMonth.String()
	return []string{
		"", boardAddress(), "month", "schedule", searchAddress(), "files", "contracts", "contracts?q=" + contract, "contract?contract=" + contract, "documents", "documents?month=" + month,
		"payments", "rates", "books", "journal", "journal?contract=" + contract, "tasks?kind=undelivered", "tasks?kind=acts", "forms/entry?kind=refund&contract=" + contract,
	}
}

// browse opens each page of the desk once. It records the slowest, the board and a search, with the daemon's peak over all of them.
func (t trial) browse() {
	t.do(func() error {
		add := t.command("accounts", "add", "bench", "--role", "clerk", "--password-stdin")
		add.Stdin = strings.NewReader(deskPassword)
		return add.Run()
	})
	var address string
	t.do(func() error {
		free, err := net.Listen("tcp", "127.0.0.1:0")
		if err == nil {
			address, err = free.Addr().String(), free.Close()
		}
		return err
	})
	t.configure(fmt.Sprintf("http: {listen: '127.0.0.1:0', operator_listen: %q}\n", address))
	daemon := t.command("daemon", "--no-jobs")
	if t.do(daemon.Start); t.err != nil {
		return
	}
	defer func() { _, _ = daemon.Process.Kill(), daemon.Wait() }() // it only reads, so it needs no orderly end
	jar, _ := cookiejar.New(nil)                                   // without options it cannot fail
	client, desk := &http.Client{Jar: jar}, "http://"+address+"/desk/"
	t.do(func() error { return signIn(client, desk) })
	var slowest time.Duration
	took := map[string]time.Duration{}
	for _, page := range deskPages() {
		started := time.Now()
		t.do(func() error { return pageIn(client.Get(desk + page)) })
		took[page] = time.Since(started)
		slowest = max(slowest, took[page])
	}
	peak := peakOf(daemon.Process)
	t.record(slowestPage, measurement{took: slowest, peak: peak})
	t.record(boardPage, measurement{took: took[boardAddress()], peak: peak})
	t.record(searchPage, measurement{took: took[searchAddress()], peak: peak})
}

// signIn waits for the daemon to listen.
func signIn(client *http.Client, desk string) (err error) {
	for range 100 {
		time.Sleep(100 * time.Millisecond)
		if err = pageIn(client.PostForm(desk+"login", url.Values{"name": {"bench"}, "password": {deskPassword}, "next": {"books"}})); err == nil {
			break
		}
	}
	return err
}

// pageIn refuses any answer but a page for someone who is signed in.
func pageIn(response *http.Response, err error) error {
	if err != nil {
		return err
	}
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	if err == nil && (response.StatusCode != http.StatusOK || !strings.Contains(string(page), "/desk/logout")) {
		err = fmt.Errorf("%s answers %s", response.Request.URL, response.Status)
	}
	return err
}
