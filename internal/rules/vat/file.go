package vat

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"

	"rakhunok/billing"
)

const (
	formVersion    = "16"
	energyName     = "Електрична енергія"
	energyCode     = "2716000000" // УКТ ЗЕД
	kWhCode        = "0415"
	nonPayerNumber = "100000000000"
	dateForm       = "02012006"
)

func (d Document) subForm() string {
	if d.IsCorrection() {
		return "012"
	}
	return "010"
}

// FileName returns the name that the tax service requires. The document must have its Issuer.
func (d Document) FileName() string {
	office, month := d.Issuer.TaxOffice, d.Date.Month()
	return fmt.Sprintf("%s%010sJ12%s%s100%07d1%02d%d%s.xml", office, string(d.Issuer.Seller.Code), d.subForm(), formVersion, d.Number, month.OfYear(), month.Year(), office)
}

// form writes elements in the order given, and leaves the empty ones out, as the schemas demand.
type form struct{ strings.Builder }

func (f *form) put(name, text string) { f.element(name, "", text) }

func (f *form) element(name, attribute, text string) {
	if text == "" {
		return
	}
	f.WriteString("    <" + name + attribute + ">")
	_ = xml.EscapeText(f, []byte(text)) // a Builder never fails
	f.WriteString("</" + name + ">\n")
}

// column writes one cell of every row, since the forms' tables go by column.
func (f *form) column(name string, lines []Line, cell func(Line) string) {
	for i, line := range lines {
		f.element("RXXXX"+name, fmt.Sprintf(` ROWNUM="%d"`, i+1), cell(line))
	}
}

// File returns the document as form J1201016 or J1201216, in Windows-1251.
func (d Document) File() ([]byte, error) {
	var f form
	f.WriteString(`<?xml version="1.0" encoding="windows-1251"?>` + "\n")
	fmt.Fprintf(&f, `<DECLAR xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="J12%s%s.xsd">`+"\n", d.subForm(), formVersion)
	f.WriteString("  <DECLARHEAD>\n")
	d.writeHead(&f)
	f.WriteString("  </DECLARHEAD>\n  <DECLARBODY>\n")
	d.writeHeading(&f)
	d.writeParties(&f)
	d.writeTotals(&f)
	d.writeLines(&f)
	f.put("HBOS", d.Issuer.Author.Name)
	f.put("HKBOS", d.Issuer.Author.TaxNumber)
	f.WriteString("  </DECLARBODY>\n</DECLAR>\n")
	// A character that the code page lacks, such as ʼ, becomes a numeric reference.
	return encoding.HTMLEscapeUnsupported(charmap.Windows1251.NewEncoder()).Bytes([]byte(f.String()))
}

func (d Document) writeHead(f *form) {
	office, _ := strconv.Atoi(d.Issuer.TaxOffice) // the settings have checked it
	month := d.Date.Month()
	for _, element := range [][2]string{
		{"TIN", string(d.Issuer.Seller.Code)}, {"C_DOC", "J12"}, {"C_DOC_SUB", d.subForm()}, {"C_DOC_VER", formVersion}, {"C_DOC_TYPE", "0"},
		{"C_DOC_CNT", strconv.Itoa(d.Number)}, {"C_REG", strconv.Itoa(office / 100)}, {"C_RAJ", strconv.Itoa(office % 100)},
		{"PERIOD_MONTH", strconv.Itoa(int(month.OfYear()))}, {"PERIOD_TYPE", "1"}, {"PERIOD_YEAR", strconv.Itoa(month.Year())},
		{"C_STI_ORIG", strconv.Itoa(office)}, {"C_DOC_STAN", "1"}, {"D_FILL", d.Date.Format(dateForm)}, {"SOFTWARE", "Rakhunok"},
	} {
		f.put(element[0], element[1])
	}
}

func (d Document) writeHeading(f *form) {
	switch {
	case d.BuyerRegisters():
		f.put("HERPN", "1")
	case d.IsCorrection():
		f.put("HERPN0", "1")
	}
	if d.Buyer.VATNumber == "" {
		f.put("HORIG1", "1")
		f.put("HTYPR", "02")
	}
	f.put("HFILL", d.Date.Format(dateForm))
	f.put("HNUM", strconv.Itoa(d.Number))
	if d.IsCorrection() {
		f.put("HPODFILL", d.Corrects.Date.Format(dateForm))
		f.put("HPODNUM", strconv.Itoa(d.Corrects.Number))
	}
}

func (d Document) writeParties(f *form) {
	seller, buyer := d.Issuer.Seller, d.Buyer
	if buyer.VATNumber == "" {
		buyer = Buyer{Name: "Неплатник", VATNumber: nonPayerNumber}
	}
	f.put("HNAMESEL", seller.Name)
	f.put("HNAMEBUY", buyer.Name)
	f.put("HKSEL", seller.VATNumber)
	f.put("HTINSEL", string(seller.Code))
	f.put("HKS", registerOf(seller.Code))
	f.put("HKBUY", buyer.VATNumber)
	f.put("HTINBUY", string(buyer.Code))
	f.put("HKB", registerOf(buyer.Code))
}

func registerOf(code billing.TaxCode) string {
	switch {
	case code == "":
		return ""
	case code.IsCompany():
		return "1"
	}
	return "2"
}

func (d Document) writeTotals(f *form) {
	net, vat := d.Sums()
	if d.IsCorrection() {
		f.put("R001G03", vat.String())
		f.put("R02G9", vat.String())
		f.put("R01G9", net.String())
		return
	}
	f.put("R04G11", d.Total().String())
	f.put("R03G11", vat.String())
	f.put("R03G7", vat.String())
	f.put("R01G7", net.String())
}

func (d Document) writeLines(f *form) {
	either := func(energy, charge string) func(Line) string {
		return func(l Line) string {
			if l.Label == "" {
				return energy
			}
			return charge
		}
	}
	if d.IsCorrection() {
		f.column("G001", d.Lines, func(l Line) string { return strconv.Itoa(l.Number) })
		f.column("G21", d.Lines, func(l Line) string { return strconv.Itoa(int(l.Reason)) })
		f.column("G22", d.Lines, func(l Line) string { return strconv.Itoa(l.Group) })
	}
	f.column("G3S", d.Lines, Line.Name)
	f.column("G4", d.Lines, either(energyCode, ""))
	f.column("G33", d.Lines, func(l Line) string { return l.ServiceCode })
	f.column("G4S", d.Lines, either("кВт·год", "послуга"))
	f.column("G105_2S", d.Lines, either(kWhCode, ""))
	f.column("G5", d.Lines, func(l Line) string { return l.Quantity.String() })
	f.column("G6", d.Lines, Line.PriceText)
	f.column("G008", d.Lines, func(Line) string { return strconv.Itoa(billing.VATPercent) })
	f.column("G010", d.Lines, func(l Line) string { return l.Net.String() })
	f.column("G11_10", d.Lines, func(l Line) string { return l.VAT.String() })
}

// Name returns what the line sells.
func (l Line) Name() string { return cmp.Or(l.Label, energyName) }

// PriceText writes the price with its kopecks, and any further decimals that it has.
func (l Line) PriceText() string {
	if l.Price.Equal(l.Price.Round(2)) {
		return l.Price.StringFixed(2)
	}
	return l.Price.String()
}
