package overview

import (
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// billsLack asks for the settings without which invoices do not say all that the law requires. None of them holds one.
func billsLack(env *work.Env, tx *sql.Tx) (asks []message.Text, err error) {
	settings, lastYear := env.Settings, env.Today().Year()-1
	switch newest := settings.EnergyMix.Before(lastYear + 1); {
	case newest.Year != lastYear:
		asks = append(asks, message.New("invoices must give the sources of the energy that you bought in %d; add that year under documents.energy_mix in config.yaml", lastYear))
	case newest.EnvironmentURL == "":
		asks = append(asks, message.New("invoices must link to the environmental effect of your energy; give documents.energy_mix of %d an environment_url in config.yaml", lastYear))
	}
	if settings.Supplier.Website == "" && settings.Documents.Complaints == "" {
		asks = append(asks, message.New("invoices must name a website for complaints; set supplier.website or documents.complaints in config.yaml"))
	}
	if uk.HasPhone(settings.Documents.Emergency) {
		return asks, nil
	}
	operators, err := tx.Operators()
	lacking := slices.DeleteFunc(slices.Clone(operators), func(name string) bool { return uk.HasPhone(settings.Operators[name].Emergency) })
	if len(lacking) > 0 {
		asks = append(asks, message.New("invoices must give a number to call about electrical danger, and there is none for %s; set operators.NAME.emergency or documents.emergency in config.yaml",
			strings.Join(lacking, ", ")))
	}
	return asks, err
}

// offerWarnings tells of penalties that the law caps, and of shipped offers that have a newer version.
func offerWarnings(env *work.Env, offers billing.Offers) (warnings []message.Text) {
	var outdated []string
	for _, name := range slices.Sorted(maps.Keys(offers)) {
		if offer := offers[name]; offer != nil && offer.AsksTooHighAPenalty() { // a broken one is nil
			warnings = append(warnings, message.New("offer %s lets its penalty exceed twice the NBU rate, which the law forbids, so it is capped there; set its nbu_rate_multiple to 2", name))
		}
	}
	files, _ := Offers(env) // a folder that cannot be read is told of already
	for _, file := range files {
		if file.State == configs.OfferOutdated {
			outdated = append(outdated, string(file.Name))
		}
	}
	if len(outdated) > 0 {
		warnings = append(warnings, message.New("these offers have a newer version: %s; `rakhunok offers diff` shows it, and `rakhunok offers update` takes it", strings.Join(outdated, ", ")))
	}
	return warnings
}
