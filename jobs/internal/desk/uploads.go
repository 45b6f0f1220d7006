package desk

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
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

const (
	// scratchFolder keeps a file between its dry run and its confirmation, and an export until it is downloaded.
	scratchFolder  = "desk-files"
	scratchKeptFor = 24 * time.Hour
	mostFormBytes  = 64 << 10
	uploadsAtOnce  = 2

	fileValue   = "file"   // the name that the clerk's file had
	uploadValue = "upload" // the name that it has in the scratch folder
)

var (
	scratchName   = regexp.MustCompile(`^[A-Z2-7]{26}$`)
	errUnreadable = &refusal{http.StatusBadRequest, "The form did not arrive whole, or is too large. Send it again."}
	errBusy       = errors.New("other files are being read, so nothing was done; yours is kept, so send this form again in a minute")
)

// newScratch returns a free name in the scratch folder, and clears that of what is old.
func (v *visit) newScratch() (name, path string, err error) {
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

func (v *visit) scratchPath(name string) (string, error) {
	path := filepath.Join(v.Env.Dir, scratchFolder, name)
	if _, err := os.Stat(path); err != nil || !scratchName.MatchString(name) {
		return "", work.WrongCallf("the file is kept for a day only; start again")
	}
	return path, nil
}

// readValues reads a form. Its file, which may be far larger than memory, goes to the scratch folder.
func (v *visit) readValues() (map[string]string, error) {
	r, values := v.request, map[string]string{}
	r.Body = http.MaxBytesReader(v.response, r.Body, fetch.MaxFileBytes)
	if parts, err := r.MultipartReader(); err == nil {
		return values, v.readParts(parts, values)
	}
	r.Body = http.MaxBytesReader(v.response, r.Body, mostFormBytes)
	if r.ParseForm() != nil {
		return nil, errUnreadable
	}
	for name := range r.PostForm {
		values[name] = r.PostForm.Get(name)
	}
	return values, nil
}

func (v *visit) readParts(parts *multipart.Reader, values map[string]string) error {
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
			return &refusal{http.StatusBadRequest, "Send one file at a time, or several as a zip archive."}
		case part.FileName() != "":
			hasFile = true
			values[fileValue] = legible.Text(part.FileName())
			if values[uploadValue], err = v.keepUpload(part); err != nil {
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

func (v *visit) keepUpload(content io.Reader) (string, error) {
	name, path, err := v.newScratch()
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

// upload opens the form's file under the name that it was sent with.
func (in *input) upload() (fetch.File, func(), error) {
	path, err := in.scratchPath(in.values[uploadValue])
	if err != nil {
		return fetch.File{}, nil, err
	}
	file, release, err := intake.OpenFile(path)
	file.Name = in.text(fileValue)
	return file, release, err
}
