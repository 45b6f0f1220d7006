//go:build unix

package main

import (
	"bytes"
	"fmt"
	"net/url"
	"os/exec"
	"strconv"
	"strings"
)

// server is the URL of a PostgreSQL database.
type server string

const databasePrefix = "rakhunok_bench_"

func (s server) psql(input []byte, commands ...string) (string, error) {
	args := []string{"--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1", "--dbname=" + string(s)}
	for _, command := range commands {
		args = append(args, "--command="+command)
	}
	command := exec.Command("psql", args...)
	var complaints bytes.Buffer
	command.Stdin, command.Stderr = bytes.NewReader(input), &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("psql: %w\n%s", err, &complaints)
	}
	return strings.TrimSpace(string(output)), nil
}

// sibling names one of the benchmark's databases on the same server.
func (s server) sibling(name string) server {
	address, err := url.Parse(string(s))
	if err != nil {
		return s // psql says what is wrong with it, before anything is made
	}
	address.Path = "/" + databasePrefix + name
	return server(address.String())
}

// create makes a sibling anew: empty, or as a copy of the sibling named original.
func (s server) create(name, original string) error {
	template := "template0"
	if original != "" {
		template = databasePrefix + original
	}
	if err := s.drop(name); err != nil {
		return err
	}
	_, err := s.psql(nil, "CREATE DATABASE "+databasePrefix+name+" TEMPLATE "+template, "CHECKPOINT")
	return err
}

func (s server) drop(name string) error {
	_, err := s.psql(nil, "DROP DATABASE IF EXISTS "+databasePrefix+name)
	return err
}

// size counts the tables with their indexes.
func (s server) size() (int64, error) {
	text, err := s.psql(nil, "SELECT SUM(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace")
	if err != nil {
		return 0, err
	}
	return strconv.ParseInt(text, 10, 64)
}
