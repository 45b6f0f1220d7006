package pdf

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/signintech/gopdf"
)

// usual is nearly every character that a document ever prints. Its fonts are cut and compressed once, which is
// most of the cost of a PDF. Other characters need fonts of their own; see openingFor.
const usual = ` !"#%&'()*+,-./0123456789:;=?@_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz` +
	`АБВГҐДЕЄЖЗИІЇЙКЛМНОПРСТУФХЦЧШЩЬЮЯабвгґдеєжзиіїйклмнопрстуфхцчшщьюя«»„“”№₴ʼ’–—−×÷·•…`

type glyph struct {
	index uint16
	width float64 // in thousandths of the font size
}

type font struct {
	name  string
	ttf   []byte
	file  gopdf.SubsetFontObj
	usual []glyph // by character, since a map's search would be most of measuring a text
}

var fonts = sync.OnceValue(func() [2]*font {
	all := [2]*font{{name: "LiberationSans", ttf: liberationsansregular.TTF}, {name: "LiberationSans-Bold", ttf: liberationsansbold.TTF}}
	for _, f := range all {
		if err := f.file.SetTTFData(f.ttf); err != nil {
			panic(err) // the fonts are embedded
		}
		f.blankHints()
		f.usual = make([]glyph, slices.Max([]rune(usual))+1)
		for _, r := range usual {
			f.usual[r], _ = f.lookUp(r)
		}
	}
	return all
})

func (f *font) usualGlyph(r rune) (glyph, bool) {
	if int(r) >= len(f.usual) {
		return glyph{}, false
	}
	return f.usual[r], f.usual[r] != glyph{}
}

// blankHints fills each simple glyph's hinting program with an instruction that does nothing.
// Hints are half of a compressed font, and only coarse screens ever used them.
func (f *font) blankHints() {
	const headerBytes = 10
	f.ttf = slices.Clone(f.ttf)
	parsed := f.file.GetTTFParser()
	outlines := f.ttf[parsed.GetTables()["glyf"].Offset:]
	for i := range parsed.NumGlyphs() {
		outline := outlines[parsed.LocaTable[i]:parsed.LocaTable[i+1]]
		if len(outline) == 0 || int16(binary.BigEndian.Uint16(outline)) <= 0 {
			continue
		}
		program := outline[headerBytes+2*binary.BigEndian.Uint16(outline):]
		clear(program[2 : 2+binary.BigEndian.Uint16(program)])
	}
}

func (f *font) lookUp(r rune) (glyph, bool) {
	index, err := f.file.CharCodeToGlyphIndex(r)
	if err != nil || index == 0 {
		return f.usual['?'], false
	}
	return glyph{index: uint16(index), width: float64(f.file.GlyphIndexToPdfWidth(index))}, true
}

// opening is the start of a file: its header and both fonts, which take objects 1 to 10.
type opening struct {
	bytes   []byte
	offsets []int
}

const objectsPerFont = 5

var openings = struct {
	sync.Mutex
	byExtra map[string]func() (opening, error)
}{byExtra: map[string]func() (opening, error){}}

// openingFor remembers its results, since one unusual letter in the supplier's name is in every document.
func openingFor(extra []rune) (opening, error) {
	const mostKept = 100
	extra = slices.Sorted(slices.Values(extra))
	openings.Lock()
	once := openings.byExtra[string(extra)]
	if once == nil {
		if len(openings.byExtra) == mostKept {
			clear(openings.byExtra)
		}
		once = sync.OnceValues(func() (opening, error) { return newOpening(extra) })
		openings.byExtra[string(extra)] = once
	}
	openings.Unlock()
	return once()
}

func newOpening(extra []rune) (opening, error) {
	w := &writer{}
	w.WriteString("%PDF-1.4\n%\xe2\xe3\xcf\xd3\n")
	for _, f := range fonts() {
		if err := f.write(w, slices.Concat([]rune(usual), extra)); err != nil {
			return opening{}, fmt.Errorf("embed the font %s: %w", f.name, err)
		}
	}
	return opening{bytes: w.Bytes(), offsets: w.offsets}, nil
}

func (f *font) write(w *writer, runes []rune) error {
	packed, size, err := f.subset(runes)
	if err != nil {
		return err
	}
	var widths, unicodes bytes.Buffer
	seen := map[uint16]bool{}
	for _, r := range runes {
		if g, ok := f.lookUp(r); ok && !seen[g.index] {
			seen[g.index] = true
			fmt.Fprintf(&widths, "%d[%.0f]", g.index, g.width)
			fmt.Fprintf(&unicodes, "1 beginbfchar <%04X> <%04X> endbfchar\n", g.index, r)
		}
	}
	id, name := len(w.offsets)+1, "RAKHUN+"+f.name
	w.object("<</Type/Font/Subtype/Type0/BaseFont/%s/Encoding/Identity-H/DescendantFonts[%d 0 R]/ToUnicode %d 0 R>>", name, id+1, id+4)
	w.object("<</Type/Font/Subtype/CIDFontType2/BaseFont/%s/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"+
		"/FontDescriptor %d 0 R/CIDToGIDMap/Identity/W[%s]>>", name, id+2, &widths)
	w.object("<</Type/FontDescriptor/FontName/%s/Flags 4/FontBBox[-544 -376 1302 1033]/ItalicAngle 0/Ascent 905/Descent -212"+
		"/CapHeight 688/StemV 80/FontFile2 %d 0 R>>", name, id+3)
	w.stream(fmt.Sprintf("/Filter/FlateDecode/Length1 %d", size), packed)
	w.deflated("", []byte("/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n"+
		"/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def\n"+
		"1 begincodespacerange <0000> <FFFF> endcodespacerange\n"+unicodes.String()+"endcmap CMapName currentdict /CMap defineresource pop end end"))
	return nil
}

var fontStream = regexp.MustCompile(`/Length (\d+)\n/Filter /FlateDecode\n/Length1 (\d+)\n>>\nstream\n`)

// subset has gopdf cut the font, and takes the compressed result out of a file made for that alone.
func (f *font) subset(runes []rune) (packed []byte, size int, err error) {
	var maker gopdf.GoPdf
	maker.Start(gopdf.Config{PageSize: *gopdf.PageSizeA4})
	maker.AddPage()
	if err := errors.Join(maker.AddTTFFontData(f.name, f.ttf), maker.SetFont(f.name, "", 10), maker.Text(string(runes))); err != nil {
		return nil, 0, err
	}
	file, err := maker.GetBytesPdfReturnErr()
	place := fontStream.FindSubmatchIndex(file)
	if err != nil || place == nil {
		return nil, 0, errors.Join(err, errors.New("gopdf wrote no font"))
	}
	length, _ := strconv.Atoi(string(file[place[2]:place[3]]))
	size, _ = strconv.Atoi(string(file[place[4]:place[5]]))
	return file[place[1] : place[1]+length], size, nil
}
