package sql

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
)

// File is a rendered file: Shared, which is stored once for all the files that have it, and then Own.
type File struct {
	Name        string
	Shared, Own []byte
}

func numberTexts(numbers []billing.Number) []string {
	texts := make([]string, len(numbers))
	for i, number := range numbers {
		texts[i] = number.String()
	}
	return texts
}

// Files returns the stored files of documents. One that was never rendered has none.
func (tx DocumentsTx) Files(numbers []billing.Number) (map[billing.Number][]File, error) {
	type stored struct {
		number  billing.Number
		opening string
		File
	}
	rows, err := listFor(tx.conn, func(s *stored) row { return row{&s.number, &s.Name, &s.opening, &s.Own} },
		`SELECT number, name, opening, body FROM files WHERE number IN (?) ORDER BY number, place`, numberTexts(numbers))
	files, openings := map[billing.Number][]File{}, map[string][]byte{"": nil}
	for i := 0; err == nil && i < len(rows); i++ {
		s := rows[i]
		if _, loaded := openings[s.opening]; !loaded {
			openings[s.opening], err = scalar[[]byte](tx.conn, `SELECT body FROM file_openings WHERE digest = ?`, s.opening)
		}
		s.Shared = openings[s.opening]
		files[s.number] = append(files[s.number], s.File)
	}
	return files, err
}

// KeepFiles stores the files of documents that have none yet. Where another process was first, it
// puts that one's files in rendered, so that everyone goes on with the same bytes.
func (tx DocumentsTx) KeepFiles(numbers []billing.Number, rendered map[billing.Number][]File) error {
	stored, err := tx.Files(numbers)
	if err != nil {
		return err
	}
	var rows []row
	digests := map[*byte]string{} // files of one process share the very same opening
	for _, number := range numbers {
		if stored[number] != nil {
			rendered[number] = stored[number]
			continue
		}
		for place, file := range rendered[number] {
			var digest string
			if len(file.Shared) > 0 {
				digest = digests[&file.Shared[0]]
				if digest == "" {
					sum := sha256.Sum256(file.Shared)
					digest = hex.EncodeToString(sum[:16])
					digests[&file.Shared[0]] = digest
					if err := tx.exec(`INSERT INTO file_openings (digest, body) VALUES (?, ?) ON CONFLICT DO NOTHING`, digest, file.Shared); err != nil {
						return err
					}
				}
			}
			rows = append(rows, row{number, place, file.Name, digest, file.Own})
		}
	}
	return tx.insertBulky("files", "number, place, name, opening, body", rows)
}

// AddActEvent records a step in the life of a document's act.
func (tx DocumentsTx) AddActEvent(number billing.Number, event billing.ActEvent) error {
	return tx.AddActEvents(map[billing.Number]billing.ActEvent{number: event})
}

// AddActEvents is AddActEvent for several documents.
func (tx DocumentsTx) AddActEvents(events map[billing.Number]billing.ActEvent) error {
	var rows []row
	for _, number := range slices.SortedFunc(maps.Keys(events), billing.Number.Compare) {
		rows = append(rows, row{number, events[number].State, events[number].Date, events[number].Reason})
	}
	return tx.appendTo("act_events", "number, state, day, reason", rows)
}

// ActEvents returns the events of documents' acts, in the order recorded.
func (tx DocumentsTx) ActEvents(numbers []billing.Number) (map[billing.Number][]billing.ActEvent, error) {
	type stored struct {
		number billing.Number
		billing.ActEvent
	}
	rows, err := listFor(tx.conn, func(s *stored) row { return row{&s.number, &s.State, &s.Date, &s.Reason} },
		`SELECT number, state, day, reason FROM act_events WHERE number IN (?) ORDER BY id`, numberTexts(numbers))
	events := map[billing.Number][]billing.ActEvent{}
	for _, s := range rows {
		events[s.number] = append(events[s.number], s.ActEvent)
	}
	return events, err
}

// UnansweredActs returns the final invoices of a month whose acts nobody has signed or disputed, by contract.
func (tx DocumentsTx) UnansweredActs(month billing.Month, page paging.Page) ([]billing.Number, error) {
	return list(tx.conn, itself[billing.Number], `SELECT number FROM documents d WHERE kind = 'final' AND month = ?
		AND NOT EXISTS (SELECT 1 FROM act_events e WHERE e.number = d.number AND e.state IN ('signed', 'disputed'))
		AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = d.number) ORDER BY contract`+page.Clause(), month)
}
