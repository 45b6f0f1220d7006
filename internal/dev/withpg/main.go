//go:build unix

// Command withpg runs a command with RAKHUNOK_TEST_DATABASE_URL set, starting a throwaway
// PostgreSQL when that is not set yet and one is installed. It says which databases were used.
package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"

	"rakhunok/internal/dev/pgtemp"
	"rakhunok/internal/dev/testenv"
	"rakhunok/sql"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM) // the command gets them too, and we clean up after it
	folder, err := os.MkdirTemp("", "rakhunok-original-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	file := filepath.Join(folder, "rakhunok.db")
	if err := migrate(sql.Options{Path: file}); err != nil {
		return err
	}
	command := exec.Command(os.Args[1], os.Args[2:]...)
	command.Stdin, command.Stdout, command.Stderr = os.Stdin, os.Stdout, os.Stderr
	command.Env = append(os.Environ(), testenv.SQLiteOriginalVariable+"="+file)
	if os.Getenv(testenv.ServerVariable) != "" {
		return runOn(command, "SQLite, and the PostgreSQL in "+testenv.ServerVariable)
	}
	cluster, err := pgtemp.Start("-c fsync=off -c full_page_writes=off -c max_connections=300")
	if err != nil {
		return runOn(command, fmt.Sprintf("SQLite only (%s; set %s to use a server)", err, testenv.ServerVariable))
	}
	defer cluster.Stop() //nolint:errcheck // the command's result is what counts
	// Every cluster has this database, and nobody connects to it.
	const original = "template1"
	if err := migrate(sql.Options{URL: strings.Replace(cluster.URL, "/postgres?", "/"+original+"?", 1)}); err != nil {
		return err
	}
	command.Env = append(command.Env, testenv.ServerVariable+"="+cluster.URL, testenv.PostgresOriginalVariable+"="+original)
	return runOn(command, "SQLite, and a throwaway PostgreSQL")
}

func migrate(database sql.Options) error {
	store, err := sql.Open(context.Background(), database)
	if err != nil {
		return err
	}
	return store.Close()
}

func runOn(command *exec.Cmd, databases string) error {
	defer fmt.Println("Databases:", databases)
	return command.Run()
}
