package tabular

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"strings"
)

// CSV has no row of totals to get in a script's way.
func (t Table) CSV() ([]byte, error) {
	rows := make([][]string, 1+len(t.Rows))
	for i, column := range t.Columns {
		rows[0] = append(rows[0], column.Key)
		for j, row := range t.Rows {
			value := row[i].English
			if column.kind == text {
				value = AsText(value)
			}
			rows[j+1] = append(rows[j+1], value)
		}
	}
	var file bytes.Buffer
	err := csv.NewWriter(&file).WriteAll(rows)
	return file.Bytes(), err
}

// AsText keeps a spreadsheet from running a CSV cell as a formula.
func AsText(text string) string {
	if text != "" && strings.ContainsRune("=+-@\t\r", rune(text[0])) {
		return "'" + text
	}
	return text
}

// MarshalJSON writes an array of objects with their keys in order. Money and energy are strings, so that they stay exact.
func (t Table) MarshalJSON() ([]byte, error) {
	objects := make([]string, len(t.Rows))
	for i, row := range t.Rows {
		members := make([]string, len(row))
		for j, cell := range row {
			members[j] = quoted(t.Columns[j].Key) + ":" + cell.asJSON(t.Columns[j].kind)
		}
		objects[i] = "{" + strings.Join(members, ",") + "}"
	}
	return []byte("[" + strings.Join(objects, ",") + "]"), nil
}

func (c Cell) asJSON(k kind) string {
	switch {
	case k != text && c.English == "":
		return "null"
	case k == count:
		return c.English
	}
	return quoted(c.English)
}

func quoted(text string) string {
	encoded, _ := json.Marshal(text) // a string always encodes
	return string(encoded)
}
