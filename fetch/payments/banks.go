package payments

import (
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
)

// positions is a format that many banks run, each naming its columns in its own way.
type positions struct {
	cols       map[string]table.Col
	repeatsSum bool // after the purpose
}

var (
	iBank2 = positions{repeatsSum: true, cols: map[string]table.Col{
		"account": 2, "currency": 3, "date": 4, "edrpou": 9, "payer": 10, "reference": 11, "debit": 13, "credit": 14, "purpose": 15, "bank_id": 17,
	}}
	privat24 = positions{cols: map[string]table.Col{
		"account": 2, "currency": 3, "reference": 4, "date": 5, "edrpou": 9, "payer": 10, "amount": 11, "purpose": 12,
	}}
)

func (p *positions) col(name string) table.Col {
	if c, has := p.cols[name]; has {
		return c
	}
	return table.Absent
}

// positionsOf returns the format that a header has the shape of, or nil.
func positionsOf(header []string) *positions {
	headed := func(p positions, name, part string) bool { return headings.HasPart(p.col(name).In(header), part) }
	switch {
	case len(header) >= 17 && headed(iBank2, "debit", "дебет") && headed(iBank2, "credit", "кредит") && !iBank2.isContradictedBy(header):
		return &iBank2
	case len(header) == 13 && headed(privat24, "amount", "сума") && headed(privat24, "purpose", "призначення") &&
		headed(privat24, "currency", "валюта") && !privat24.isContradictedBy(header):
		return &privat24
	}
	return nil
}

// isContradictedBy reports whether a heading shows another format of the same width.
func (p *positions) isContradictedBy(header []string) bool {
	for _, column := range headings.Payments {
		own := p.col(column.Name)
		for c, heading := range header {
			switch {
			case !column.Is(heading):
			case column.Name == "direction" && p == &privat24, column.Name == "recipient_edrpou":
				return true
			case own != table.Col(c) && p.nameAt(table.Col(c)) != "":
				return true
			}
		}
	}
	date, _ := headings.Find(headings.Payments, "date")
	return date.Is(header[0])
}

func (p *positions) nameAt(c table.Col) string {
	for name, own := range p.cols {
		if own == c && name != "bank_id" && name != "account" {
			return name
		}
	}
	return ""
}
