// Package web holds what the consumer's page and the operator's share: protection, style and rendering.
package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"html/template"
	"io/fs"
	"mime"
	"net/http"
	"path"

	"rakhunok/notify/papers"
)

//go:embed *.css
var sheets embed.FS

// style is the common sheet, and then those of the desk, which override it.
var style = func() (all string) {
	desk, _ := fs.Glob(sheets, "desk*.css") // the pattern is valid
	for _, name := range append([]string{"style.css"}, desk...) {
		sheet, _ := sheets.ReadFile(name) // it is embedded
		all += string(sheet)
	}
	return all
}()

// Pages run no script and load nothing. Their one style sheet is allowed by its hash.
var policy = func() string {
	sum := sha256.Sum256([]byte(style))
	return "default-src 'none'; style-src 'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
}()

// Style returns the sheet that a page must put, unchanged, into its style element.
func Style() template.CSS { return template.CSS(style) } //nolint:gosec // it is our own, embedded text

// Protect sets the security headers. An address may hold a token, so it is never passed on, cached or indexed.
func Protect(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": policy, "Referrer-Policy": "no-referrer", "Cache-Control": "no-store",
			"X-Content-Type-Options": "nosniff", "X-Frame-Options": "DENY", "X-Robots-Tag": "noindex, nofollow",
			"Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Resource-Policy": "same-origin",
			"Strict-Transport-Security": "max-age=31536000", // browsers heed it over HTTPS only
		} {
			w.Header().Set(name, value)
		}
		next.ServeHTTP(w, r)
	})
}

// Render sends a page whole, or returns an error before anything is sent.
func Render[Data any](w http.ResponseWriter, status int, pages *template.Template, name string, data Data) error {
	var page bytes.Buffer
	if err := pages.ExecuteTemplate(&page, name, data); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_, _ = page.WriteTo(w) // a visitor who has left needs no answer
	return nil
}

// Download sends a file to be saved.
func Download(w http.ResponseWriter, file papers.File) {
	w.Header().Set("Content-Type", papers.MediaType(path.Ext(file.Name)))
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": file.Name}))
	_, _ = w.Write(file.Bytes()) // a visitor who has left needs no answer
}
