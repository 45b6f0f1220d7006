package standin

import (
	"crypto/ed25519"
	"errors"
	"net"
	"strings"
	"testing"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	. "rakhunok/internal/dev/testenv"
)

// SFTP serves a folder, read-only, to a user with Password. Any user but "u" must give it when asked, and "two-factor" is asked for more.
type SFTP struct {
	Port            int
	Folder, HostKey string
}

// NewSFTP starts a server with a new host key over a new folder.
func NewSFTP(t testing.TB) SFTP {
	_, private, err := ed25519.GenerateKey(nil)
	NoError(t, err)
	signer := Must(ssh.NewSignerFromKey(private))(t)
	config := &ssh.ServerConfig{PasswordCallback: func(conn ssh.ConnMetadata, password []byte) (*ssh.Permissions, error) {
		if string(password) != Password || conn.User() != "u" {
			return nil, errors.New("wrong password")
		}
		return &ssh.Permissions{}, nil
	}}
	config.KeyboardInteractiveCallback = func(conn ssh.ConnMetadata, ask ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
		answers, err := ask("", "", []string{"Password: "}, []bool{false})
		if err == nil && conn.User() == "two-factor" {
			answers, err = ask("", "", []string{"Code: "}, []bool{true})
		}
		if err != nil || answers[0] != Password {
			return nil, errors.New("wrong answer")
		}
		return &ssh.Permissions{}, nil
	}
	config.AddHostKey(signer)
	listener, port := listen(t)
	s := SFTP{Port: port, Folder: t.TempDir(), HostKey: strings.TrimSpace(string(ssh.MarshalAuthorizedKey(signer.PublicKey())))}
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go s.serve(conn, config)
		}
	}()
	return s
}

func (s SFTP) serve(conn net.Conn, config *ssh.ServerConfig) {
	defer conn.Close()
	_, channels, requests, err := ssh.NewServerConn(conn, config)
	if err != nil {
		return
	}
	go ssh.DiscardRequests(requests)
	for opening := range channels {
		channel, requests, err := opening.Accept()
		if err != nil {
			return
		}
		go func() {
			for request := range requests {
				_ = request.Reply(request.Type == "subsystem", nil)
			}
		}()
		if server, err := sftp.NewServer(channel, sftp.ReadOnly(), sftp.WithServerWorkingDirectory(s.Folder)); err == nil {
			_ = server.Serve() // it ends when the client hangs up
		}
	}
}
