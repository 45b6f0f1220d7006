package contracts

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

var (
	notVATPayer = []string{"none", "не платник", "не платник ПДВ", "не є платником ПДВ", "не є платником", "без ПДВ", "не плательщик", "не плательщик НДС"}

	betweenPhones = regexp.MustCompile(`[,;/|]|\s(?:або|та|і|чи)\s`)
	phoneLabel    = regexp.MustCompile(`(?i)^\s*(?:тел|моб|т)\pL*\.?:?`)
	// mobileForm lists the codes of Ukraine's mobile networks.
	mobileForm = regexp.MustCompile(`^\+380(?:39|50|6[3678]|7[357]|9[1-9])`)
)

func (r *reader) readParty(s *table.Sheet, contract *billing.Contract) {
	party, isNew := &contract.Consumer, false
	if c, ok := given(s, "name"); ok {
		party.Name = s.Required(c)
	}
	if c, ok := given(s, "edrpou"); ok {
		code := table.ParseCode(s, c, billing.ParseTaxCode)
		if code != party.Code { // the earlier statuses were another company's
			party.Code, contract.FormerVAT, isNew = code, nil, true
		}
	}
	if c, ok := given(s, "vat_number"); ok {
		readVATStatus(s, c, contract, isNew)
	}
	if c, ok := given(s, "payers"); ok && !slices.Contains(r.parameters, "payers") {
		contract.Payers = table.ParseCode(s, c, parsePayers)
	}
	if c, ok := given(s, "address"); ok {
		party.Address = s.Text(c)
	}
	if c, ok := given(s, "email"); ok {
		party.Emails = table.Parse(s, c, billing.ParseEmails)
	}
	if c, ok := given(s, "phone"); ok {
		party.Phone, party.OtherPhones = firstMobile(table.ParseCode(s, c, parsePhones))
	}
	if c, ok := given(s, "e_documents"); ok {
		party.EDocuments = table.Parse(s, c, parseEDocuments)
	}
}

func readVATStatus(s *table.Sheet, c table.Col, contract *billing.Contract, isNew bool) {
	var number string
	var from billing.Month
	notPayer := headings.IsOneOf(s.Text(c), notVATPayer...)
	if !notPayer {
		number = table.ParseCode(s, c, parseVATNumber)
	}
	if s.Raw(s.Col("from")) != "" && !isNew {
		s.WithoutFaults(func() { from, _ = s.Month(s.Col("from")) }) // reading the terms names a fault in it
	}
	contract.SetVATStatus(from, number, notPayer)
}

func parsePayers(text string) (codes []billing.TaxCode, err error) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }) {
		code, err := billing.ParseTaxCode(word)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes, nil
}

func parseEDocuments(text string) (billing.EDocumentService, error) {
	switch {
	case headings.Key(text) == "" || headings.IsOneOf(text, "none", "no", "ні", "немає"):
		return "", nil
	case headings.IsOneOf(text, string(billing.Vchasno), "Вчасно", "Вчасно.ЕДО"):
		return billing.Vchasno, nil
	}
	return "", message.Errorf("write vchasno or «Вчасно», which is the one service that is supported, or leave it empty")
}

func parseVATNumber(text string) (string, error) {
	number, err := billing.ParseVATNumber(text)
	if err != nil {
		return "", message.Errorf("%s; write «не платник» for a consumer that pays no VAT", err)
	}
	return number, nil
}

// parsePhones takes numbers with commas or the like between them, or just spaces.
func parsePhones(text string) ([]string, error) {
	var phones []string
	for _, part := range betweenPhones.Split(text, -1) {
		some, ok := phonesIn(phoneLabel.ReplaceAllString(part, ""))
		if !ok {
			return nil, message.Errorf("write phone numbers like +380501234567, with commas between them, in a cell formatted as text")
		}
		phones = append(phones, some...)
	}
	return slices.DeleteFunc(phones, func(phone string) bool { return phone == "" }), nil
}

// phonesIn takes one number, or several Ukrainian ones, whose length tells where each ends.
func phonesIn(text string) (phones []string, ok bool) {
	if phone, err := billing.ParsePhone(text); err == nil {
		return []string{phone}, true
	}
	unfinished := ""
	for word := range strings.FieldsSeq(text) {
		unfinished += word
		if phone, err := billing.ParsePhone(unfinished); err == nil && strings.HasPrefix(phone, "+380") {
			phones, unfinished = append(phones, phone), ""
		}
	}
	return phones, unfinished == ""
}

// firstMobile picks the number that can take an SMS.
func firstMobile(phones []string) (chosen string, others []string) {
	if len(phones) == 0 {
		return "", nil
	}
	chosen = phones[max(0, slices.IndexFunc(phones, mobileForm.MatchString))]
	for _, phone := range phones {
		if phone != chosen && !slices.Contains(others, phone) {
			others = append(others, phone)
		}
	}
	return chosen, others
}
