package fetch

import (
	"io"
	"os"

	"rakhunok/internal/text/message"
)

// Spool copies a stream of at most limit bytes to a temporary file. release removes it.
func Spool(name string, source io.Reader, limit int64) (file File, release func(), err error) {
	handle, err := os.CreateTemp("", "rakhunok-*")
	if err != nil {
		return File{}, nil, message.Errorf("copy %s aside: %w", name, err)
	}
	release = func() {
		_ = handle.Close()
		_ = os.Remove(handle.Name()) // at worst it stays in the temporary folder
	}
	file = File{Name: name, Content: handle}
	file.Size, err = io.Copy(handle, io.LimitReader(source, limit+1))
	if err == nil && file.Size > limit {
		err = file.Refusef("it is larger than the limit of %d bytes; split it", limit)
	}
	if err != nil {
		release()
		return File{}, nil, err
	}
	return file, release, nil
}
