// Package archive opens zip archives of input files.
package archive

import (
	"archive/zip"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
)

const (
	mostFiles = 100_000
	// bytesPerFile turns a limit on bytes into one on files, since each costs an import however small it is.
	bytesPerFile = 128 << 10
	// An archive may unpack to freeBytes and mostExpansion times its size. Real tables shrink 5 to 50 times.
	freeBytes     = 32 << 20
	mostExpansion = 200
)

// Is reports whether the file is a zip archive. A workbook is one too, and does not count.
func Is(file fetch.File) bool {
	if table.IsBinaryTable(file) {
		return false
	}
	archive, err := open(file)
	return err == nil && !table.IsWorkbook(file) && !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "mimetype" })
}

// ReadableName returns a file's name as text that can be shown and stored, whatever system it came from.
func ReadableName(name string) string { return table.DecodeName(strings.ReplaceAll(name, "\x00", "")) }

// open takes any member's name: it is only ever shown, never used as a path.
func open(file fetch.File) (*zip.Reader, error) {
	archive, err := zip.NewReader(file.Content, file.Size)
	if errors.Is(err, zip.ErrInsecurePath) {
		err = nil
	}
	return archive, err
}

// Each gives visit the archive's files by name, one at a time, until it fails.
// An archive that would unpack to more than limit bytes, or far beyond its own size, is refused before any is read.
// What a workbook within it unpacks to counts too, before that workbook is read.
func Each(file fetch.File, limit int64, visit func(fetch.File) error) error {
	archive, err := open(file)
	if err != nil {
		return file.Refusef("the archive is damaged (%s); ask for it again", err)
	}
	members := slices.DeleteFunc(archive.File, func(f *zip.File) bool {
		name := path.Base(f.Name)
		return f.FileInfo().IsDir() || strings.HasPrefix(f.Name, "__MACOSX/") || strings.HasPrefix(name, ".") || name == "Thumbs.db"
	})
	limit, fileLimit := min(limit, freeBytes+mostExpansion*file.Size), min(mostFiles, max(1, limit/bytesPerFile))
	tooLarge := file.Refusef("the archive holds more than %d bytes or %d files; split it, or send its files unpacked", limit, fileLimit)
	left := room(limit)
	if int64(len(members)) > fileLimit || !left.take(members) {
		return tooLarge
	}
	if len(members) == 0 {
		return file.Refusef("the archive is empty; ask for it again")
	}
	slices.SortStableFunc(members, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	visitWithinRoom := func(unpacked fetch.File) error {
		if inner, err := open(unpacked); err == nil && !left.take(inner.File) {
			return tooLarge
		}
		return visit(unpacked)
	}
	for _, member := range members {
		if err := visitMember(file, member, limit, visitWithinRoom); err != nil {
			return err
		}
	}
	return nil
}

// room is the bytes that may still be unpacked.
type room uint64

// take reports whether the files fit. The zip reader refuses one that outgrows its stated size.
func (r *room) take(files []*zip.File) bool {
	for _, file := range files {
		if room(file.UncompressedSize64) > *r {
			return false
		}
		*r -= room(file.UncompressedSize64)
	}
	return true
}

func visitMember(file fetch.File, member *zip.File, limit int64, visit func(fetch.File) error) error {
	const encrypted = 1
	name := file.Name + ": " + ReadableName(member.Name)
	content, err := member.Open()
	if err != nil || member.Flags&encrypted != 0 {
		return fetch.File{Name: name}.Refusef("it has a password or an unusual compression; pack it again as a plain zip")
	}
	defer content.Close()
	unpacked, release, err := fetch.Spool(name, content, limit)
	if _, ours := errors.AsType[*fs.PathError](err); err != nil && !ours {
		return fetch.File{Name: name}.Refusef("it is damaged (%s); ask for the archive again", err)
	}
	if err != nil {
		return err
	}
	defer release()
	unpacked.HeadingRoom = file.HeadingRoom
	return visit(unpacked)
}
