package uk_test

import (
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/text/uk"
)

func TestSumsInFigures(t *testing.T) {
	for sum, want := range map[string]string{"1267998.14": "1 267 998,14", "999.00": "999,00", "0.05": "0,05", "100000.00": "100 000,00", "-123456.70": "-123 456,70"} {
		Equal(t, sum, strings.ReplaceAll(uk.Money(Money(sum)), "\u00a0", " "), want)
	}
}

func TestSumsInWords(t *testing.T) {
	for sum, want := range map[string]string{
		"0.00":          "Нуль гривень 00 копійок",
		"1.01":          "Одна гривня 01 копійка",
		"22.12":         "Двадцять дві гривні 12 копійок",
		"111.43":        "Сто одинадцять гривень 43 копійки",
		"2001.00":       "Дві тисячі одна гривня 00 копійок",
		"1267998.14":    "Один мільйон двісті шістдесят сім тисяч девʼятсот девʼяносто вісім гривень 14 копійок",
		"2000014000.21": "Два мільярди чотирнадцять тисяч гривень 21 копійка",
	} {
		Equal(t, sum, uk.InWords(Money(sum)), want)
	}
}

func TestATariffIsAnnouncedWithItsKopecks(t *testing.T) {
	change := billing.Note{Kind: billing.RateChanged, Subject: "transmission", Was: "742.91", Now: "800.1"}
	Contains(t, uk.Change(Date("2027-01-01"), change), "800,10 грн", "було 742,91")
}
