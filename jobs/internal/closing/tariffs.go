package closing

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
)

// IsSetYearly knows the tariffs that the regulator sets anew for each year.
func IsSetYearly(name billing.RateName) bool {
	return name == billing.Transmission || strings.HasPrefix(string(name), "distribution:")
}

// staleTariffs tells of each row that prices the documents only because nobody has given their year one.
func staleTariffs(docs []billing.Document) (told []string) {
	for _, doc := range docs {
		for _, rate := range doc.Basis.Rates {
			if year := doc.Month.First().Year(); IsSetYearly(rate.Name) && rate.Days.To == 0 && rate.Days.From.Year() < year {
				told = append(told, fmt.Sprintf("%s is %s from %s without an end, and prices %d too; import that year's, even if it is the same", rate.Name, rate.Value, rate.Days.From, year))
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(told)))
}

func holdOnStaleTariffs(r *work.Run, docs []billing.Document) error {
	if !r.Settings.HoldsStaleTariffs {
		return nil
	}
	if stale := staleTariffs(docs); len(stale) > 0 {
		return &billing.Hold{Cause: billing.NeedsRate, Reason: strings.Join(stale, "; ")}
	}
	return nil
}

// noteStaleTariffs names each such row once in a run.
func noteStaleTariffs(r *work.Run, outcomes []issuing.Outcome) {
	for _, o := range outcomes {
		for _, note := range staleTariffs(o.Docs) {
			if !slices.Contains(r.Report.Notes, note) {
				r.Notef("%s", note)
			}
		}
	}
}
