package sftpdir_test

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"testing"

	"golang.org/x/crypto/ssh"

	"rakhunok/fetch/sftpdir"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
)

func list(t *testing.T, options sftpdir.Options) (int, error) {
	folder, err := sftpdir.Open(t.Context(), options)
	if err != nil {
		return 0, err
	}
	defer folder.Close()
	files, err := folder.List()
	return len(files), err
}

func TestAnyOfAnOpenSSHServersKeysCanBePinned(t *testing.T) {
	dir, keys := t.TempDir(), map[string]string{}
	for name, kind := range map[string]string{"ed25519": "ed25519", "ecdsa": "ecdsa", "rsa": "rsa", "client": "ed25519"} {
		Must(exec.Command(Program(t, "ssh-keygen"), "-q", "-N", "", "-t", kind, "-f", filepath.Join(dir, name)).Output())(t)
		keys[name] = string(Must(os.ReadFile(filepath.Join(dir, name+".pub")))(t))
	}
	fingerprint := func(name string) string {
		key, _, _, _, err := ssh.ParseAuthorizedKey([]byte(keys[name]))
		NoError(t, err)
		return ssh.FingerprintSHA256(key)
	}
	free := Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	address, settings := free.Addr().String(), filepath.Join(dir, "sshd_config")
	NoError(t, os.WriteFile(settings, fmt.Appendf(nil, `ListenAddress %s
HostKey %[2]s/ed25519
HostKey %[2]s/ecdsa
HostKey %[2]s/rsa
AuthorizedKeysFile %[2]s/client.pub
PidFile none
StrictModes no
PasswordAuthentication no
KbdInteractiveAuthentication no
Subsystem sftp internal-sftp
ForceCommand internal-sftp -R
`, address, dir), 0o600))
	_ = os.MkdirAll("/run/sshd", 0o755) // only root's server needs it
	NoError(t, free.Close())
	Serve(t, "tcp", address, "sshd", "-D", "-e", "-f", settings)

	options := sftpdir.Options{Address: address, User: Must(user.Current())(t).Username, Folder: dir, KeyFile: filepath.Join(dir, "client")}
	for _, kind := range []string{"ed25519", "ecdsa", "rsa"} {
		for _, options.HostKey = range []string{fingerprint(kind), keys[kind]} {
			Equal(t, options.HostKey, Must(list(t, options))(t), "9")
		}
	}
	options.HostKey = fingerprint("client")
	_, err := list(t, options)
	Contains(t, err, "host_key pins "+options.HostKey, fingerprint("ed25519"), fingerprint("ecdsa"), fingerprint("rsa"))
}

func TestAServerThatAsksForThePassword(t *testing.T) {
	server := standin.NewSFTP(t)
	options := sftpdir.Options{Address: fmt.Sprint("127.0.0.1:", server.Port), User: "asked", Folder: ".", HostKey: server.HostKey, Password: standin.Password}
	Equal(t, "files", Must(list(t, options))(t), "0")
	options.User = "two-factor"
	_, err := list(t, options)
	Contains(t, err, `asks "Code: "`, "a login by key")
}
