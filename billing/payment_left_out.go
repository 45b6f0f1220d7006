package billing

import (
	"strconv"

	"rakhunok/internal/text/lettered"
	"rakhunok/internal/text/message"
)

// LeftOutID numbers the rows that statements had beside payments: L1, L2.
type LeftOutID int

func (id LeftOutID) String() string { return "L" + strconv.Itoa(int(id)) }

// MarshalText writes the ID with its letter.
func (id LeftOutID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads an ID with or without its letter.
func (id *LeftOutID) UnmarshalText(text []byte) error { return lettered.Parse(id, "L", text, Fold) }

// LeftOutRow is a row of a bank's statement that is no incoming payment in hryvnias.
type LeftOutRow struct {
	ID      LeftOutID `json:"id,omitzero"`
	Place   string    `json:"place"` // its file and row
	Why     string    `json:"why"`
	Date    Date      `json:"date,omitzero"`
	PaidOut Money     `json:"paid_out,omitzero"` // the hryvnias that left the account
	Party   TaxCode   `json:"edrpou,omitempty"`
	Purpose string    `json:"purpose"`
	// Dismissed is set once the operator has said that it needs no entry.
	Dismissed bool `json:"dismissed,omitempty"`
	// Said is the Place as data, in a row that has just been read.
	Said message.Kept `json:"-"`
}

func (r LeftOutRow) String() string { return r.Message().English }

// Message tells the row.
func (r LeftOutRow) Message() message.Text {
	place, why := r.Said.Of(r.Place), message.Term(r.Why)
	if r.PaidOut.IsZero() {
		return message.New("%s: %s: %s", place, why, r.Purpose)
	}
	return message.New("%s: %s, %s UAH to %s on %s: %s", place, why, r.PaidOut, r.Party, r.Date, r.Purpose)
}
