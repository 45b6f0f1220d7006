package points_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/points"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

var index = billing.IndexContracts([]billing.Contract{{ID: "1", Term: billing.Period{From: Date("2025-03-01")}}, {ID: "2", Term: billing.Period{From: Date("2025-03-01")}}})

// apply reads a file whose rows are all of one point, and so lack that column.
func apply(known []billing.Point, file string) (revised []billing.Point, changed bool, err error) {
	text := "eic," + strings.ReplaceAll(file, "\n", "\n"+string(sample.EIC(1))+",")
	all, _, err := points.Read(fetch.FileOf("f", []byte(text)), known, index)
	if revised, changed = all[sample.EIC(1)]; !changed {
		revised = known
	}
	return revised, changed, err
}

const (
	first = "contract,group,dso,voltage_class,name\n1,A,d,2,Цех"
	dated = "contract,group,dso,voltage_class,start,end\n"
	split = dated + "1,A,d,1,2025-03-16,"
)

func TestARowChangesOnlyItsOwnDaysAndFields(t *testing.T) {
	for name, c := range map[string]struct {
		files []string
		want  string
	}{
		"from a day":               {[]string{split}, "1 ..03-15 2 Цех; 1 03-16.. 1 Цех"},
		"for some days":            {[]string{dated + "1,A,d,1,2025-03-10,2025-03-20"}, "1 ..03-09 2 Цех; 1 03-10..03-20 1 Цех; 1 03-21.. 2 Цех"},
		"up to a day":              {[]string{dated + "1,A,d,1,,2025-03-20"}, "1 ..03-20 1 Цех; 1 03-21.. 2 Цех"},
		"the day mended":           {[]string{split, dated + "1,A,d,1,2025-03-10,"}, "1 ..03-09 2 Цех; 1 03-10.. 1 Цех"},
		"the change taken back":    {[]string{split, dated + "1,A,d,2,2025-03-16,"}, "1 .. 2 Цех"},
		"the same from a day":      {[]string{dated + "1,A,d,2,2025-03-16,"}, "1 .. 2 Цех"},
		"another field":            {[]string{split, "contract,name\n1,Склад"}, "1 ..03-15 2 Склад; 1 03-16.. 1 Склад"},
		"empty cells from a day":   {[]string{"contract,name,dso,voltage_class,start\n1,,,1,2025-03-16"}, "1 ..03-15 2 Цех; 1 03-16.. 1 Цех"},
		"it leaves":                {[]string{dated + "1,A,d,2,,2025-03-20"}, "1 ..03-20 2 Цех"},
		"it leaves after a change": {[]string{split, "contract,end\n1,2025-04-30"}, "1 ..03-15 2 Цех; 1 03-16..04-30 1 Цех"},
		"an end outlasts a change": {[]string{"contract,end\n1,2025-04-30", "contract,voltage_class,start\n1,1,2025-03-16"}, "1 ..03-15 2 Цех; 1 03-16..04-30 1 Цех"},
		"the same for some days":   {[]string{dated + "1,A,d,2,2025-03-10,2025-03-20"}, "1 .. 2 Цех"},
		"some days into a change":  {[]string{split, dated + "1,A,d,1,2025-03-10,2025-03-20"}, "1 ..03-09 2 Цех; 1 03-10..03-20 1 Цех; 1 03-21.. 1 Цех"},
		"its last row gets an end": {[]string{split, dated + "1,A,d,1,2025-03-16,2025-04-30"}, "1 ..03-15 2 Цех; 1 03-16..04-30 1 Цех"},
		"it came later":            {[]string{"contract,start\n1,2025-03-16"}, "1 03-16.. 2 Цех"},
		"a break stays":            {[]string{dated + "1,A,d,2,,2025-03-10\n1,A,d,2,2025-03-21,", "contract,voltage_class\n1,1"}, "1 ..03-10 1 Цех; 1 03-21.. 1 Цех"},
		"handed over":              {[]string{dated + "2,A,d,2,2025-03-16,"}, "1 ..03-15 2 Цех; 2 03-16.. 2 "},
		"the handover mended":      {[]string{dated + "2,A,d,2,2025-03-16,", dated + "2,A,d,2,2025-03-21,\n1,A,d,2,,2025-03-20"}, "1 ..03-20 2 Цех; 2 03-21.. 2 "},
		"both in one file":         {[]string{dated + "1,A,d,1,2025-03-16,\n1,A,d,2,,"}, "1 ..03-15 2 Цех; 1 03-16.. 1 Цех"},
	} {
		var known []billing.Point
		var err error
		for _, file := range append([]string{first}, c.files...) {
			known, _, err = apply(known, file)
			NoError(t, err)
		}
		var rows []string
		for _, p := range known {
			rows = append(rows, fmt.Sprint(p.Contract, " ", strings.ReplaceAll(p.Days.String(), "2025-", ""), " ", p.VoltageClass, " ", p.Name))
		}
		Equal(t, name, strings.Join(rows, "; "), c.want)
		_, changed, err := apply(known, c.files[len(c.files)-1])
		Equal(t, name+", repeated", fmt.Sprint(changed, err), "false <nil>")
	}
}

func TestARowThatIsMoreLikelyASlipIsRefused(t *testing.T) {
	known, _, err := apply(nil, first)
	NoError(t, err)
	for file, want := range map[string]string{
		dated + "2,A,d,2,,":                                "would be under contracts 1 and 2 on the same days",
		dated + "2,A,d,2,2025-03-01,":                      "would be under contracts 1 and 2 on the same days",
		"contract,start\n2,2025-03-16":                     "a new point needs its group, dso and voltage_class",
		dated + "1,A,d,1,2025-03-16,\n1,B,d,1,2025-03-16,": "row 2 already gives this point",
		"contract,code\n1,71":                              "needs both sender and code",
		"contract,end\n1,2025-03-10\n1,2025-03-20":         "row 2 already gives this point",
	} {
		_, _, err := apply(known, file)
		Contains(t, err, want)
	}
}
