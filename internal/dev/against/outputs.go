package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// outputs returns what is compared, by its command or its file's name.
func (in *installation) outputs(contracts []contract) map[string]result {
	end := (lastMonth + 1).Last()
	lines := []string{"documents --json", "payments --json", "entries --json", "agreements --json"}
	for _, c := range contracts {
		lines = append(lines, fmt.Sprintf("statement --contract %s --json", c.id), fmt.Sprintf("sanctions --contract %s --date %s --json", c.id, end))
	}
	for month := firstMonth - 1; month <= lastMonth+1; month++ {
		lines = append(lines, fmt.Sprintf("balance --date %s --json", month.Day(27)), fmt.Sprintf("register --month %s", month))
		for _, part := range []string{"acts", "payments", "entries", "purchases", "balances"} {
			lines = append(lines, fmt.Sprintf("sales --month %s --part %s --json", month, part))
		}
	}
	for _, report := range []string{"expected --part days", "expected --part debts", "debtors"} {
		lines = append(lines, fmt.Sprintf("reports %s --date %s --json", report, lastMonth.Day(1)), fmt.Sprintf("reports %s --date %s --json", report, end))
	}
	all := map[string]result{}
	for _, line := range append(lines, "run vat --date "+end.String(), "vat --json", "vat export --to tax") {
		r := in.run(command{line: line})
		if strings.HasPrefix(line, "run") || strings.HasPrefix(line, "vat export") {
			r.printed = nil // how they word their progress is free to change
		}
		all[line] = r
	}
	names, _ := fs.Glob(os.DirFS(in.dir), "tax/*.xml")
	all["tax/"] = result{printed: []byte(strings.Join(names, "\n"))}
	for _, name := range names {
		content, err := os.ReadFile(filepath.Join(in.dir, name))
		all[name], in.err = result{printed: content}, cmp.Or(in.err, err)
	}
	return all
}

// difference describes the first place where got departs from want, and is empty if there is none.
func difference(want, got result) string {
	if want.status != got.status {
		return fmt.Sprintf("exit status %d in the release, now %d: %.200s", want.status, got.status, cmp.Or(got.complaint, want.complaint))
	}
	old, fresh := pieces(want.printed), pieces(got.printed)
	// A field is new only if the release prints it in no row. Otherwise it left out an empty value, and that must stay so.
	known := map[string]bool{}
	for _, p := range old {
		known[p.field] = true
	}
	fresh = slices.DeleteFunc(fresh, func(p piece) bool { return !known[p.field] })
	last := piece{path: "the end", value: "nothing"}
	old, fresh = append(old, last), append(fresh, last)
	for i := range min(len(old), len(fresh)) {
		switch a, b := old[i], fresh[i]; {
		case a.path != b.path:
			return fmt.Sprintf("the release has %s = %.200s, now comes %s = %.200s", a.path, a.value, b.path, b.value)
		case a.value != b.value:
			return fmt.Sprintf("%s is %.200s in the release, now %.200s", a.path, a.value, b.value)
		}
	}
	return ""
}

// piece is a line of text or a value of JSON. Its field is its path without the indices.
type piece struct{ path, field, value string }

func pieces(printed []byte) (all []piece) {
	if json.Valid(printed) {
		return flatten(printed, "$", "$")
	}
	for line := range bytes.Lines(printed) {
		all = append(all, piece{path: fmt.Sprint("line ", len(all)+1), value: fmt.Sprintf("%q", line)})
	}
	return all
}

func flatten(text json.RawMessage, path, field string) (all []piece) {
	var object map[string]json.RawMessage
	var array []json.RawMessage
	switch {
	case json.Unmarshal(text, &array) == nil:
		for i, item := range array {
			all = append(all, flatten(item, fmt.Sprintf("%s[%d]", path, i), field+"[]")...)
		}
		return append(all, piece{path, field, fmt.Sprint("a list of ", len(array))})
	case json.Unmarshal(text, &object) == nil:
		for _, key := range slices.Sorted(maps.Keys(object)) {
			all = append(all, flatten(object[key], path+"."+key, field+"."+key)...)
		}
		return all
	}
	return []piece{{path, field, string(text)}}
}
