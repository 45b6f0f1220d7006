package configs

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"rakhunok/billing"
)

// LoadOffers checks every offer in dir/offers and reports all their faults at once.
func LoadOffers(dir string) (billing.Offers, error) {
	folder := filepath.Join(dir, "offers")
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("%w; run `rakhunok init` to restore the shipped offers", err)
	}
	offers := billing.Offers{}
	var faults []error
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		if extension != ".yaml" && extension != ".yml" || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path, name := filepath.Join(folder, entry.Name()), billing.OfferName(strings.TrimSuffix(entry.Name(), extension))
		if _, twice := offers[name]; twice {
			faults = append(faults, fmt.Errorf("%s: offer %s has two files; remove one", path, name))
		}
		text, err := readText(path)
		if err == nil {
			offers[name], err = billing.ParseOffer(name, path, text)
		}
		faults = append(faults, err)
	}
	return offers, errors.Join(faults...)
}

// readText reads a file as any Windows editor may have saved it.
func readText(path string) (string, error) {
	const enoughToRefuse = 2 << 20 // beyond the limit of yamlnode.Parse in any encoding
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	raw, err := io.ReadAll(io.LimitReader(file, enoughToRefuse))
	if err != nil {
		return "", err
	}
	unmarked := unicode.UTF8.NewDecoder()
	if !utf8.Valid(raw) {
		unmarked = charmap.Windows1251.NewDecoder()
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(unmarked), raw)
	if err != nil {
		return "", fmt.Errorf("%s: %w; save it as UTF-8", path, err)
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text)), nil
}
