package main

import (
	"compress/gzip"
	"crypto/sha256"
	"debug/buildinfo"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
)

// fileDigests exports every document, and lists the files as sha256sum does.
func (i *installation) fileDigests() (list string) {
	folder := i.t.TempDir()
	i.run("documents", "export", "--to", folder)
	for _, entry := range Must(os.ReadDir(folder))(i.t) {
		list += fmt.Sprintf("%x  %s\n", sha256.Sum256(Must(os.ReadFile(filepath.Join(folder, entry.Name())))(i.t)), entry.Name())
	}
	return list
}

func (i *installation) books() string {
	return i.run("documents", "--json") + i.run("balance", "--json") + i.run("payments", "--json") + i.fileDigests()
}

func TestABackupTakenBesideTheDaemonRestores(t *testing.T) {
	t.Parallel()
	live := copyOfDemo(t)
	live.serve("--no-jobs")
	live.run("entries", "add", "credit", "--contract", "101", "--amount", "77.10", "--reason", "not yet in the main file")
	restored := &installation{t: t, dir: t.TempDir()}
	live.run("backup", restored.path("rakhunok.db"))
	restored.run("init")
	restored.write("config.yaml", live.read("config.yaml"))
	Equal(t, "restored books", restored.books(), live.books())
	Contains(t, restored.run("verify"), ": 0 faults")
	_, refusal := live.exits(exitFailed, "backup", restored.path("rakhunok.db"))
	Contains(t, refusal, "exists; name a new file")
}

func TestAMoveToPostgresKeepsEverythingAndGoesOn(t *testing.T) {
	t.Parallel()
	url := Postgres(t)
	i := copyOfDemo(t)
	before := i.books()
	i.url = url
	i.run("runs") // which leaves the built-in rates there
	i.run("move-to-postgres")
	_, refusal := i.exits(exitFailed, "move-to-postgres")
	Contains(t, refusal, "give a new, empty database")
	NoError(t, os.Remove(i.path("rakhunok.db")))
	Equal(t, "moved books", i.books(), before)
	i.run("entries", "add", "credit", "--contract", "101", "--amount", "1", "--reason", "after the move")
	i.run("run", "penalties", "notify")
	Contains(t, i.run("verify"), ": 0 faults")
}

func TestAMoveRefusesADatabaseThatHasRatesOfItsOwn(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	i.url = Postgres(t)
	i.load("rates", "name,from,value\ntransmission,2025-05-01,700\n")
	_, refusal := i.exits(exitFailed, "move-to-postgres")
	Contains(t, refusal, "already has rows in rates")
}

func TestAFullDiskIsNamedAndLosesNothing(t *testing.T) {
	t.Parallel()
	i := copyOfDemo(t)
	before := i.books()
	for _, args := range []string{"entries add credit --contract 101 --amount 1 --reason test", "backup copy.db"} {
		limited := i.command()
		limited.Path, limited.Args = "/bin/sh", []string{"sh", "-c", `ulimit -f 80 && exec "$0" ` + args, binary}
		output, err := limited.CombinedOutput()
		Contains(t, fmt.Sprint(err, string(output)), "exit status 1", "is full or failing; free some space")
	}
	Equal(t, "books", i.books(), before)
}

// unpacked makes an installation of a folder that holds rakhunok.db.gz and config.yaml.
func (i *installation) unpacked(t *testing.T, url string) *installation {
	fresh := &installation{t: t, dir: t.TempDir()}
	packed := Must(gzip.NewReader(strings.NewReader(i.read("rakhunok.db.gz"))))(t)
	fresh.write("rakhunok.db", string(Must(io.ReadAll(packed))(t)))
	fresh.write("config.yaml", i.read("config.yaml"))
	fresh.run("init")
	if fresh.url = url; url != "" {
		fresh.run("move-to-postgres")
	}
	return fresh
}

// Each folder of testdata/releases holds a database that a release made, and what that release printed for it.
func TestDatabasesOfEveryReleaseOpen(t *testing.T) {
	t.Parallel()
	for _, release := range Must(os.ReadDir("testdata/releases"))(t) {
		t.Run(release.Name(), func(t *testing.T) {
			kept := &installation{t: t, dir: filepath.Join("testdata/releases", release.Name())}
			EachDatabase(t, func(t *testing.T, url string) {
				i := kept.unpacked(t, url)
				Contains(t, i.run("verify"), ": 0 faults")
				sameRecords(t, i.run("documents", "--json"), kept.read("documents.json"))
				balances := kept.read("balances.json")
				date := decode[[]struct{ Date string }](t, balances)[0].Date
				sameRecords(t, i.run("balance", "--date", date, "--json"), balances)
				Contains(t, i.fileDigests(), strings.SplitAfter(kept.read("files.sha256"), "\n")...)
				if recorded := decode[[]journal.Import](t, i.run("imports", "--json")); len(recorded) > 0 {
					first := slices.IndexFunc(recorded, func(r journal.Import) bool { return r.Kind == "payments" })
					Contains(t, i.run("imports", "undo", fmt.Sprint(recorded[first].ID), "--reason", "a test"), "now withdrawn")
				}
			})
		})
	}
}

func TestThePackagesLicencesCoverWhatTheBinaryLinks(t *testing.T) {
	t.Parallel()
	licences := string(Must(exec.Command("../../packaging/licences").Output())(t))
	for _, module := range Must(buildinfo.ReadFile(binary))(t).Deps {
		Equal(t, module.Path, strings.Contains(licences, "==== "+module.Path+" "+module.Version+": "), "true")
	}
	Equal(t, "the fonts", strings.Contains(licences, "SIL OPEN FONT LICENSE"), "true")
}
