package notify

import (
	"embed"
	"errors"
	"fmt"
	html "html/template"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"text/template"

	"rakhunok/billing"
	"rakhunok/internal/text/suggest"
)

//go:embed templates
var builtIn embed.FS

const (
	commonFile = "common.tmpl"
	layoutFile = "layout.html"
	longestSMS = 3 * 67 // three joined Cyrillic parts
)

// Message is a notice in words.
type Message struct{ Subject, Text, HTML, SMS string }

// Templates word notices. It is safe for concurrent use.
type Templates struct {
	kinds  map[billing.NoticeKind]*template.Template
	layout *html.Template
}

// DefaultTemplates returns the built-in files, for an operator to start from.
func DefaultTemplates() fs.FS {
	files, _ := fs.Sub(builtIn, "templates") // the name is valid
	return files
}

// LoadTemplates reads the built-in templates, and over them any of the same name in folder.
// An operator's file may define only the parts that it changes.
func LoadTemplates(folder string) (*Templates, error) {
	names, _ := fs.Glob(DefaultTemplates(), "*") // the pattern is valid
	own, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for _, entry := range own {
		if name := entry.Name(); (path.Ext(name) == ".tmpl" || path.Ext(name) == ".html") && !slices.Contains(names, name) && name[0] != '.' {
			return nil, fmt.Errorf("%s is no template of ours; %s", filepath.Join(folder, name), suggest.Hint(name, names))
		}
	}
	t := &Templates{kinds: map[billing.NoticeKind]*template.Template{}, layout: html.New(layoutFile)}
	if err := parseBoth(folder, layoutFile, t.layout.Parse); err != nil {
		return nil, err
	}
	for _, name := range names {
		kind, isText := strings.CutSuffix(name, ".tmpl")
		if !isText || name == commonFile {
			continue
		}
		parts := template.New(name)
		t.kinds[billing.NoticeKind(kind)] = parts
		if err := errors.Join(parseBoth(folder, commonFile, parts.New(commonFile).Parse), parseBoth(folder, name, parts.Parse)); err != nil {
			return nil, err
		}
	}
	for kind := range t.kinds {
		if _, err := t.Compose(sample(kind)); err != nil {
			return nil, fmt.Errorf("%s: %w", folder, err)
		}
	}
	return t, nil
}

func parseBoth[T any](folder, name string, parse func(string) (T, error)) error {
	for _, files := range []fs.FS{DefaultTemplates(), os.DirFS(folder)} {
		text, err := fs.ReadFile(files, name)
		if err == nil {
			_, err = parse(strings.NewReplacer("\ufeff", "", "\r\n", "\n").Replace(string(text)))
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s: %w", folder, err)
		}
	}
	return nil
}

// Compose words a message. The HTML part is made from the text, so that the two always agree.
func (t *Templates) Compose(facts Facts) (Message, error) { return t.compose(facts, false) }

// ComposeBrief is Compose with only the subject and the SMS.
func (t *Templates) ComposeBrief(facts Facts) (Message, error) { return t.compose(facts, true) }

func (t *Templates) compose(facts Facts, isBrief bool) (Message, error) {
	v, parts := facts.view(), t.kinds[facts.Kind]
	if parts == nil {
		return Message{}, fmt.Errorf("there is no template for notices of kind %q", facts.Kind)
	}
	var faults []error
	part := func(name string) string {
		var text strings.Builder
		if parts.Lookup(name) != nil {
			faults = append(faults, parts.ExecuteTemplate(&text, name, v))
		}
		return strings.TrimSpace(text.String())
	}
	oneLine := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	m := Message{Subject: oneLine(part("subject")), SMS: oneLine(part("sms"))}
	if sms := []rune(m.SMS); len(sms) > longestSMS {
		m.SMS = string(sms[:longestSMS-1]) + "…"
	}
	if isBrief {
		return m, errors.Join(faults...)
	}
	page := struct {
		view
		Subject, LinkText string
		Paragraphs        [][]string
		Closing           []string
	}{view: v, Subject: m.Subject, LinkText: part("link"), Closing: strings.Split(part("closing"), "\n")}
	for paragraph := range strings.SplitSeq(part("greeting")+"\n\n"+part("text"), "\n\n") {
		paragraph = strings.TrimSpace(paragraph)
		if paragraph != "" {
			page.Paragraphs, m.Text = append(page.Paragraphs, strings.Split(paragraph, "\n")), m.Text+paragraph+"\n\n"
		}
	}
	if v.Link != "" {
		m.Text += page.LinkText + ":\n" + v.Link + "\n\n"
	}
	m.Text += part("closing") + "\n"
	var markup strings.Builder
	faults = append(faults, t.layout.Execute(&markup, page))
	m.HTML = markup.String()
	return m, errors.Join(faults...)
}
