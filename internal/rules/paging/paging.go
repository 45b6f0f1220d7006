// Package paging cuts lists into pages.
package paging

import "fmt"

// Page is one part of a list.
type Page struct {
	Number int // from 0
	Size   int
}

// Clause ends a query. It asks for one row beyond the page, which tells Trim whether there is a next.
func (p Page) Clause() string {
	return fmt.Sprintf(" LIMIT %d OFFSET %d", p.Size+1, p.Number*p.Size)
}

// Trim takes what a query with Clause gave.
func Trim[T any](p Page, found []T) (items []T, hasNext bool) {
	return found[:min(len(found), p.Size)], len(found) > p.Size
}

// Of takes a page from a whole list.
func Of[T any](p Page, all []T) (items []T, hasNext bool) {
	return Trim(p, all[min(len(all), p.Number*p.Size):])
}
