// Package layout is the operator's description of a file that the usual headings do not cover.
package layout

// Unit is what a file's figures are counted in.
type Unit string

// Energy is in one of the first two, and money in one of the others.
const (
	KWh      Unit = "kwh"
	MWh      Unit = "mwh"
	Hryvnias Unit = "hryvnias"
	Kopecks  Unit = "kopecks"
)

// Encoding names a code page. UTF-8 and UTF-16 are always known by themselves.
type Encoding string

// The code pages.
const (
	Windows1251 Encoding = "windows-1251"
	DOS         Encoding = "cp866"
	KOI8        Encoding = "koi8-u"
)

// HourMark says which end of its hour a time such as 01:00 names.
type HourMark string

// Without one, the file's first and last hours decide.
const (
	HourStart HourMark = "start"
	HourEnd   HourMark = "end"
)

// Place finds a column by its heading, or else by its number from 1.
type Place struct {
	Heading string
	Number  int
}

// Column says what a file's column holds.
type Column struct {
	// Name is a column's own name. In a table with a column for each point, it is an EIC.
	Name  string
	Place Place
}

// Layout describes a file. Whatever it leaves out is found as in any other file.
type Layout struct {
	Name    string
	Kind    string // of import
	Columns []Column
	Ignored []Place
	Sheet   string
	// FirstRow is where the data starts in a file that has no header.
	FirstRow int

	Unit     Unit
	Hours    HourMark
	Encoding Encoding
	Decimal  string // as fetch.DecimalMark
	Dates    string // as fetch.DateOrder

	// Incoming and Outgoing are the values of a statement's column of direction.
	Incoming, Outgoing []string
	// GeneralAccount is set where a statement that names no account is not of the energy account.
	GeneralAccount bool

	// Senders are the addresses whose mail is read by it.
	Senders []string
}
