package jobs_test

import (
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

const readingsHeader = "eic,month,previous,current"

func TestReadingsGiveTheVolumeOrSayWhatIsWrong(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.at("2025-05-05 10:00")
	// A kWh costs 5 UAH. What is wanted is the net sum, the hold or the refusal.
	for file, want := range map[string]string{
		"\nE1,2025-04,1200,1250.5":                                                 "252.50",
		",multiplier\nE1,2025-04,1200.0,1250.5,40":                                 "10100.00",
		"\nE1,2025-04,99950,30":                                                    "400.00",
		",kwh,multiplier\nE1,2025-04,100,200,,1":                                   "500.00",
		",kwh,zone\nE1,2025-04,,,100,День":                                         "500.00",
		",digits\nE1,2025-04,850,30,3":                                             "900.00",
		",meter\nE1,2025-04,1200,1250,A\nE1,2025-04,0,30,B":                        "400.00",
		",from\nE1,2025-04,1200,1250,2025-04-01\nE1,2025-04,1250,1280,2025-04-16":  "400.00",
		",zone\nE1,2025-04,100,170,День\nE1,2025-04,10,40,Ніч":                     "500.00",
		",kwh\nE1,2025-04,100,200,103":                                             "515.00",
		",from\nE1,2025-04,1200,1250,2025-04-01\nE1,2025-04,1260,1280,2025-04-16":  "held: point " + string(sample.EIC(1)) + " starts from the reading 1260",
		",zone\nE1,2025-04,100,170,day":                                            "has only the zone day",
		"\nE1,2025-04,1250,1200":                                                   "it is below the previous reading",
		"\nE1,2025-04,1250,":                                                       "only one reading",
		"\nE1,2025-04,-5,10":                                                       "not negative",
		",multiplier\nE1,2025-04,1,2,0":                                            "a multiplier is above zero",
		",digits\nE1,2025-04,8500,30,3":                                            "from 4 to 12",
		"\nE1,2025-04,1,2\nE1,2025-04,2,3":                                         "has two figures",
		",zone,kwh\nE1,2025-04,,,day,70\nE1,2025-04,,,night,30\nE1,2025-04,,,,101": "add up to 100.000 kWh",
	} {
		loaded, err := w.try("meters", withEIC(readingsHeader+file))
		if err != nil {
			Contains(t, err, want)
			continue
		}
		Contains(t, file+" "+w.wouldBill("2025-04"), " "+want)
		w.undoImport(loaded)
	}
}

func TestReadingsAreHeldAgainstLastMonthsAndTheirPoint(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.load("points", withEIC("eic,contract,multiplier\nE1,1,40\n"))
		read := func(row string) jobs.Imported { return w.load("meters", withEIC(readingsHeader+"\nE1,"+row)) }
		w.at("2025-06-05 10:00")
		read("2025-04,1200,1250.5")
		Equal(t, "the same again", read("2025-04,1200,1250.5").Same, "1")
		Equal(t, "issued", issued(w.runWith(jobs.Settle, jobs.RunOptions{Month: Month("2025-04")}).Issued), "1 final 1 12120.00")
		Contains(t, w.paper("2025-000001-invoice"), "1 200 1 250,5 40 2 020,000")

		read("2025-05,1260,1300")
		Contains(t, w.wouldBill("2025-05"), "starts from the reading 1260, and its last one was 1250.5")
		revised := read("2025-05,1250.5,1300")
		Equal(t, "once revised", w.wouldBill("2025-05"), "9900.00")
		multiplied := w.load("points", withEIC("eic,contract,multiplier\nE1,1,60\n"))
		Contains(t, w.wouldBill("2025-05"), "were multiplied by 40")
		w.undoImport(multiplied)
		w.undoImport(revised)
		Contains(t, w.run(jobs.Settle, "2025-06-12").Holds[0].Reason, "starts from the reading 1260")
		w.approve("1", "2025-05")
		Equal(t, "once approved", issued(w.run(jobs.Settle, "2025-06-12").Issued), "2 final 1 9600.00")
		read("2025-04,1210,1260.5")
		Contains(t, w.run(jobs.Settle, "2025-06-13").Holds[0].Reason, "its last one was 1260.5")
		w.approve("1", "2025-05")
		w.checkCaches("2025-06-13")
		w.verify()
	})
}

func TestALaterFileRevisesOnlyItsOwnMeterAndZone(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.at("2025-05-05 10:00")
	for files, want := range map[string]string{
		"0,400,A,day 0,200,A,night 0,300,B,day 0,100,B,night|0,410,A,day": "5050.00",
		"0,600,A, 0,400,B,|0,410,B,":                                      "5050.00",
		"0,600,A,|0,600,A1,":                                              "3000.00",
		"0,600,,day 0,400,,night|0,410,,night":                            "5050.00",
		"0,600,,day 0,400,,night|0,900,,":                                 "4500.00",
	} {
		var loaded []jobs.Imported
		for rows := range strings.SplitSeq(files, "|") {
			loaded = append(loaded, w.load("meters", withEIC(readingsHeader+",meter,zone"+strings.ReplaceAll(" "+rows, " ", "\nE1,2025-04,"))))
		}
		Equal(t, files, w.wouldBill("2025-04"), want)
		w.undoImport(loaded[1])
		w.undoImport(loaded[0])
	}
	w.meter("2025-04", 4000)
	Contains(t, w.load("meters", withEIC(readingsHeader+",kwh\nE1,2025-04,100,200,\n")).Warnings, "stays missing")
	Equal(t, "beside an empty cell of kWh", w.wouldBill("2025-04"), "20000.00")
}

func TestTotalsByZoneServeOnlyAPriceThatGoesByThoseZones(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.onExample("three-zone", 1)
	w.at("2025-05-05 10:00")
	w.load("meters", withEIC("eic,month,zone,kwh\nE1,2025-04,night,1000\nE1,2025-04,half_peak,3000\n"))
	Contains(t, w.wouldBill("2025-04"), "lacks the zone", "peak")
	w.load("meters", withEIC("eic,month,zone,kwh\nE1,2025-04,ніч,1000\nE1,2025-04,напівпік,2000\nE1,2025-04,пік,1000\n"))
	Equal(t, "5,000 × (0.4 + 2 + 1.5), and transmission", w.wouldBill("2025-04"), "22244.92")
	w.editOffer("three-zone", "hour >= 23 ||", "hour >= 22 ||")
	Contains(t, w.wouldBill("2025-04"), "prices the hours of one zone differently")
}
