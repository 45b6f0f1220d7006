// Package journal is the record of imports: who brought which file, and what it takes to withdraw one.
// Parts are stored as JSON, so a field's tag never changes.
package journal

import (
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// ID numbers imports in their order, from 1.
type ID int

// Import is the record of one file, or of one archive.
type Import struct {
	ID         ID        `json:"id"`
	Kind       string    `json:"kind"`
	File       string    `json:"file"`
	Bytes      int64     `json:"bytes"`
	SHA256     string    `json:"sha256"`
	Layout     string    `json:"layout,omitempty"`
	Actor      string    `json:"actor"`
	Via        string    `json:"via"` // how it came
	At         time.Time `json:"at"`
	ReceivedAt time.Time `json:"received_at"`
	Outcome

	UndoneAt   time.Time `json:"undone_at,omitzero"`
	UndoneBy   string    `json:"undone_by,omitempty"`
	UndoReason string    `json:"undo_reason,omitempty"`
}

// Tell names the import's file, or what its form changed.
func (i Import) Tell() message.Text {
	if i.About != "" {
		return i.Said.Of(i.About)[0]
	}
	return TellFile(i.File)
}

// FormFile names the file of one row that a form makes. As an import, the form gets its checks, its record and its undo.
const FormFile = "form"

// TellFile names an import's file.
func TellFile(name string) message.Text {
	if name == FormFile {
		return message.Term(name)
	}
	return message.Plain(name)
}

// Outcome is what an import changed.
type Outcome struct {
	Unit     string   `json:"unit"`
	New      int      `json:"new"`
	Changed  int      `json:"changed"`
	Same     int      `json:"unchanged"`
	Replaced []string `json:"replaced"`
	Warnings []string `json:"warnings"`
	// About is what a form changed.
	About string `json:"about,omitempty"`
	// Said has those as data.
	Said message.Said `json:"-"`
}

// Part is some of what an import gave, with what that met. Only the fields of the import's kind are set.
// What it merely repeated is there too, since that stays when an earlier import is undone.
type Part struct {
	Import ID            `json:"-"`
	Stands bool          `json:"-"` // its import is not undone
	Month  billing.Month `json:"-"` // of its layers or filings

	Layers  []Layer  `json:"layers,omitempty"`
	Rulings []Ruling `json:"rulings,omitempty"`
	Filings []Filing `json:"filings,omitempty"`

	Rates    []billing.Rate `json:"rates,omitempty"` // as written
	RateRows []int          `json:"rate_rows,omitempty"`

	Columns   []string         `json:"columns,omitempty"`
	Subjects  []string         `json:"subjects,omitempty"`
	Contracts []ContractChange `json:"contracts,omitempty"`
	Points    []PointChange    `json:"points,omitempty"`

	Payments      []billing.PaymentID `json:"payments,omitempty"`
	KnownPayments []billing.PaymentID `json:"known_payments,omitempty"`
	LeftOut       []string            `json:"left_out,omitempty"` // digests, as are the next
	KnownLeftOut  []string            `json:"known_left_out,omitempty"`

	Openings         []billing.Entry `json:"openings,omitempty"`
	ReplacedOpenings []billing.Entry `json:"replaced_openings,omitempty"`
}

// Layer is a month of one point or one market series, laid over its stored version.
type Layer struct {
	Key   string `json:"key"`
	Over  int    `json:"over,omitempty"`  // the version that it met; 0 for none
	Wrote bool   `json:"wrote,omitempty"` // the version after that
	// Given is nil where the file gave just what the month then held, as a whole file does.
	Given *Given `json:"given,omitempty"`
	// ByUndo marks a version that an undo wrote, which gives nothing of its own.
	ByUndo bool `json:"by_undo,omitempty"`
}

// Given is a part of a month.
type Given struct {
	FirstHour int                             `json:"first_hour,omitempty"`
	Hours     []byte                          `json:"hours,omitempty"` // packed as the store packs them
	Totals    map[billing.Date]billing.Energy `json:"totals,omitempty"`
	Registers []billing.Register              `json:"registers,omitempty"`
}

// Ruling is a dispute over a day's prices that an import ended.
type Ruling struct {
	Series billing.SeriesName `json:"series"`
	Date   billing.Date       `json:"date"`
	Reason string             `json:"reason"`
	Said   message.Kept       `json:"said,omitempty"`
}

// Filing is a forecast that was kept as a version, or that repeated one.
type Filing struct {
	Contract billing.ContractID `json:"contract"`
	Version  int                `json:"version"`
	// Repeat is how a repeat was filed, without its hours.
	Repeat *billing.Filing `json:"repeat,omitempty"`
}

// ContractChange has only the ID for a new contract.
type ContractChange struct {
	ID     billing.ContractID `json:"id"`
	Before *Contract          `json:"before,omitempty"`
	After  *Contract          `json:"after,omitempty"`
}

// Contract adds what a contract's own JSON leaves out.
type Contract struct {
	Contract billing.Contract           `json:"contract"`
	Stated   map[billing.Month][]string `json:"stated,omitempty"`
}

// KeepContract returns a contract as it is recorded.
func KeepContract(c billing.Contract) *Contract { return &Contract{Contract: c, Stated: c.Stated} }

// Whole is the reverse of KeepContract.
func (c Contract) Whole() billing.Contract {
	c.Contract.Stated = c.Stated
	return c.Contract
}

// PointChange has only the EIC for a new point.
type PointChange struct {
	EIC    billing.EIC `json:"eic"`
	Before []Point     `json:"before,omitempty"`
	After  []Point     `json:"after,omitempty"`
}

// Point adds what a point's own JSON leaves out.
type Point struct {
	Point   billing.Point   `json:"point"`
	Channel billing.Channel `json:"channel"`
}

// KeepPoints returns points as they are recorded.
func KeepPoints(points []billing.Point) []Point {
	kept := make([]Point, len(points))
	for i, point := range points {
		kept[i] = Point{Point: point, Channel: point.Channel}
	}
	return kept
}

// WholePoints is the reverse of KeepPoints.
func WholePoints(kept []Point) []billing.Point {
	points := make([]billing.Point, len(kept))
	for i, k := range kept {
		points[i] = k.Point
		points[i].Channel = k.Channel
	}
	return points
}
