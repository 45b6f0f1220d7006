package standin

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"sync"
	"testing"
)

const (
	xoauth2     = "XOAUTH2"
	accessToken = "an-access-token"
)

// NewTokenServer returns the address of an OAuth provider. It takes Password as the secret of the client "app" with the scope "mail", or as the first refresh token.
// Each refresh token serves once.
func NewTokenServer(t testing.TB) string {
	var mutex sync.Mutex
	refresh := Password
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		mutex.Lock()
		defer mutex.Unlock()
		byClient := r.PostFormValue("grant_type") == "client_credentials" && r.PostFormValue("client_secret") == Password && r.PostFormValue("scope") == "mail"
		byRefresh := r.PostFormValue("grant_type") == "refresh_token" && r.PostFormValue("refresh_token") == refresh
		w.Header().Set("Content-Type", "application/json")
		if r.PostFormValue("client_id") != "app" || !byClient && !byRefresh {
			w.WriteHeader(http.StatusUnauthorized)
			fmt.Fprint(w, `{"error":"invalid_client","error_description":"The secret has expired."}`)
			return
		}
		if byRefresh {
			refresh += " rotated"
		}
		fmt.Fprintf(w, `{"access_token":%q,"token_type":"Bearer","expires_in":3599,"refresh_token":%q}`, accessToken, refresh)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

var bearerForm = regexp.MustCompile("^user=([^\x01]+)\x01auth=Bearer " + accessToken + "\x01\x01$")

// bearerLogin is the server's side of XOAUTH2. It is called with the user whose token is right.
type bearerLogin func(user string) error

func (admit bearerLogin) Next(response []byte) (challenge []byte, done bool, err error) {
	if response == nil {
		return []byte{}, false, nil
	}
	found := bearerForm.FindSubmatch(response)
	if found == nil {
		return nil, true, errors.New("wrong token")
	}
	return nil, true, admit(string(found[1]))
}
