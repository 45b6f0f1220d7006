// Package ui is what the desk's subjects are written in: the visit, pages, fields, forms and wording.
package ui

import "maps"

// Pages has pages by their patterns under Path. They only read, and are open to every account.
type Pages map[string]func(*Visit) error

// Forms has forms by their names.
type Forms map[FormName]Form

// Part is what one subject, or several, give to the desk.
type Part struct {
	Pages Pages
	Forms Forms
}

// NewPart joins a subject's tables of forms.
func NewPart(pages Pages, forms ...Forms) Part {
	p := Part{Pages: pages, Forms: Forms{}}
	for _, some := range forms {
		maps.Copy(p.Forms, some)
	}
	return p
}

// Join makes one part of several.
func Join(parts ...Part) Part {
	all := NewPart(Pages{})
	for _, p := range parts {
		maps.Copy(all.Pages, p.Pages)
		maps.Copy(all.Forms, p.Forms)
	}
	return all
}

// Site is what every visit knows of the whole desk. Subjects link to one another's forms through it.
type Site struct {
	Forms Forms
	Menu  []Link // in English, with addresses under Path
}

// FormPages has the pages that every form uses: its own, and that of its answer.
func FormPages() Part {
	return NewPart(Pages{"forms/{form}": showForm, "done/{id}": showAnswer})
}
