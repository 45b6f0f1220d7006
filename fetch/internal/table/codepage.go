package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"rakhunok/fetch"
	"rakhunok/internal/table/layout"
)

// codePage is an encoding of one byte a letter.
type codePage struct{ *charmap.Charmap }

var (
	codePages = map[layout.Encoding]codePage{
		layout.Windows1251: {charmap.Windows1251}, layout.DOS: {charmap.CodePage866}, layout.KOI8: {charmap.KOI8U},
	}
	// Code page 866 has no Ukrainian і, and those who use it put that letter in the place of the Belarusian ў.
	dosLetters = strings.NewReplacer("Ў", "І", "ў", "і")

	capitalised = regexp.MustCompile(`(?:^|\PL)\p{Lu}\p{Ll}{3}`)
)

func (page codePage) decode(raw []byte) string {
	text, _ := page.NewDecoder().Bytes(raw) // every byte stands for something
	if page.Charmap == charmap.CodePage866 {
		return dosLetters.Replace(string(text))
	}
	return string(text)
}

// codePageOf tells the encoding of text that is not UTF-8. It is Windows-1251 unless the text speaks against that.
func codePageOf(file fetch.File, sample []byte) codePage {
	const mostBytes = 256 << 10
	if file.Layout != nil && file.Layout.Encoding != "" {
		return codePages[file.Layout.Encoding]
	}
	sample = sample[:min(len(sample), mostBytes)]
	windows, koi8 := codePages[layout.Windows1251], codePages[layout.KOI8]
	if looksLikeDOS(sample) {
		return codePages[layout.DOS]
	}
	// KOI8 has its capitals where Windows-1251 has its small letters, so «Назва» in one reads like «оБЪЧБ» in the other.
	names := func(page codePage) int {
		return len(capitalised.FindAllStringIndex(page.decode(onlyHighBytes(sample)), -1))
	}
	if names(koi8) > 2*names(windows) {
		return koi8
	}
	return windows
}

func onlyHighBytes(sample []byte) []byte {
	kept := make([]byte, len(sample))
	for i, c := range sample {
		kept[i] = c
		if c < 0x80 {
			kept[i] = ' '
		}
	}
	return kept
}

// looksLikeDOS weighs the bytes that are letters in only one of code page 866 and Windows-1251.
func looksLikeDOS(sample []byte) bool {
	const fewestLetters = 3
	const windowsMarks = "\x84\x85\x88\x91\x92\x93\x94\x95\x96\x97\x99\xa0\xa5\xa7\xa8\xaa\xab\xad\xaf" // quotes, dashes, Ґ, Є, Ї and the like
	dos, windows, lastDOS := 0, 0, -2
	for i, c := range sample {
		isMark := strings.IndexByte(windowsMarks, c) >= 0
		switch {
		case c >= 0xc0 && c < 0xe0 || c == 0xb2 || c == 0xb3 || c >= 0xfe:
			windows++
		case c >= 0x80 && c < 0xb0 && (!isMark || lastDOS == i-1):
			dos, lastDOS = dos+1, i
		}
	}
	return dos >= fewestLetters && dos > windows
}

// DecodeName returns a file's name as UTF-8. Windows and its archives write names in a code page.
func DecodeName(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	// The folders of a path may be in UTF-8 while the file's own name is not.
	parts := strings.Split(name, "/")
	page := codePageOf(fetch.File{}, []byte(strings.Join(slices.DeleteFunc(slices.Clone(parts), utf8.ValidString), "/")))
	for i, part := range parts {
		if !utf8.ValidString(part) {
			parts[i] = page.decode([]byte(part))
		}
	}
	return strings.Join(parts, "/")
}
