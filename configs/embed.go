// Package configs reads an installation's settings and offers, and holds the
// defaults and public rate series that are built into the binary.
package configs

import (
	"embed"
	"encoding/csv"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

//go:embed config.yaml offers
var defaults embed.FS

//go:embed rates/public.csv
var publicRates string

//go:embed rakhunok.service
var systemdUnit string

// SystemdUnit returns a hardened unit for the daemon.
func SystemdUnit() string { return systemdUnit }

// WriteDefaults writes config.yaml and the offers into dir. It never overwrites a file.
func WriteDefaults(dir string) (written, kept []string, err error) {
	err = fs.WalkDir(defaults, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		path := filepath.Join(dir, filepath.FromSlash(name))
		if entry.IsDir() {
			return os.MkdirAll(path, 0o750)
		}
		switch err := writeNew(path, name); {
		case errors.Is(err, fs.ErrExist):
			kept = append(kept, name)
		case err != nil:
			return err
		default:
			written = append(written, name)
		}
		return nil
	})
	return written, kept, err
}

func writeNew(path, name string) error {
	content, err := defaults.ReadFile(name)
	if err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o640)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}

// PublicRates returns the built-in transmission tariffs, NBU rates and price indices.
func PublicRates() ([]billing.Rate, error) {
	rows, err := csv.NewReader(strings.NewReader(publicRates)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("read the built-in rates: %w", err)
	}
	var rates []billing.Rate
	for _, row := range rows[1:] {
		rate := billing.Rate{Name: billing.RateName(row[0]), Origin: billing.BuiltIn}
		badDays := errors.Join(rate.Days.From.UnmarshalText([]byte(row[1])), rate.Days.To.UnmarshalText([]byte(row[2])))
		var badCover, badValue error
		rate.Days, badCover = rate.Name.Cover(rate.Days)
		rate.Value, badValue = decimal.NewFromString(row[3])
		if err := errors.Join(badDays, badCover, badValue); err != nil {
			return nil, fmt.Errorf("read the built-in rate %v: %w", row, err)
		}
		rates = append(rates, rate)
	}
	return rates, nil
}
