package vat_test

import (
	"bytes"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/net/html/charset"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/vat"
)

// exportedFiles gives a tax invoice with a charge, a repricing, and a refund.
func exportedFiles(buyer billing.Party) []vat.Document {
	s := newStory(vat.Cash)
	s.Consumer, s.Settings.ServiceCodes = buyer, map[string]string{"Розподіл <2 клас>": "35.13"}
	s.issue(billing.Planned, march, Date("2026-02-22"), energy(1_000_000, 500_000), charge("Розподіл <2 клас>", 50_000))
	s.pay(Date("2026-02-25"), Money("6600"))
	s.issue(billing.Final, march, Date("2026-04-12"), energy(900_000, 431_377), charge("Абонплата", 10_000))
	s.refund(Date("2026-04-20"), Money("100.05"))
	docs := s.draft(Date("2026-04-20"))
	for i := range docs {
		docs[i].Issuer = vat.Issuer{
			Seller: vat.Buyer{Name: "ТОВ «Зразок»", Code: "00990011", VATNumber: "009900126550"}, TaxOffice: "0415", Author: vat.Author{Name: "Бухгалтер", TaxNumber: "1234567899"},
		}
	}
	return docs
}

// elements reads a file as any XML reader would, and joins the texts of the elements with one name.
func elements(t *testing.T, doc vat.Document, names ...string) string {
	reader := xml.NewDecoder(bytes.NewReader(Must(doc.File())(t)))
	reader.CharsetReader = charset.NewReaderLabel
	type section struct {
		Elements []struct {
			XMLName xml.Name
			Text    string `xml:",chardata"`
		} `xml:",any"`
	}
	var file struct {
		Head section `xml:"DECLARHEAD"`
		Body section `xml:"DECLARBODY"`
	}
	NoError(t, reader.Decode(&file))
	var all []string
	for _, name := range names {
		var texts []string
		for _, element := range slices.Concat(file.Head.Elements, file.Body.Elements) {
			if element.XMLName.Local == name {
				texts = append(texts, element.Text)
			}
		}
		all = append(all, strings.Join(texts, ","))
	}
	return strings.Join(all, "|")
}

const oddName = "ТОВ «Мʼясо & Ко» <Схід> \"]]>\" 😀"

var buyers = map[string]billing.Party{
	oddName + "|990010126551|99001016|1|":    {Name: oddName, Code: "99001016", VATNumber: "990010126551"},
	"ФОП Зразковий|1234567899|1234567899|2|": {Name: "ФОП Зразковий", Code: "1234567899", VATNumber: "1234567899"},
	"Неплатник|100000000000|||02":            {Name: "ТОВ Мале", Code: "99001016", NotVATPayer: true},
}

func TestFilesNameEachKindOfBuyer(t *testing.T) {
	t.Parallel()
	for want, buyer := range buyers {
		for _, doc := range exportedFiles(buyer) {
			Equal(t, doc.Name(), elements(t, doc, "HNAMEBUY", "HKBUY", "HTINBUY", "HKB", "HTYPR"), want)
		}
	}
}

func TestFilesHaveTheFormsFigures(t *testing.T) {
	t.Parallel()
	docs := exportedFiles(billing.Party{Name: oddName, Code: "99001016", VATNumber: "990010126551"})
	invoice, repricing, refund := docs[0], docs[1], docs[2]
	Equal(t, "names", invoice.FileName()+" "+refund.FileName(), "04150000990011J1201016100000000110220260415.xml 04150000990011J1201216100000000310420260415.xml")
	Equal(t, "head", elements(t, invoice, "TIN", "C_REG", "C_RAJ", "C_STI_ORIG", "PERIOD_MONTH", "D_FILL"), "00990011|4|15|415|2|25022026")
	Equal(t, "totals", elements(t, invoice, "R04G11", "R03G11", "R03G7", "R01G7"), "6600.00|1100.00|1100.00|5500.00")
	Equal(t, "lines", elements(t, invoice, "RXXXXG3S", "RXXXXG4", "RXXXXG33", "RXXXXG5", "RXXXXG6", "RXXXXG010", "RXXXXG11_10"),
		"Електрична енергія,Розподіл <2 клас>|2716000000|35.13|1000,1|5.00,500.00|5000.00,500.00|1000.00,100.00")
	heading := []string{"HERPN0", "HERPN", "HFILL", "HNUM", "HPODFILL", "HPODNUM", "R001G03", "R01G9"}
	Equal(t, "a repricing", elements(t, repricing, heading...), "1||31032026|2|25022026|1|0.00|0.00")
	Equal(t, "a refund", elements(t, refund, heading...), "|1|20042026|3|25022026|1|-16.68|-83.37")
	Contains(t, string(Must(invoice.File())(t)), "\xd2\xce\xc2 \xab\xcc&#700;") // ТОВ «Мʼ
	Contains(t, repricing.Remark().English, "no code in vat.service_codes")
}

func TestFilesFitTheSchemas(t *testing.T) {
	t.Parallel()
	for _, buyer := range buyers {
		folder := t.TempDir()
		for _, doc := range exportedFiles(buyer) {
			NoError(t, os.WriteFile(filepath.Join(folder, doc.FileName()), Must(doc.File())(t), 0o600))
		}
		ValidTaxFiles(t, folder)
	}
}
