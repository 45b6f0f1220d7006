package cabinet

import (
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

var (
	typedVolume = regexp.MustCompile(`^(\d{1,12}|\d{1,3}([ \x{a0}\x{202f}]\d{3}){1,3})([.,]\d{1,3})?$`)
	// mayBeThousands is a figure whose one mark may be a decimal one, or may stand between thousands.
	mayBeThousands = regexp.MustCompile(`^([1-9]\d{0,2})[.,](\d{3})$`)
	noVolume       = notice{Title: notAccepted, Lines: []string{"Запишіть обсяг у кВт·год числом, наприклад 12 500 або 12500,5."}, Back: true}
)

// The field of the whole contract's figure. That of a point's has the point's code after it.
const (
	volumeField = "kwh"
	pointPrefix = volumeField + "-"
)

// declare takes a month's typed figures as a file, so that they meet the same checks and deadlines.
func (s server) declare(w http.ResponseWriter, r *http.Request, id billing.ContractID) error {
	if !s.uploads.Allow(string(id)) {
		s.say(w, http.StatusTooManyRequests, slowDown)
		return nil
	}
	r.Body = http.MaxBytesReader(w, r.Body, 128<<10)
	t, isRead := readTyped(r)
	if !isRead {
		s.say(w, http.StatusUnprocessableEntity, noVolume)
		return nil
	}
	if question, isAmbiguous := t.askWhichMark(); isAmbiguous {
		s.say(w, http.StatusConflict, question)
		return nil
	}
	upload, err := s.submit(r, id, "forecast.csv", t.file())
	if err != nil {
		return err
	}
	status, answer := upload.answer()
	switch {
	case len(upload.Faults) > 0:
		answer.Title, answer.Lines = notAccepted, nil
	case len(upload.Doubts) > 0:
		answer.Choices = []choice{{"Так, обсяг правильний", t.values(t.volumes, true)}}
	}
	s.say(w, status, answer)
	return nil
}

// typed is a month's figures as they were typed, by field.
type typed struct {
	month   billing.Month
	volumes map[string]string
}

func readTyped(r *http.Request) (t typed, isRead bool) {
	if t.month.UnmarshalText([]byte(r.PostFormValue("month"))) != nil || t.month == 0 {
		return t, false
	}
	t.volumes = map[string]string{}
	for field := range r.PostForm {
		code, isPoints := strings.CutPrefix(field, pointPrefix)
		if eic, err := billing.ParseEIC(code); field != volumeField && (!isPoints || err != nil || string(eic) != code) {
			continue
		}
		if t.volumes[field] = strings.TrimSpace(r.PostForm.Get(field)); !typedVolume.MatchString(t.volumes[field]) {
			return t, false
		}
	}
	return t, len(t.volumes) == 1 || len(t.volumes) > 1 && t.volumes[volumeField] == ""
}

// askWhichMark offers both readings of the figures that have two, each written so that it has one.
func (t typed) askWhichMark() (question notice, isAmbiguous bool) {
	large, small := maps.Clone(t.volumes), maps.Clone(t.volumes)
	var asTyped, asLarge, asSmall []string
	for _, field := range slices.Sorted(maps.Keys(t.volumes)) {
		if parts := mayBeThousands.FindStringSubmatch(t.volumes[field]); parts != nil {
			large[field], small[field] = parts[1]+parts[2], "0"+parts[1]+"."+parts[2] // no figure with thousands starts with 0
			asTyped, asLarge = append(asTyped, "«"+parts[0]+"»"), append(asLarge, parts[1]+"\u00a0"+parts[2])
			asSmall = append(asSmall, strings.TrimSuffix(parts[1]+","+strings.TrimRight(parts[2], "0"), ","))
		}
	}
	return notice{
		Title: "Уточніть обсяг", Back: true,
		Lines: []string{fmt.Sprintf("%s можна прочитати двояко. Скільки ви заявляєте на %s? Поки що нічого не збережено.", strings.Join(asTyped, ", "), uk.Month(t.month))},
		Choices: []choice{
			{strings.Join(asLarge, "; ") + " кВт·год", t.values(large, false)}, {strings.Join(asSmall, "; ") + " кВт·год", t.values(small, false)},
		},
	}, len(asTyped) > 0
}

func (t typed) values(volumes map[string]string, isConfirmed bool) url.Values {
	values := url.Values{"month": {t.month.String()}}
	for field, volume := range volumes {
		values.Set(field, volume)
	}
	if isConfirmed {
		values.Set(confirmField, "yes")
	}
	return values
}

// file writes four decimals, with which the point cannot be read as a separator of thousands.
func (t typed) file() []byte {
	content := "month,kwh\n"
	if t.volumes[volumeField] == "" {
		content = "eic," + content
	}
	for _, field := range slices.Sorted(maps.Keys(t.volumes)) {
		if eic, isPoints := strings.CutPrefix(field, pointPrefix); isPoints {
			content += eic + ","
		}
		whole, fraction, _ := strings.Cut(strings.ReplaceAll(strings.Join(strings.Fields(t.volumes[field]), ""), ",", "."), ".")
		content += fmt.Sprintf("%s,%s.%s\n", t.month, whole, (fraction + "0000")[:4])
	}
	return []byte(content)
}
