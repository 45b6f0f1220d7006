package billing

import (
	"net/mail"
	"slices"
	"strings"

	"rakhunok/internal/text/message"
)

// ParseEmails checks one address, or several with commas, semicolons or spaces between them.
func ParseEmails(text string) ([]string, error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' || r == ' ' })
	if list, err := mail.ParseAddressList(text); err == nil && strings.Contains(text, "<") {
		words = words[:0]
		for _, address := range list {
			words = append(words, address.Address)
		}
	}
	var emails []string
	for _, word := range words {
		address, err := mail.ParseAddress(word)
		if err != nil || address.Address != word || !strings.Contains(word[strings.LastIndex(word, "@"):], ".") {
			return nil, message.Errorf("write addresses like name@example.com, with commas between them")
		}
		if email := strings.ToLower(word); !slices.Contains(emails, email) {
			emails = append(emails, email)
		}
	}
	return emails, nil
}

// ParsePhone returns a number in its international form, such as +380501234567.
func ParsePhone(text string) (string, error) {
	digits := strings.NewReplacer("(", "", ")", "", "-", "").Replace(Fold(text))
	digits, international := strings.CutPrefix(digits, "+")
	switch {
	case digits == "":
		return "", nil
	case !allDigits(digits):
	case strings.HasPrefix(digits, "380"):
		if len(digits) == 12 {
			return "+" + digits, nil
		}
	case international && len(digits) >= 8 && len(digits) <= 15:
		return "+" + digits, nil
	case len(digits) == 10 && digits[0] == '0':
		return "+38" + digits, nil
	case len(digits) == 9 && digits[0] != '0': // a spreadsheet dropped the zero
		return "+380" + digits, nil
	}
	return "", message.Errorf("write one phone number like +380501234567, in a cell formatted as text")
}

// ParseVATNumber checks the length of a VAT payer's number (ІПН).
func ParseVATNumber(text string) (string, error) {
	number := Fold(text)
	if number != "" && (!allDigits(number) || !slices.Contains([]int{9, 10, 12}, len(number))) {
		return "", message.Errorf("a VAT number has 12 digits, or 10 or 9 for some payers")
	}
	return number, nil
}
