package contracts_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/fetch"
	"rakhunok/fetch/contracts"
	"rakhunok/fetch/points"
	"rakhunok/fetch/rates"
	. "rakhunok/internal/dev/testenv"
)

const (
	header = "contract,offer,name,edrpou,start,end,margin,k\n"
	first  = "A-1,dam-indexed,ТОВ,99000011,2025-03-01,,150,\n"
)

func file(text string) fetch.File { return fetch.FileOf("f", []byte(text)) }

func read(t Failer, text string, known ...billing.Contract) ([]billing.Contract, error) {
	changed, _, err := contracts.Read(file(text), known, Must(configs.LoadOffers("../../configs"))(t))
	return changed, err
}

func TestChangesKeepWhatTheyDoNotMention(t *testing.T) {
	stored := Must(read(t, header+first))(t)
	Equal(t, "a repeat", len(Must(read(t, header+first, stored...))(t)), "0")
	stored = Must(read(t, "contract,from,offer,margin,k\nA-1,2025-06,,200,\nA-1,2025-09,cost-plus,,1.05\n", stored...))(t)
	stored = Must(read(t, "contract,end,prolong\nA-1,2025-12-31,year\n", stored...))(t)
	c := stored[0]
	Equal(t, "terms", c.Terms, "[{ dam-indexed map[margin:150]} {2025-06 dam-indexed map[margin:200]} {2025-09 cost-plus map[k:1.05]}]")
	Equal(t, "the rest", fmt.Sprint(c.Consumer.Name, " ", c.Term, " ", c.Prolong), "ТОВ 2025-03-01..2025-12-31 year")
	Equal(t, "an empty cell is the default", Must(read(t, "contract,margin\nA-1,\n", stored...))(t)[0].Terms[0], "{ dam-indexed map[]}")
}

func TestBadContractsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		header + "1,dam-indexd,ТОВ,99000011,2025-03-01,,,":                          `column offer is "dam-indexd": there is no offers/dam-indexd.yaml; did you mean "dam-indexed"?`,
		header + "1,cost-plus,ТОВ,99000011,2025-03-01,,,":                           "no default for k (or else k_small, k_medium, k_large)",
		header + "1,fixed-price,ТОВ,99000011,2025-03-01,,5,":                        "has no such parameter",
		header + "1,dam-indexed,,99000012,2025-03-01,2025-02-01,,":                  "column name is empty",
		header + first + first:                                                      "row 2 already gives this contract",
		header + first + "а-1,dam-indexed,ТОВ,99000011,2025-03-01,,,":               "only in case, spaces or alphabet",
		"contract,offer,name,edrpou,start,margn\n":                                  `did you mean "margin"?`,
		"contract,offer,name,edrpou,start,markup\n1,dam-indexed,Т,99000011,45717,5": "no offer has this parameter",
		"contract,end\n1,2025-03-01":                                                "is new, and a new contract needs the columns offer, name, edrpou, start",
	} {
		_, err := read(t, text)
		Contains(t, err, want)
	}
}

func TestPointsAndRatesReferToContracts(t *testing.T) {
	index := billing.IndexContracts([]billing.Contract{{ID: "1", Term: billing.Period{To: Date("2025-04-10")}}, {ID: "2", Term: billing.Period{From: Date("2025-04-01")}}})
	const both = "eic,contract,group,dso,voltage_class,start\n62Z000000000001B,1,Б,D,2,\n62Z000000000001B,2,а,D,2,"
	_, _, err := points.Read(file(both), nil, index)
	Contains(t, err, "row 3: point 62Z000000000001B would be under contracts 1 and 2 on the same days")
	changed, _, err := points.Read(file(both+"11.04.2025"), nil, index)
	NoError(t, err)
	rows := changed["62Z000000000001B"]
	Equal(t, "groups and days", fmt.Sprint(rows[0].Group, rows[1].Group, rows[1].Days, rows[1].DSO), "BA2025-04-11..d")

	for row, want := range map[string]string{
		"transmissionn,2025-01-01,,1,":                   `did you mean "transmission"?`,
		"distribution:d,2025-01-01,,1,":                  "distribution:<dso>:<voltage class>",
		"bilateral_share,2025-04-01,,30,":                "must be from 0 to 1",
		"purchase_price,2025-04-02,,1,":                  "is a monthly figure",
		"cpi,2025-04,,1.4,":                              "must be from 50 to 300",
		"nbu_rate,2025-04-01,2025-03-01,15,":             "ends before it starts",
		"purchase_price,2025-04,,1,9":                    "no such contract",
		"operator_fee,45717,,1,\noperator_fee,45717,,2,": "row 2 already gives",
	} {
		_, err := rates.Read(file("name,from,to,value,contract\n"+row), index)
		Contains(t, err, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(header + first)
	f.Add("contract,from,offer,name,edrpou,start,penalty_suspended,email,phone\n1,2025-05,all-in,Т,99000011,45717,2025-01-01..,a@b.c,0501234567\n")
	offers := Must(configs.LoadOffers("../../configs"))(f)
	f.Fuzz(func(t *testing.T, text string) {
		changed, _, _ := contracts.Read(file(text), nil, offers)
		for _, c := range changed {
			if len(c.Terms) == 0 || c.Terms[0].From != 0 || c.Term.From == 0 || c.Consumer.Code == "" || c.Consumer.Name == "" {
				t.Errorf("an incomplete contract was taken: %+v", c)
			}
		}
	})
}

func TestATermHoldsUntilTheNextRowThatNamesIt(t *testing.T) {
	const (
		start  = "contract,offer,name,edrpou,start,imbalance_share,margin_factor\n1,imbalance-share,ТОВ,99000011,2025-03-01,0.3,1.1\n"
		change = "contract,from,imbalance_share,margin_factor\n"
	)
	for name, c := range map[string]struct {
		files []string
		want  string // share and factor, by terms
	}{
		"an empty cell names nothing":      {[]string{change + "1,2025-06,0.4,"}, "[0.3 1.1 0.4 1.1]"},
		"a field reaches past later terms": {[]string{change + "1,2025-09,0.4,", change + "1,2025-06,,1.2"}, "[0.3 1.1 0.3 1.2 0.4 1.2]"},
		"a mended start does too":          {[]string{change + "1,2025-06,0.4,", "contract,imbalance_share,margin_factor\n1,0.5,1.2"}, "[0.5 1.2 0.4 1.2]"},
		"a restated value is its own":      {[]string{change + "1,2025-06,0.3,", "contract,imbalance_share\n1,0.5"}, "[0.5 1.1 0.3 1.1]"},
		"and stays so":                     {[]string{change + "1,2025-06,0.4,", "contract,imbalance_share\n1,0.4", "contract,imbalance_share\n1,0.5"}, "[0.5 1.1 0.4 1.1]"},
		"the first file again":             {[]string{change + "1,2025-06,0.4,", start}, "[0.3 1.1 0.4 1.1]"},
		"back to the default":              {[]string{change + "1,2025-06,default,"}, "[0.3 1.1 0 1.1]"},
	} {
		stored := Must(read(t, start))(t)
		for _, file := range c.files {
			if changed := Must(read(t, file, stored...))(t); len(changed) > 0 {
				stored = changed
			}
		}
		var got []string
		for _, terms := range stored[0].Terms {
			got = append(got, terms.Parameters["imbalance_share"].String(), terms.Parameters["margin_factor"].String())
		}
		Equal(t, name, got, c.want)
		Equal(t, name+", repeated", len(Must(read(t, c.files[len(c.files)-1], stored...))(t)), "0")
	}
}
