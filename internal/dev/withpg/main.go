//go:build unix

// Command withpg runs a command with RAKHUNOK_TEST_DATABASE_URL set, starting a throwaway
// PostgreSQL when that is not set yet and one is installed. It says which databases were used.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"rakhunok/internal/dev/pgtemp"
)

const variable = "RAKHUNOK_TEST_DATABASE_URL"

func main() { os.Exit(run()) }

func run() int {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM) // the command gets them too, and we clean up after it
	command := exec.Command(os.Args[1], os.Args[2:]...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	databases := "SQLite, and the PostgreSQL in " + variable
	if os.Getenv(variable) == "" {
		if cluster, err := pgtemp.Start("-c fsync=off -c max_connections=300"); err != nil {
			databases = fmt.Sprintf("SQLite only (%s; set %s to use a server)", err, variable)
		} else {
			defer cluster.Stop() //nolint:errcheck // the command's result is what counts
			databases, command.Env = "SQLite, and a throwaway PostgreSQL", append(os.Environ(), variable+"="+cluster.URL)
		}
	}
	err := command.Run()
	fmt.Println("Databases:", databases)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}
