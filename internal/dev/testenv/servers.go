package testenv

import (
	"bytes"
	"cmp"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/lib/pq"
)

// Serve runs an installed server until the test ends, and waits until it listens.
func Serve(t testing.TB, network, address, program string, args ...string) {
	t.Helper()
	var output bytes.Buffer
	server := exec.Command(Program(t, program), args...)
	server.Stdout, server.Stderr, server.WaitDelay = &output, &output, time.Second
	NoError(t, server.Start())
	stop := func() {
		_ = server.Process.Kill()
		_ = server.Wait() // it reports the kill
	}
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if conn, err := net.Dial(network, address); err == nil {
			t.Cleanup(stop)
			NoError(t, conn.Close())
			return
		}
	}
	stop()
	t.Fatalf("%s does not listen:\n%s", program, &output)
}

// PgBouncer returns the URL of a new, empty schema behind a pool of that many connections, shared by transaction.
func PgBouncer(t testing.TB, poolSize int) string {
	t.Helper()
	server := Must(pq.NewConfig(Postgres(t)))(t)
	folder := Must(os.MkdirTemp("", "pool"))(t) // a socket's path must be short
	t.Cleanup(func() { NoError(t, os.RemoveAll(folder)) })
	NoError(t, os.Chmod(folder, 0o777))
	settings := filepath.Join(folder, "pgbouncer.ini")
	NoError(t, os.WriteFile(settings, fmt.Appendf(nil, `[databases]
pooled = host=%s port=%d dbname=%s user=%s password='%s' connect_query='SET search_path = %s'
[pgbouncer]
unix_socket_dir = %s
auth_type = any
pool_mode = transaction
default_pool_size = %d
`, server.Host, server.Port, server.Database, server.User, cmp.Or(server.Password, "none"), server.Runtime["search_path"], folder, poolSize), 0o644))
	args := []string{settings}
	if os.Geteuid() == 0 { // it refuses to run as root
		args = append(args, "--user=nobody")
	}
	Serve(t, "unix", filepath.Join(folder, ".s.PGSQL.6432"), "pgbouncer", args...)
	return "postgres:///pooled?" + url.Values{"host": {folder}, "port": {"6432"}, "user": {"any"}, "sslmode": {"disable"}}.Encode()
}
