package sftpdir

import (
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"
)

// pinnedKey is the search for the server's key among those that it has.
type pinnedKey struct {
	fingerprint string
	algorithms  []string // that are still worth asking for
	others      []string // the keys that it has shown instead
	matched     bool
}

func pin(hostKey string) (*pinnedKey, error) {
	if strings.HasPrefix(hostKey, "SHA256:") {
		return &pinnedKey{fingerprint: strings.TrimRight(strings.Fields(hostKey)[0], "="), algorithms: []string{
			ssh.KeyAlgoED25519, ssh.KeyAlgoECDSA256, ssh.KeyAlgoECDSA384, ssh.KeyAlgoECDSA521, ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256, ssh.KeyAlgoRSA,
		}}, nil
	}
	key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(hostKey))
	if err != nil {
		return nil, errors.New("host_key is neither a public key like `ssh-ed25519 AAAA…` nor a SHA256: fingerprint")
	}
	return &pinnedKey{fingerprint: ssh.FingerprintSHA256(key), algorithms: algorithmsOf(key)}, nil
}

func algorithmsOf(key ssh.PublicKey) []string {
	if key.Type() == ssh.KeyAlgoRSA {
		return []string{ssh.KeyAlgoRSASHA512, ssh.KeyAlgoRSASHA256, ssh.KeyAlgoRSA}
	}
	return []string{key.Type()}
}

// check runs before any login, so a server with another key learns no secret.
func (p *pinnedKey) check(_ string, _ net.Addr, key ssh.PublicKey) error {
	shown := ssh.FingerprintSHA256(key)
	if shown == p.fingerprint {
		p.matched = true
		return nil
	}
	p.others = append(p.others, fmt.Sprintf("%s (%s)", shown, key.Type()))
	p.algorithms = slices.DeleteFunc(slices.Clone(p.algorithms), func(name string) bool { return slices.Contains(algorithmsOf(key), name) })
	return p.mismatch()
}

func (p *pinnedKey) mismatch() error {
	return fmt.Errorf("the server's key is %s, and host_key pins %s; ask the operator before you change it", strings.Join(p.others, " or "), p.fingerprint)
}

func (o Options) logins() ([]ssh.AuthMethod, error) {
	var logins []ssh.AuthMethod
	if o.KeyFile != "" {
		pem, err := os.ReadFile(o.KeyFile)
		if err != nil {
			return nil, err
		}
		signer, err := ssh.ParsePrivateKey(pem)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", o.KeyFile, err)
		}
		logins = append(logins, ssh.PublicKeys(signer))
	}
	if o.Password != "" {
		logins = append(logins, ssh.Password(o.Password), ssh.KeyboardInteractive(answerOnce(o.Password)))
	}
	return logins, nil
}

// answerOnce gives the password to the first question. A further one is for a code or a new password, which only a person has.
func answerOnce(password string) ssh.KeyboardInteractiveChallenge {
	asked := 0
	return func(_, _ string, questions []string, _ []bool) ([]string, error) {
		if asked += len(questions); asked > 1 && len(questions) > 0 {
			return nil, fmt.Errorf("the server asks %q, and only a password can be given; ask the operator for a login by key", questions[len(questions)-1])
		}
		return slices.Repeat([]string{password}, len(questions)), nil
	}
}
