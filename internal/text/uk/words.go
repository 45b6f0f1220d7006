package uk

import (
	"fmt"
	"strings"
	"unicode"

	"rakhunok/billing"
)

var (
	units = strings.Split(",один,два,три,чотири,пʼять,шість,сім,вісім,девʼять,десять,одинадцять,дванадцять,тринадцять,"+
		"чотирнадцять,пʼятнадцять,шістнадцять,сімнадцять,вісімнадцять,девʼятнадцять", ",")
	tens     = strings.Split(",,двадцять,тридцять,сорок,пʼятдесят,шістдесят,сімдесят,вісімдесят,девʼяносто", ",")
	hundreds = strings.Split(",сто,двісті,триста,чотириста,пʼятсот,шістсот,сімсот,вісімсот,девʼятсот", ",")

	scales = []struct {
		size           int64
		feminine       bool
		one, few, many string
	}{
		{1e12, false, "трильйон", "трильйони", "трильйонів"},
		{1e9, false, "мільярд", "мільярди", "мільярдів"},
		{1e6, false, "мільйон", "мільйони", "мільйонів"},
		{1e3, true, "тисяча", "тисячі", "тисяч"},
		{1, true, "", "", ""},
	}
)

// InWords writes Двадцять одна тисяча дві гривні 05 копійок.
func InWords(m billing.Money) string {
	var words []string
	kopecks := m.Kopecks()
	if kopecks < 0 {
		words, kopecks = append(words, "мінус"), -kopecks
	}
	hryvnias := kopecks / 100
	if hryvnias == 0 {
		words = append(words, "нуль")
	}
	for _, scale := range scales {
		if count := hryvnias / scale.size % 1000; count > 0 {
			words = append(append(words, belowThousand(count, scale.feminine)...), Plural(count, scale.one, scale.few, scale.many))
		}
	}
	words = append(words, Plural(hryvnias, "гривня", "гривні", "гривень"),
		fmt.Sprintf("%02d", kopecks%100), Plural(kopecks%100, "копійка", "копійки", "копійок"))
	return Capital(strings.Join(strings.Fields(strings.Join(words, " ")), " "))
}

func belowThousand(n int64, feminine bool) []string {
	words, rest := []string{hundreds[n/100]}, n%100
	if rest >= 20 {
		words, rest = append(words, tens[rest/10]), rest%10
	}
	if feminine && (rest == 1 || rest == 2) {
		return append(words, []string{"одна", "дві"}[rest-1])
	}
	return append(words, units[rest])
}

// Capital starts a text with a capital letter.
func Capital(text string) string {
	runes := []rune(text)
	if len(runes) > 0 {
		runes[0] = unicode.ToUpper(runes[0])
	}
	return string(runes)
}
