package pdf

import (
	"bytes"
	"fmt"
	"slices"
	"sync"
	"unicode/utf16"

	"github.com/klauspost/compress/zlib"
)

// writer numbers objects and remembers where each starts.
type writer struct {
	bytes.Buffer
	base    int // the length of what comes before
	offsets []int
}

func (w *writer) begin() {
	w.offsets = append(w.offsets, w.base+w.Len())
	fmt.Fprintf(w, "%d 0 obj\n", len(w.offsets))
}

func (w *writer) object(format string, args ...any) {
	w.begin()
	fmt.Fprintf(w, format+"\nendobj\n", args...)
}

func (w *writer) stream(entries string, data []byte) {
	w.begin()
	fmt.Fprintf(w, "<<%s/Length %d>>\nstream\n%s\nendstream\nendobj\n", entries, len(data), data)
}

func (w *writer) deflated(entries string, data []byte) {
	w.stream(entries+"/Filter/FlateDecode", deflate(data))
}

// A compressor takes a megabyte to make.
var compressors = sync.Pool{New: func() any {
	compressor, _ := zlib.NewWriterLevel(nil, zlib.BestSpeed) // the level is valid
	return compressor
}}

func deflate(data []byte) []byte {
	var packed bytes.Buffer
	compressor := compressors.Get().(*zlib.Writer) //nolint:forcetypeassert // the pool holds nothing else
	defer compressors.Put(compressor)
	compressor.Reset(&packed)
	_, _ = compressor.Write(data) // a bytes.Buffer does not fail
	_ = compressor.Close()
	return packed.Bytes()
}

// Finish returns the file in two parts, to be joined. The first is the same for nearly all documents.
// Nothing in the file depends on the clock, so the same document gives the same bytes.
func (d *Document) Finish(title string) (shared, own []byte, err error) {
	start, err := openingFor(d.unusual)
	if err != nil {
		return nil, nil, err
	}
	w := &writer{base: len(start.bytes), offsets: slices.Clone(start.offsets)}
	var images, kids bytes.Buffer
	for i, image := range d.images {
		w.stream(image.entries, image.data)
		fmt.Fprintf(&images, "/I%d %d 0 R", i, len(w.offsets))
	}
	tree := len(w.offsets) + 2*len(d.pages) + 1
	for _, content := range d.pages {
		w.deflated("", content)
		w.object("<</Type/Page/Parent %d 0 R/Contents %d 0 R>>", tree, len(w.offsets))
		fmt.Fprintf(&kids, "%d 0 R ", len(w.offsets))
	}
	w.object("<</Type/Pages/Kids[%s]/Count %d/MediaBox[0 0 %g %g]/Resources<</Font<</F0 1 0 R/F1 %d 0 R>>/XObject<<%s>>>>>>",
		&kids, len(d.pages), PageWidth, PageHeight, objectsPerFont+1, &images)
	w.object("<</Type/Catalog/Pages %d 0 R/Lang(uk-UA)>>", tree)
	var hexTitle []byte
	for _, unit := range utf16.Encode([]rune(title)) {
		hexTitle = appendHex(hexTitle, unit)
	}
	w.object("<</Title<FEFF%s>/Producer(rakhunok)>>", hexTitle)

	table := w.base + w.Len()
	fmt.Fprintf(w, "xref\n0 %d\n0000000000 65535 f \n", len(w.offsets)+1)
	for _, offset := range w.offsets {
		fmt.Fprintf(w, "%010d 00000 n \n", offset)
	}
	fmt.Fprintf(w, "trailer\n<</Size %d/Root %d 0 R/Info %d 0 R>>\nstartxref\n%d\n%%%%EOF\n", len(w.offsets)+1, tree+1, tree+2, table)
	return start.bytes, w.Bytes(), nil
}

func appendHex(text []byte, unit uint16) []byte {
	const digits = "0123456789ABCDEF"
	return append(text, digits[unit>>12], digits[unit>>8&15], digits[unit>>4&15], digits[unit&15])
}
