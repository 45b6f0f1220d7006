package ui

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"time"

	"rakhunok/fetch"
	"rakhunok/internal/text/legible"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

const (
	// scratchFolder keeps a file between its dry run and its confirmation, and an export until it is downloaded.
	scratchFolder  = "desk-files"
	scratchKeptFor = 24 * time.Hour
	mostFormBytes  = 64 << 10
)

const (
	// FileValue names a form's file field. Its value is the name that the clerk's file had.
	FileValue   = "file"
	uploadValue = "upload" // the name that it has in the scratch folder
)

var (
	scratchName   = regexp.MustCompile(`^[A-Z2-7]{26}$`)
	errUnreadable = &Refusal{http.StatusBadRequest, message.Errorf("The form did not arrive whole, or is too large. Send it again.")}
	errBusy       = message.Errorf("other files are being read, so nothing was done; yours is kept, so send this form again in a minute")
)

// NewScratch returns a free name in the scratch folder, and clears that of what is old.
func (v *Visit) NewScratch() (name, path string, err error) {
	folder := filepath.Join(v.Env.Dir, scratchFolder)
	entries, _ := os.ReadDir(folder) // it may not be there yet
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > scratchKeptFor {
			_ = os.RemoveAll(filepath.Join(folder, entry.Name())) // the next call tries again
		}
	}
	name = rand.Text()
	return name, filepath.Join(folder, name), os.MkdirAll(folder, 0o750)
}

// ScratchPath finds what NewScratch named, if it is still kept.
func (v *Visit) ScratchPath(name string) (string, error) {
	path := filepath.Join(v.Env.Dir, scratchFolder, name)
	if _, err := os.Stat(path); err != nil || !scratchName.MatchString(name) {
		return "", work.WrongCallf("the file is kept for a day only; start again")
	}
	return path, nil
}

// readValues reads a form. Its file, which may be far larger than memory, goes to the scratch folder.
func readValues(v *Visit) (map[string]string, error) {
	r, values := v.Request, map[string]string{}
	r.Body = http.MaxBytesReader(v.Response, r.Body, fetch.MaxFileBytes)
	if parts, err := r.MultipartReader(); err == nil {
		return values, readParts(v, parts, values)
	}
	r.Body = http.MaxBytesReader(v.Response, r.Body, mostFormBytes)
	if r.ParseForm() != nil {
		return nil, errUnreadable
	}
	for name := range r.PostForm {
		values[name] = r.PostForm.Get(name)
	}
	return values, nil
}

func readParts(v *Visit, parts *multipart.Reader, values map[string]string) error {
	const mostParts = 100
	hasFile := false
	for range mostParts {
		part, err := parts.NextPart()
		switch {
		case err == io.EOF: //nolint:errorlint // a wrapped one means that the form was cut short
			return nil
		case err != nil:
			return errUnreadable
		case part.FileName() != "" && hasFile:
			return &Refusal{http.StatusBadRequest, message.Errorf("Send one file at a time, or several as a zip archive.")}
		case part.FileName() != "":
			hasFile = true
			values[FileValue] = legible.Text(part.FileName())
			if values[uploadValue], err = keepUpload(v, part); err != nil {
				return err
			}
		default:
			text, err := io.ReadAll(io.LimitReader(part, mostFormBytes+1))
			if err != nil || len(text) > mostFormBytes {
				return errUnreadable
			}
			values[part.FormName()] = cmp.Or(values[part.FormName()], string(text))
		}
	}
	return errUnreadable
}

func keepUpload(v *Visit, content io.Reader) (string, error) {
	name, path, err := v.NewScratch()
	if err != nil {
		return "", err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o640)
	if err != nil {
		return "", err
	}
	_, err = io.Copy(file, content)
	if err = errors.Join(err, file.Close()); err == nil {
		return name, nil
	}
	_ = os.Remove(path) // a part of a file must not be imported
	if _, isOurs := errors.AsType[*os.PathError](err); isOurs {
		return "", err
	}
	return "", errUnreadable
}

// Upload opens the form's file under the name that it was sent with.
func (in *Input) Upload() (fetch.File, func(), error) {
	path, err := in.ScratchPath(in.values[uploadValue])
	if err != nil {
		return fetch.File{}, nil, err
	}
	file, release, err := intake.OpenFile(path)
	file.Name = in.Text(FileValue)
	return file, release, err
}
