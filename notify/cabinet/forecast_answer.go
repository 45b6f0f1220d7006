package cabinet

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/catalogue"
	"rakhunok/internal/text/uk"
)

const notAccepted = "Прогноз не прийнято"

// volumeInWords leaves out decimals that are zeros, since «35,000» reads like thousands.
func volumeInWords(volume billing.Energy) string {
	return strings.ReplaceAll(uk.Decimal(volume.KWh()), " ", "\u00a0") + "\u00a0кВт·год"
}

// tell says what stands for the month, what is missing, and by when.
func (f Forecast) tell(now time.Time) string {
	deadline, isInTime := uk.Deadline(f.Deadline), now.Before(f.Deadline)
	stands := "Прогнозу ще немає."
	if f.Declared || f.Volume != 0 {
		stands = "Чинний прогноз: " + volumeInWords(f.Volume) + "."
	}
	if f.Lacks != "" {
		stands = uk.Capital(catalogue.Ukrainian.Tell(f.Said.Of(f.Lacks))) + "."
	}
	switch {
	case f.Lacks != "" && isInTime:
		return stands + " Надішліть те, чого бракує, до " + deadline + ": без цього прогноз не діє."
	case f.Lacks != "":
		return stands + " Строк подання минув. Тут приймаємо лише години, для яких іще триває строк коригування; щодо решти зверніться до нас."
	case !isInTime:
		return stands + " Строк подання минув; можна надіслати коригування."
	case f.Declared:
		return stands + " Замінити можна до " + deadline + "."
	}
	return stands + " Подайте до " + deadline + "."
}

func (u Upload) answer() (int, notice) {
	n := notice{Title: "Файл не прийнято", Back: true}
	switch {
	case len(u.Faults) > 0:
		n.Lines = []string{"Нічого з цього файлу не збережено. Найпростіше заповнити наш бланк: у кожній білій клітинці має бути невідʼємне число, кВт·год."}
		for _, fault := range u.Said.Of(u.Faults...) {
			n.Details = append(n.Details, catalogue.Ukrainian.Tell(fault))
		}
	case u.Empty:
		n.Lines = []string{"У ньому немає жодного значення. Заповніть бланк, збережіть його та надішліть іще раз."}
	case u.NeedsPoints:
		n.Title, n.Lines = notAccepted, []string{
			"Ваші точки обліку мають різні тарифи, тому прогноз потрібен для кожної окремо. Нічого не змінено.",
			"Заповніть у кабінеті поле кожної точки або надішліть погодинний файл зі стовпцем «EIC».",
		}
	case len(u.Doubts) > 0:
		return http.StatusConflict, askOfDoubts(u.Doubts)
	default:
		return http.StatusOK, u.outcome()
	}
	return http.StatusUnprocessableEntity, n
}

func askOfDoubts(doubts []Doubt) notice {
	n := notice{Title: "Перевірте обсяг", Back: true}
	for _, d := range doubts {
		beside := "це незвично багато."
		if d.Usual != 0 {
			beside = "а зазвичай у вас близько " + volumeInWords(d.Usual-d.Usual%1000) + "."
		}
		n.Lines = append(n.Lines, fmt.Sprintf("Прогноз на %s становитиме %s, %s", uk.Month(d.Month), volumeInWords(d.Volume), beside))
	}
	n.Lines = append(n.Lines, "Чи не переплутано кВт·год із МВт·год, чи не загубилася цифра? Поки що нічого не збережено.")
	return n
}

// outcome is titled by what now stands, and not by the file's having been read.
func (u Upload) outcome() notice {
	n := notice{Title: "Прогноз прийнято", Back: true}
	for _, f := range u.Filings {
		switch closed := f.Closed(); {
		case f.ChangesNothing():
			n.Lines = append(n.Lines, fmt.Sprintf("Дані за %s нічого не змінили: строк коригування для всіх цих годин минув.", uk.Month(f.Month)))
		case closed > 0:
			n.Lines = append(n.Lines, fmt.Sprintf("Прогноз на %s враховано як коригування. Для %d %s строк коригування вже минув, і їх не змінено.",
				uk.Month(f.Month), closed, uk.Plural(int64(closed), "години", "годин", "годин")))
		case !f.OnTime:
			n.Lines = append(n.Lines, fmt.Sprintf("Строк подання заявки на %s минув, тому прогноз враховано як коригування.", uk.Month(f.Month)))
		}
	}
	if n.Lines = slices.Compact(n.Lines); len(u.Filings) == 0 {
		n.Lines = []string{"Ці дані ми вже отримали раніше."}
	}
	switch {
	case !slices.ContainsFunc(u.Filings, func(f billing.Filing) bool { return !f.ChangesNothing() }):
		n.Title = "Прогноз не змінився"
	case slices.ContainsFunc(u.Standing, func(f Forecast) bool { return f.Lacks != "" }):
		n.Title = "Прогноз іще неповний"
	}
	for _, f := range u.Standing {
		n.Lines = append(n.Lines, uk.Capital(uk.Month(f.Month))+" "+f.tell(u.At))
	}
	return n
}
