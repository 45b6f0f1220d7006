package configs

import (
	"crypto/sha256"
	_ "embed" // for the digests
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"rakhunok/billing"
)

// shippedDigests has a line for each version of each offer that was ever shipped. A file that matches one is not edited.
//
//go:embed offers.sha256
var shippedDigests string

// OfferState says how an installation's file stands to the offer that is shipped under its name.
type OfferState string

// The states.
const (
	OfferCurrent  OfferState = "current"
	OfferOutdated OfferState = "outdated" // an earlier shipped version, as it was
	OfferEdited   OfferState = "edited"
	OfferMissing  OfferState = "missing"
)

// ShippedOffer is one beside the installation's file of it.
type ShippedOffer struct {
	Name    billing.OfferName `json:"offer"`
	Path    string            `json:"path"`
	State   OfferState        `json:"state"`
	Own     string            `json:"-"`
	Shipped string            `json:"-"`
}

// ShippedOffers holds each shipped offer against its file in dir, by name.
func ShippedOffers(dir string) ([]ShippedOffer, error) {
	entries, err := defaults.ReadDir("offers")
	all := make([]ShippedOffer, len(entries))
	for i := 0; err == nil && i < len(entries); i++ {
		all[i], err = shippedOffer(dir, entries[i].Name())
	}
	return all, err
}

func shippedOffer(dir, file string) (ShippedOffer, error) {
	shipped, shippedErr := defaults.ReadFile("offers/" + file)
	name := strings.TrimSuffix(file, ".yaml")
	o := ShippedOffer{Name: billing.OfferName(name), Path: filepath.Join(dir, "offers", file), Shipped: string(shipped)}
	if _, err := os.Stat(strings.TrimSuffix(o.Path, "yaml") + "yml"); err == nil {
		o.Path = strings.TrimSuffix(o.Path, "yaml") + "yml"
	}
	var err error
	switch o.Own, err = readText(o.Path); {
	case errors.Is(err, fs.ErrNotExist):
		o.State, err = OfferMissing, nil
	case o.Own == o.Shipped:
		o.State = OfferCurrent
	case strings.Contains(shippedDigests, fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(o.Own)), file)):
		o.State = OfferOutdated
	default:
		o.State = OfferEdited
	}
	return o, errors.Join(shippedErr, err)
}
