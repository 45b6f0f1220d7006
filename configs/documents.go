package configs

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing/yamlnode"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/rules/mix"
)

// Documents are what documents print beside the supplier's details.
type Documents struct {
	LogoFile   string
	Complaints string
	Emergency  string // for points whose operator has no number of its own
	Place      string // where acts are drawn up; empty for the supplier's address
	ActDating  books.Dating
}

func (s *Settings) readDocuments(n yamlnode.Node) {
	fields := n.Fields("logo", "complaints", "emergency", "place", "act_date", "energy_mix")
	s.Documents = Documents{
		LogoFile: s.pathOf(fields.Get("logo")), Complaints: fields.Get("complaints").Text(), Emergency: fields.Get("emergency").Text(),
		Place: fields.Get("place").Text(), ActDating: check(fields.Get("act_date"), books.ParseDating),
	}
	for _, item := range fields.Get("energy_mix").OneOrList() {
		year := readMix(item)
		if slices.ContainsFunc(s.EnergyMix, func(other mix.Year) bool { return other.Year == year.Year }) {
			item.Failf("energy_mix has %d twice; keep one", year.Year)
		}
		s.EnergyMix = append(s.EnergyMix, year)
	}
}

var (
	hundredPercent = decimal.NewFromInt(100)
	// roundingOfShares is by how much published shares may miss 100%.
	roundingOfShares = decimal.New(5, -1)
)

func readMix(n yamlnode.Node) mix.Year {
	fields := n.Fields("year", "shares", "guarantees_of_origin", "environment_url")
	year := mix.Year{Year: fields.Need("year").Int(2000, 2200), Shares: map[mix.Source]decimal.Decimal{}, EnvironmentURL: check(fields.Get("environment_url"), parseLink)}
	if guaranteed := fields.Get("guarantees_of_origin"); guaranteed.Present() {
		year.Guaranteed = new(check(guaranteed, parsePercent))
	}
	var sources []string
	for _, s := range mix.Sources {
		sources = append(sources, string(s.Source))
	}
	stated := fields.Need("shares")
	shares, sum := stated.Fields(sources...), decimal.Zero
	for _, source := range sources {
		if share := shares.Get(source); share.Present() {
			year.Shares[mix.Source(source)] = check(share, parsePercent)
			sum = sum.Add(year.Shares[mix.Source(source)])
		}
	}
	if stated.Present() && sum.Sub(hundredPercent).Abs().GreaterThan(roundingOfShares) {
		stated.Failf("the shares add up to %s; give them in per cent, 100 together", sum)
	}
	return year
}

func parsePercent(text string) (decimal.Decimal, error) {
	plain := strings.Replace(strings.TrimSpace(strings.TrimSuffix(text, "%")), ",", ".", 1)
	percent, err := decimal.NewFromString(plain)
	if err != nil || strings.ContainsAny(plain, "eE") || percent.IsNegative() || percent.GreaterThan(hundredPercent) {
		return decimal.Zero, errors.New("write a percentage from 0 to 100, like 12.4")
	}
	return percent, nil
}

func parseLink(text string) (string, error) {
	if link, err := url.Parse(text); text != "" && (err != nil || link.Host == "" || link.Scheme != "http" && link.Scheme != "https") {
		return "", errors.New("write a web address like https://example.com/environment")
	}
	return text, nil
}
