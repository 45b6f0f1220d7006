package oree

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/PuerkitoBio/goquery"

	"rakhunok/billing"
	"rakhunok/fetch/internal/market"
)

var (
	dateForm    = regexp.MustCompile(`[0-9]{2}\.[0-9]{2}\.[0-9]{4}\s*<`)
	captionDate = regexp.MustCompile(`за\s+([0-9]{2}\.[0-9]{4})`)
	priceForm   = regexp.MustCompile(`^-?[0-9]{1,7}([.,][0-9]{1,2})?$`)
)

// parseTable reads the month table. No content, no table and no rows all mean that nothing is published yet.
func parseTable(body []byte, of Market, month billing.Month) (Published, error) {
	var answer struct{ Caption, Content *string }
	if trimmed := bytes.TrimSpace(body); len(trimmed) == 0 || string(trimmed) == "[]" {
		return Published{}, nil
	}
	if json.Unmarshal(body, &answer) != nil {
		return Published{}, errors.New("the answer is not the expected JSON: a web page came in its place, or it was cut off")
	}
	if answer.Content == nil || !dateForm.MatchString(*answer.Content) {
		return Published{}, nil
	}
	wanted := month.First().Format("01.2006")
	if answer.Caption == nil || !strings.Contains(*answer.Caption, of.caption) {
		return Published{}, fmt.Errorf("its caption does not name the market %s", of.caption)
	}
	if named := captionDate.FindStringSubmatch(*answer.Caption); named == nil || named[1] != wanted {
		return Published{}, fmt.Errorf("its caption does not name the month %s", wanted)
	}
	page, err := goquery.NewDocumentFromReader(strings.NewReader(*answer.Content))
	if err != nil {
		return Published{}, err
	}
	table := page.Find("table#price_table")
	if headings := textsOf(table.Find("thead th")); table.Length() != 1 || !headsHours(headings) || !strings.Contains(*answer.Content, "</table>") {
		return Published{}, errors.New("the page has changed: it has dates, but no whole table#price_table headed by the hours in order")
	}
	published := Published{Prices: billing.NewHours(month)}
	seen := map[billing.Date]bool{}
	for _, row := range table.Find("tbody tr").EachIter() {
		cells := textsOf(row.Find("td"))
		t, err := time.Parse("02.01.2006", strings.Join(cells[:min(1, len(cells))], ""))
		day := billing.DateOf(t)
		if err != nil || day.Month() != month || seen[day] {
			return Published{}, fmt.Errorf("the page has changed: a row starts with %.30q, not with a new day of %s", strings.Join(cells, " "), month)
		}
		seen[day] = true
		prices, err := parseDay(cells[1:], day)
		if err != nil {
			published.Faults = append(published.Faults, fmt.Sprintf("the month table: %s %s", day, err))
		}
		copy(published.Prices[day.FirstHour():], prices)
	}
	return published, nil
}

func textsOf(cells *goquery.Selection) []string {
	return cells.Map(func(_ int, cell *goquery.Selection) string { return strings.Join(strings.Fields(cell.Text()), "") })
}

func headsHours(headings []string) bool {
	for hour := 1; hour < len(headings); hour++ {
		if headings[hour] != strconv.Itoa(hour) {
			return false
		}
	}
	return len(headings) == 1+24 || len(headings) == 1+25
}

// parseDay takes prices by their order: on a day when the clocks change they are packed to the left.
func parseDay(cells []string, day billing.Date) (billing.Hours, error) {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if len(cells) == 0 {
		return nil, nil
	}
	if len(cells) != day.Hours() || slices.Contains(cells, "") {
		return nil, fmt.Errorf("does not have a price for each of its %d hours, and no more", day.Hours())
	}
	prices := make(billing.Hours, len(cells))
	for i, cell := range cells {
		price, err := parsePrice(cell)
		if err != nil {
			return nil, fmt.Errorf("hour %d: %w", i+1, err)
		}
		prices[i] = price.Decimal().Shift(2).IntPart()
	}
	return prices, nil
}

func parsePrice(text string) (price billing.Price, err error) {
	if !priceForm.MatchString(text) || price.UnmarshalText([]byte(strings.Replace(text, ",", ".", 1))) != nil ||
		price.Decimal().Abs().Shift(2).IntPart() > market.MaxPriceKopecks {
		return price, fmt.Errorf("%.30q is not a price", text)
	}
	return price, nil
}

func parseAverage(body []byte) (billing.Price, error) {
	page, err := goquery.NewDocumentFromReader(bytes.NewReader(body))
	if err != nil {
		return billing.Price{}, err
	}
	values := textsOf(page.Find("div.mpage-prices-data.active span.mpage-prices-type-value"))
	if len(values) != 1 {
		return billing.Price{}, fmt.Errorf("the answer has %d figures where one is expected", len(values))
	}
	price, err := parsePrice(values[0])
	if err == nil && price.Sign() <= 0 {
		err = errors.New("the figure is not published yet")
	}
	return price, err
}
