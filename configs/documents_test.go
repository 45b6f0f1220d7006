package configs_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"rakhunok/configs"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

func withMix(t *testing.T, text string) (configs.Settings, error) {
	dir := t.TempDir()
	NoError(t, os.WriteFile(filepath.Join(dir, "config.yaml"), []byte(sample.Config(Month("2025-04"))+"documents:\n  energy_mix: "+text+"\n"), 0o600))
	return configs.Load(dir)
}

func TestABillTakesTheNewestMixOfAnEarlierYear(t *testing.T) {
	years := Must(withMix(t, `[{year: 2026, shares: {coal: 100}}, {year: 2023, shares: {gas: "33,3%", coal: 33.3, other: 33.3}}, {year: 2025, shares: {gas: 100}}]`))(t).EnergyMix
	Equal(t, "in 2023, 2025 and 2026", fmt.Sprint(years.Before(2023).Year, years.Before(2025).Shares["gas"], years.Before(2026).Year), "0 33.3 2025")
}

func TestAWrongMixIsRefusedWithItsCure(t *testing.T) {
	for text, want := range map[string]string{
		"{year: 2025, shares: {nuclear: 0.6, coal: 0.4}}":                       "add up to 1; give them in per cent",
		"{year: 2025, shares: {nuclear: 120, coal: -20}}":                       "from 0 to 100",
		"{year: 2025, shares: {nucler: 100}}":                                   "nuclear",
		"{shares: {coal: 100}}":                                                 "year",
		"{year: 2025, shares: {coal: 100}, environment_url: example.com}":       "web address",
		"[{year: 2025, shares: {coal: 100}}, {year: 2025, shares: {gas: 100}}]": "2025 twice",
	} {
		_, err := withMix(t, text)
		Contains(t, err, "config.yaml:", want)
	}
}

// Without its line, a later release would take today's file for one that was edited.
func TestEveryShippedOfferHasItsDigest(t *testing.T) {
	digests := string(Must(os.ReadFile("offers.sha256"))(t))
	for _, offer := range Must(configs.ShippedOffers(t.TempDir()))(t) {
		Contains(t, digests, fmt.Sprintf("%x  %s.yaml\n", sha256.Sum256([]byte(offer.Shipped)), offer.Name))
	}
}
