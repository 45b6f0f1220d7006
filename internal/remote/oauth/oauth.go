// Package oauth gets the access tokens with which mail servers are logged in to by XOAUTH2.
package oauth

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"rakhunok/configs"
)

var provider = &http.Client{Timeout: 30 * time.Second, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

// Login keeps a token until it expires.
type Login struct {
	Settings configs.OAuth
	Keeper   Keeper

	token *oauth2.Token
}

// AccessToken goes by the refresh token where one is set, and else by the client's credentials alone.
func (l *Login) AccessToken(ctx context.Context) (string, error) {
	if l.token.Valid() {
		return l.token.AccessToken, nil
	}
	token, err := l.fetch(context.WithValue(ctx, oauth2.HTTPClient, provider))
	if refusal, refused := errors.AsType[*oauth2.RetrieveError](err); refused {
		return "", fmt.Errorf("%s gives no OAuth token: %s %s %.300s; check oauth.client_id and %s, or give a new %s",
			l.Settings.TokenURL, refusal.Response.Status, refusal.ErrorCode, refusal.ErrorDescription, l.Settings.ClientSecret, l.Settings.RefreshToken)
	}
	if err != nil {
		return "", fmt.Errorf("get an OAuth token: %w", err)
	}
	l.token = token
	return token.AccessToken, nil
}

func (l *Login) fetch(ctx context.Context) (*oauth2.Token, error) {
	s := l.Settings
	secret, secretErr := s.ClientSecret.Value()
	refresh, refreshErr := s.RefreshToken.Value()
	if err := errors.Join(secretErr, refreshErr); err != nil {
		return nil, err
	}
	if refresh != "" {
		client := oauth2.Config{ClientID: s.ClientID, ClientSecret: secret, Endpoint: oauth2.Endpoint{TokenURL: s.TokenURL}}
		return l.refresh(ctx, client, refresh)
	}
	if secret == "" {
		return nil, fmt.Errorf("set %s, or %s", s.ClientSecret, s.RefreshToken)
	}
	client := clientcredentials.Config{ClientID: s.ClientID, ClientSecret: secret, TokenURL: s.TokenURL, Scopes: s.Scopes}
	return client.Token(ctx)
}
