// Package fetch turns the outside world into billing values. It holds what its
// subpackages share; each of those reads one source or one kind of file.
package fetch

import (
	"bytes"
	"fmt"
	"io"

	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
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
	// Hear, where set, takes the place of Warn, and gets the warning as data.
	Hear func(warning message.Text)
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
	switch {
	case f.Hear != nil:
		f.Hear(message.New(format, args...))
	case f.Warn != nil:
		f.Warn(fmt.Sprintf(format, args...))
	}
}

// Refusal is the error of an input that is at fault itself, so that trying again cannot help.
type Refusal struct {
	Faults []string
	More   bool // reading stopped before the end
	// Advice follows the faults. It is for the operator, and not for whoever sent the file.
	Advice string

	said message.Said
}

// Refusef refuses a whole file.
func (f File) Refusef(format string, args ...any) error {
	refusal := &Refusal{}
	refusal.Tell(message.At(message.Plain(f.Name), "", message.New(format, args...)))
	return refusal
}

const mostFaults = 50

// Add is Tell for a fault that no language changes.
func (r *Refusal) Add(fault string) { r.Tell(message.Plain(fault)) }

// Tell records a fault, up to a bound.
func (r *Refusal) Tell(fault message.Text) {
	r.More = len(r.Faults) == mostFaults
	if !r.More {
		r.Faults = append(r.Faults, r.said.Add(fault)...)
	}
}

// Err returns the refusal, or nil when it has no faults.
func (r *Refusal) Err() error {
	if len(r.Faults) == 0 {
		return nil
	}
	return r
}

// Told returns the Faults as data.
func (r *Refusal) Told() []message.Text { return r.said.Of(r.Faults...) }

func (r *Refusal) Error() string { return r.Message().English }

// Message has a line for each fault, and then the advice.
func (r *Refusal) Message() message.Text {
	lines := r.Told()
	if r.More {
		lines = append(lines, message.New("… and more; these are the first %d", mostFaults))
	}
	if r.Advice != "" {
		lines = append(lines, r.said.Of(r.Advice)...)
	}
	return message.Join(lines, "\n")
}

// Advise sets the Advice.
func (r *Refusal) Advise(advice message.Text) { r.Advice = r.said.Add(advice)[0] }
