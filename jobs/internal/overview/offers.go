package overview

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
	"rakhunok/internal/whole"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Offers holds the named shipped offers, or all, against the installation's files.
func Offers(env *work.Env, names ...billing.OfferName) ([]configs.ShippedOffer, error) {
	all, err := configs.ShippedOffers(env.Dir)
	var shipped []string
	for _, offer := range all {
		shipped = append(shipped, string(offer.Name))
	}
	for _, name := range names {
		if err == nil && !slices.Contains(shipped, string(name)) {
			return nil, work.WrongCallf("no offer is shipped as %s; %s", name, suggest.Hint(string(name), shipped))
		}
	}
	return slices.DeleteFunc(all, func(o configs.ShippedOffer) bool { return len(names) > 0 && !slices.Contains(names, o.Name) }), err
}

// UpdateOffers gives the named files, or all, their new version if nobody has edited them. It returns how each stood before.
// A file that is missing is written only when it is named.
func UpdateOffers(ctx context.Context, env *work.Env, names ...billing.OfferName) ([]configs.ShippedOffer, error) {
	all, err := Offers(env, names...)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(all, func(o configs.ShippedOffer) bool { return o.State == configs.OfferEdited }); i >= 0 && len(names) > 0 {
		return nil, work.WrongCallf("%s has your own edits, so it is not replaced; copy what you want from `rakhunok offers diff %s`", all[i].Path, all[i].Name)
	}
	all = slices.DeleteFunc(all, func(o configs.ShippedOffer) bool {
		return o.State == configs.OfferCurrent || o.State == configs.OfferMissing && len(names) == 0
	})
	for _, offer := range all {
		if offer.State == configs.OfferEdited {
			continue
		}
		err := env.Store.Write(ctx, func(tx *sql.Tx) error {
			return errors.Join(env.Audit(tx, message.New("update offer"), "", offer.Name.Message(), ""), whole.Write(offer.Path, []byte(offer.Shipped)))
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}
