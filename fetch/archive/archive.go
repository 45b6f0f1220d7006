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

const mostFiles = 100_000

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
// An archive that would unpack to more than limit bytes is refused before any is read.
func Each(file fetch.File, limit int64, visit func(fetch.File) error) error {
	archive, err := open(file)
	if err != nil {
		return file.Refusef("the archive is damaged (%s); ask for it again", err)
	}
	members := slices.DeleteFunc(archive.File, func(f *zip.File) bool {
		name := path.Base(f.Name)
		return f.FileInfo().IsDir() || strings.HasPrefix(f.Name, "__MACOSX/") || strings.HasPrefix(name, ".") || name == "Thumbs.db"
	})
	room := uint64(limit)
	for _, member := range members {
		if member.UncompressedSize64 > room || len(members) > mostFiles {
			return file.Refusef("the archive holds more than %d bytes or %d files; split it", limit, mostFiles)
		}
		room -= member.UncompressedSize64 // the zip reader refuses a member that outgrows its stated size
	}
	if len(members) == 0 {
		return file.Refusef("the archive is empty; ask for it again")
	}
	slices.SortStableFunc(members, func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) })
	for _, member := range members {
		if err := visitMember(file, member, limit, visit); err != nil {
			return err
		}
	}
	return nil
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
	return visit(unpacked)
}
