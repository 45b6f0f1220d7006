package oauth

import (
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"fmt"

	"golang.org/x/oauth2"
)

// Keeper stores texts by name across restarts. Kept returns "" for a name that it lacks.
type Keeper interface {
	Kept(ctx context.Context, name string) (string, error)
	Keep(ctx context.Context, name, text string) error
}

// refresh presents the newest token that descends from the one which the operator gave, and keeps its successor.
// A provider may replace the token at every use, and lets the old one die.
func (l *Login) refresh(ctx context.Context, client oauth2.Config, given string) (*oauth2.Token, error) {
	line, err := lineageOf(given)
	if err != nil {
		return nil, err
	}
	sealed, err := l.Keeper.Kept(ctx, line.name)
	if err != nil {
		return nil, err
	}
	newest, isKept := line.open(sealed)
	if !isKept {
		newest = given
	}
	token, err := client.TokenSource(ctx, &oauth2.Token{RefreshToken: newest}).Token()
	if err != nil || token.RefreshToken == newest {
		return token, err
	}
	if err := l.Keeper.Keep(context.WithoutCancel(ctx), line.name, line.seal(token.RefreshToken)); err != nil {
		return nil, fmt.Errorf("keep the new refresh token: %w", err)
	}
	return token, nil
}

// lineage is where the successors of one given token are kept. They are sealed with that
// token, so a backup gives no secret away, and another given token starts afresh.
type lineage struct {
	name   string
	cipher cipher.AEAD
}

func lineageOf(given string) (lineage, error) {
	key := sha256.Sum256([]byte(given))
	block, err := aes.NewCipher(key[:])
	if err != nil {
		return lineage{}, err
	}
	sealer, err := cipher.NewGCMWithRandomNonce(block)
	return lineage{fmt.Sprintf("refresh token %.8x", sha256.Sum256(key[:])), sealer}, err
}

func (l lineage) seal(token string) string {
	return base64.StdEncoding.EncodeToString(l.cipher.Seal(nil, nil, []byte(token), nil))
}

func (l lineage) open(sealed string) (token string, ok bool) {
	raw, err := base64.StdEncoding.DecodeString(sealed)
	if err == nil {
		raw, err = l.cipher.Open(nil, nil, raw, nil)
	}
	return string(raw), err == nil
}
