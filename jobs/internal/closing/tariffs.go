package closing

import (
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
)

// IsSetYearly knows the tariffs that the regulator sets anew for each year.
func IsSetYearly(name billing.RateName) bool {
	return name == billing.Transmission || strings.HasPrefix(string(name), "distribution:")
}

// staleTariffs returns each row that prices the documents only because nobody has given their year one.
func staleTariffs(docs []billing.Document) (told []message.Text, remedies []billing.Remedy) {
	for _, doc := range docs {
		for _, rate := range doc.Basis.Rates {
			year := doc.Month.First().Year()
			if !IsSetYearly(rate.Name) || rate.Days.To != 0 || rate.Days.From.Year() >= year {
				continue
			}
			newYear, _ := billing.NewDate(year, time.January, 1)
			if remedy := (billing.Remedy{Action: billing.EnterRate, Rate: rate.Name, From: newYear, IsOwn: rate.Contract != ""}); !slices.Contains(remedies, remedy) {
				remedies = append(remedies, remedy)
			}
			told = append(told, message.New("%s is %s from %s without an end, and prices %d too; import that year's, even if it is the same", rate.Name, rate.Value, rate.Days.From, year))
		}
	}
	slices.SortFunc(told, func(a, b message.Text) int { return strings.Compare(a.English, b.English) })
	return message.Distinct(told), remedies
}

func holdOnStaleTariffs(r *work.Run, docs []billing.Document) error {
	if !r.Settings.HoldsStaleTariffs {
		return nil
	}
	if stale, remedies := staleTariffs(docs); len(stale) > 0 {
		return billing.NewHold(billing.NeedsRate, message.Join(stale, "; "), remedies...)
	}
	return nil
}

// noteStaleTariffs names each such row once in a run.
func noteStaleTariffs(r *work.Run, outcomes []issuing.Outcome) {
	for _, o := range outcomes {
		stale, _ := staleTariffs(o.Docs)
		for _, note := range stale {
			if !slices.Contains(r.Report.Notes, note.English) {
				r.Notef("%s", note)
			}
		}
	}
}
