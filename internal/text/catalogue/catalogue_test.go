package catalogue

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"rakhunok/internal/text/message"
)

func TestRetell(t *testing.T) {
	for english, want := range map[string]string{
		"the file has a header and no figures":                                                                                                         "у файлі є заголовки, але немає значень",
		`march data.csv: row 3, column kwh is "12,5 and more": write a number, like 1250.5 or 1 250,5`:                                                 "march data.csv: рядок 3, стовпець kwh містить «12,5 and more»: запишіть число, як-от 1250.5 або 1 250,5",
		"point 62Z000000000001B lacks 2 hours (2025-03-01 hours 3-4) (a monthly total would also do); no distribution rate for 2025-03-01..2025-03-31": "точці 62Z000000000001B бракує даних: 2 години (01.03.2025, години 3–4) (підійде й місячний обсяг); не внесено тариф на розподіл на 01.03.2025–31.03.2025",
		"a correction of -1267.50 UAH is ready (the total goes from 10000.00 to 8732.50)":                                                              "коригування на -1\u00a0267,50 грн готове (підсумок змінюється з 10\u00a0000,00 на 8\u00a0732,50)",
		"a.csv: 21 payments: 21 new, 0 changed, 0 already stored; 5.00 UAH in the new ones":                                                            "a.csv: 21 платіж: нових 21, змінених 0, уже збережених 0; у нових — 5,00 грн",
		"contract 101, 2025-03: no change":                                                                                                             "договір 101, 03.2025: без змін",
		"the month had no consumption\nrow 7: fill it in":                                                                                              "у місяці не було споживання\nрядок 7: заповніть його",
		"distribution:zrazok:1 of contract 7 from 2025-04-01 was 450, now 460":                                                                         "тариф на розподіл (zrazok, клас 1) договору 7 з 01.04.2025: було 450, стало 460",
		"transmission from 2025-06-01 through 2025-12-31 was 686.23, now 0.78":                                                                         "тариф на передачу з 01.06.2025 по 31.12.2025: було 686,23, стало 0,78",
		"contract 1: discount from 2025-06-01 was not set, now 2":                                                                                      "договір 1: discount з 01.06.2025: було не задано, стало 2",
		"contract 1: phone was none, now +380501234567":                                                                                                "договір 1: телефон: не було, стало +380501234567",
		"contract 1: phone was +380501234567, now none":                                                                                                "договір 1: телефон: було +380501234567, тепер немає",
		"the columns are eic,month,kwh":                                                                                                                "потрібні стовпці: EIC-код, місяць, кВт·год",
		// Users' text stays, even where it reads like a date, a figure or a word of ours.
		"contract 2025-03 is removed": "договір 2025-03 видалено",
		"contract 1.50 is removed":    "договір 1.50 видалено",
		"contract energy is removed":  "договір energy видалено",
		// What is not ours is not turned into a mixture.
		"it did not reach the phone: the route to the handset is down and out": "не дійшло до телефону: the route to the handset is down and out",
	} {
		if got := Ukrainian.Tell(message.FromEnglish(english)); got != want {
			t.Errorf("%s\n got %s\nwant %s", english, got, want)
		}
		if got := English.Tell(message.FromEnglish(english)); got != english {
			t.Errorf("in English, %q became %q", english, got)
		}
	}
}

func TestSayLeavesValuesAlone(t *testing.T) {
	const format, value = "contract %s is removed", "the total {1} %s"
	if got := Ukrainian.Say(format, value); got != "договір "+value+" видалено" {
		t.Error(got)
	}
	if got := English.Say(format, value); got != "contract "+value+" is removed" {
		t.Error(got)
	}
}

func TestEveryEntryIsRecognisedAndKeepsItsValues(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range loaded().entries {
		if seen[e.english] {
			t.Errorf("%q is there twice", e.english)
		}
		seen[e.english] = true
		values := make([]string, len(e.slots))
		for _, s := range e.slots {
			values[s.value] = fmt.Sprint(7001 + s.value)
			if s.kind == quoted {
				values[s.value] = strconv.Quote(values[s.value])
			}
		}
		told := retell(e.write(values))
		if e.isPageWording {
			told = Ukrainian.Say(e.english, values...)
		}
		if strings.ContainsAny(told, "{}") || englishLetters(told) > englishLetters(e.ukrainian) {
			t.Errorf("%q became %q", e.english, told)
		}
		for _, value := range values {
			if !strings.Contains(told, strings.Trim(value, `"`)) {
				t.Errorf("%q became %q, without %s", e.english, told, value)
			}
		}
	}
}

func TestALineMadeToWasteTimeEnds(t *testing.T) {
	line := strings.Repeat("a to b, c and d: ", 300)
	r := newRetelling(line)
	if r.tell(line); r.steps > 100*mostSteps {
		t.Errorf("it took %d steps", r.steps)
	}
}
