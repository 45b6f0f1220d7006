// Package fetch turns the outside world into billing values. It holds what its
// subpackages share; each of those reads one source or one kind of file.
package fetch

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/layout"
)

// MaxFileBytes is well above a month of 100,000 hourly points, which takes 3 GB as UTF-8.
const MaxFileBytes = 16 << 30

// DecimalMark settles what a comma or a point in a number means.
type DecimalMark string

// Without a stated mark, the file's other numbers decide.
const (
	DecimalPoint DecimalMark = "point"
	DecimalComma DecimalMark = "comma"
)

// DateOrder settles how 03/04/2025 is read.
type DateOrder string

// Without a stated order, the file's other dates decide.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

// File is an input and what is known of how it is written. Readers may go over it more than once.
type File struct {
	Name    string
	Content io.ReaderAt
	Size    int64
	Decimal DecimalMark
	Dates   DateOrder
	// Confirmed takes figures that look like a wrong unit, with a warning in place of a refusal.
	Confirmed bool
	// MaxUnpacked, where set, takes the place of the usual bound on the bytes that a workbook unpacks to.
	MaxUnpacked int64
	// HeadingRoom, where set, is the bytes of titles and headings that may still be read. The files of an upload share it.
	HeadingRoom *int64
	// Warn hears of what was read but deserves a look. It may be nil.
	Warn func(warning string)
	// Layout, where set, is the operator's description of the file.
	Layout *layout.Layout
	// Trace, where set, is filled in for the record of the import.
	Trace *journal.Trace
}

// FileOf returns a File over content in memory.
func FileOf(name string, content []byte) File {
	return File{Name: name, Content: bytes.NewReader(content), Size: int64(len(content))}
}

// Open returns a reader from the file's start.
func (f File) Open() io.Reader { return io.NewSectionReader(f.Content, 0, f.Size) }

// Warnf reports something that was read but deserves a look.
func (f File) Warnf(format string, args ...any) {
	if f.Warn != nil {
		f.Warn(fmt.Sprintf(format, args...))
	}
}

// Refusal is the error of an input that is at fault itself, so that trying again cannot help.
type Refusal struct {
	Faults []string
	More   bool // reading stopped before the end
	// Advice follows the faults. It is for the operator, and not for whoever sent the file.
	Advice string
}

// Refusef refuses a whole file.
func (f File) Refusef(format string, args ...any) error {
	return &Refusal{Faults: []string{f.Name + ": " + fmt.Sprintf(format, args...)}}
}

const mostFaults = 50

// Add records a fault, up to a bound.
func (r *Refusal) Add(fault string) {
	r.More = len(r.Faults) == mostFaults
	if !r.More {
		r.Faults = append(r.Faults, fault)
	}
}

// Err returns the refusal, or nil when it has no faults.
func (r *Refusal) Err() error {
	if len(r.Faults) == 0 {
		return nil
	}
	return r
}

func (r *Refusal) Error() string {
	text := strings.Join(r.Faults, "\n")
	if r.More {
		text += fmt.Sprintf("\n… and more; these are the first %d", mostFaults)
	}
	if r.Advice != "" {
		text += "\n" + r.Advice
	}
	return text
}
