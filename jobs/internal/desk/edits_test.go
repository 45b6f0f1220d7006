package desk_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
)

// facts is the register, flat: each field of a contract, its terms in each month, and each field of a point on each day.
type facts map[string]string

func (o *office) facts() facts {
	all := facts{}
	for _, view := range Must(o.Contracts(o.t.Context(), ""))(o.t) {
		c := view.Contract
		for month := Month("2025-04"); month <= Month("2025-09"); month++ {
			all[fmt.Sprintf("%s terms %s", c.ID, month)] = fmt.Sprint(c.TermsIn(month).Offer, c.TermsIn(month).Parameters)
		}
		c.Terms = nil
		all.add(string(c.ID)+" ", Must(json.Marshal(c))(o.t))
		for _, p := range view.Points {
			for day := Date("2025-03-25"); day <= Date("2025-09-30"); day++ {
				for field, value := range map[string]string{
					"name": p.Name, "group": string(p.Group), "dso": p.DSO, "voltage_class": p.VoltageClass, "sender": p.Channel.Sender, "code": p.Channel.Code, "multiplier": p.Channel.Multiplier.String(),
				} {
					if p.Days.Contains(day) {
						all[fmt.Sprintf("%s %s %s %s", c.ID, p.EIC, day, field)] = "=" + value
					}
				}
			}
		}
	}
	return all
}

func (f facts) add(key string, value json.RawMessage) {
	var fields map[string]json.RawMessage
	if json.Unmarshal(value, &fields) != nil {
		f[key] = string(value)
	}
	for name, inner := range fields {
		f.add(key+"."+name, inner)
	}
}

func (f facts) differences(other facts) []string {
	keys := slices.Sorted(slices.Values(slices.Concat(slices.Collect(maps.Keys(f)), slices.Collect(maps.Keys(other)))))
	return slices.DeleteFunc(slices.Compact(keys), func(key string) bool { return f[key] == other[key] })
}

// edit is one field's new value, and the facts that it must change: all that match, and no other.
type edit struct {
	form    string
	values  []string
	changes func(key string) bool
}

func contractEdits(random *rand.Rand) (edits []edit) {
	for _, e := range []struct{ form, field, value, key string }{
		{"contract", "name", "ТОВ «Інше імʼя»", "name"}, {"contract", "edrpou", string(sample.TaxCode(77)), "code"}, {"contract", "address", "Львів, вул. Зелена, 1", "address"},
		{"contract", "address", "", "address"}, {"contract", "email", "a@example.com, b@example.com", "emails"}, {"contract", "email", "", "emails"},
		{"contract", "phone", "+380671112233", "phone"}, {"contract", "start", "2025-04-03", "from"}, {"contract", "end", "2026-06-30", "to"},
		{"contract", "prolong", "month", "prolong"}, {"contract", "contract_date", "2025-02-02", "date"}, {"contract", "e_documents", "vchasno", "e_documents"},
		{"contract", "limit_uah", "1 000 000,5", "uah"}, {"contract", "limit_kwh", "12 500", "kwh"}, {"contract", "payers", string(sample.TaxCode(78)), "payers"},
		{"penalty-limit", "penalty_limit_months", "9", "months"},
	} {
		pattern := regexp.MustCompile(`^1 .*\.\w*(` + e.key + `)$`)
		edits = append(edits, edit{e.form + "?contract=1", []string{e.field, e.value}, pattern.MatchString})
	}
	from := Month("2025-06") + billing.Month(random.IntN(3))
	return append(edits, edit{"terms?contract=1&offer=fixed-price", []string{"from", from.String(), "fixed_price", "5 000,01"}, func(key string) bool {
		return strings.HasPrefix(key, "1 terms ") && key >= "1 terms "+from.String()
	}})
}

func pointEdits(random *rand.Rand, row billing.Point, subject string) (edits []edit) {
	during := func(days billing.Period, field string) func(string) bool {
		return func(key string) bool {
			parts := strings.Fields(key)
			return len(parts) == 4 && parts[1] == string(row.EIC) && days.Contains(Date(parts[2])) && (field == "" || parts[3] == field)
		}
	}
	within := max(row.Days.From, Date("2025-04-01")) + billing.Date(1+random.IntN(8))
	other := map[billing.Group]string{billing.GroupA: "B", billing.GroupB: "A"}[row.Group]
	for _, e := range [][2]string{{"name", ""}, {"name", "Склад"}, {"group", other}, {"dso", "інший"}, {"voltage_class", "3"}, {"sender", "77"}, {"code", "78"}} {
		edits = append(edits,
			edit{"point?" + subject, e[:], during(row.Days, e[0])},
			edit{"point?" + subject, []string{e[0], e[1], "start", within.String()}, during(billing.Period{From: within, To: row.Days.To}, e[0])})
	}
	return append(edits,
		edit{"point-days?" + subject, []string{"start", within.String()}, during(billing.Period{From: row.Days.From, To: within - 1}, "")},
		edit{"point-days?" + subject, []string{"end", within.String()}, during(billing.Period{From: within + 1, To: row.Days.To}, "")},
		edit{"remove-point?" + subject, because(), during(row.Days, "")})
}

// randomRegister gives contract 1 some of the rare details, and a point of three rows beside one of one.
func (o *office) randomRegister(random *rand.Rand) {
	o.contracts(2)
	o.load("contracts", "contract,address,vat_number,end\n1,\"Київ, вул. «Нова», 5\",,2025-12-31\n")
	for _, detail := range []string{"phone\n1,+380501234567", "prolong\n1,year", "limit_uah\n1,250000.10", "limit_kwh\n1,999.5", "contract_date\n1,2025-03-01", "penalty_limit_months\n1,6"} {
		if random.IntN(2) == 0 {
			o.load("contracts", "contract,%s\n", detail)
		}
	}
	o.load("points", "eic,contract,group,dso,voltage_class,name,sender,code,multiplier\n%s,1,B,зразок,2,Цех,11,12,40\n%s,1,A,зразок,2,Офіс,21,22,1\n", eic(1), eic(11))
	second := Date("2025-04-15") + billing.Date(random.IntN(20))
	o.load("points", "eic,contract,start,voltage_class\n%s,1,%s,1\n", eic(1), second)
	o.load("points", "eic,contract,start,group,name\n%s,1,%s,A,Новий цех\n", eic(1), second+billing.Date(15+random.IntN(20)))
}

func TestAFormChangesOnlyWhatTheClerkChangedAndItsUndoRestoresAll(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		t, random := o.t, rand.New(rand.NewPCG(uint64(len(o.t.Name())), 1))
		o.randomRegister(random)
		o.at("2025-05-20")
		clerk, before := o.hire(clerkName, people.Clerk), o.facts()
		edits := contractEdits(random)
		rows, page := Must(o.Contracts(t.Context(), "1"))(t)[0].Points, clerk.open("contract?contract=1")
		for i, link := range page.page.Find(`a[href*="forms/point?"]`).EachIter() { // a row's own button
			_, subject, _ := strings.Cut(link.AttrOr("href", ""), "?")
			edits = append(edits, pointEdits(random, rows[i], subject)...)
		}
		Equal(t, "edits", len(edits), "85")
		tried := map[string]bool{}
		for _, e := range edits {
			if !tried[e.form] {
				if tried[e.form] = true; strings.Contains(clerk.fill(e.form).String(), "Ще нічого не збережено") {
					clerk.confirm(e.form)
				}
				Equal(t, e.form+", sent as opened, changes", before.differences(o.facts()), "[]")
			}
			done, after := clerk.confirm(e.form, e.values...), o.facts()
			changed := before.differences(after)
			wanted := slices.DeleteFunc(slices.Concat(facts{}.differences(before), facts{}.differences(after)), func(key string) bool { return !e.changes(key) })
			slices.Sort(wanted)
			if len(changed) == 0 || !slices.Equal(changed, slices.Compact(wanted)) {
				t.Fatalf("%s %q changed %d facts for %d: %.300s", e.form, e.values, len(changed), len(wanted), fmt.Sprint(changed))
			}
			clerk.follow(done, "Скасувати завантаження").form().with(because()...).send(clerk).form().send(clerk)
			Equal(t, fmt.Sprint(e.form, e.values, ", undone, leaves changed"), before.differences(o.facts()), "[]")
		}
	})
}

func TestAPointsFormRefusesWhatNobodyMeans(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.load("points", "eic,contract,start,voltage_class\n%s,1,2025-05-01,1\n", eic(1))
	first, second := "contract=1&row=first&eic="+eic(1), "contract=1&row=2025-05-01&eic="+eic(1)
	for _, c := range []struct {
		form, says string
		values     []string
	}{
		{"new-point?contract=1", "уже має точку", []string{"eic", eic(1), "group", "A", "dso", "інший", "voltage_class", "1"}},
		{"point-days?" + first, "не буде нараховано; виправте дати", []string{"end", "2025-03-20"}},
		{"point-days?" + first, "уже має точку", []string{"end", "2025-05-05"}},
		{"point-days?" + second, "раніше", []string{"end", "2025-04-20"}},
		{"point?" + second, "не охоплює 20.04.2025", []string{"name", "Цех", "start", "2025-04-20"}},
		{"point?" + second, "нічого не змінено", []string{"start", "2025-05-03"}},
	} {
		Contains(t, clerk.fill(c.form, c.values...), "status 422", c.says)
	}
	Contains(t, clerk.open("forms/point?contract=1&eic="+eic(1)), "Дні цього рядка: по 30.04.2025", "Дні цього рядка: з 01.05.2025")
	Contains(t, clerk.fill("remove-point?"+first, because()...), "утрачає частину минулих днів", "Ще нічого не збережено")
	Lacks(t, clerk.fill("point-days?"+second, "end", "2025-12-31"), "утрачає")
	o.load("points", "eic,contract,start,name\n%s,1,2025-04-20,\n", eic(1))
	Equal(t, "the first day, after a file with an empty cell", Must(o.Contracts(t.Context(), "1"))(t)[0].Points[0].Days.From, "")
	Contains(t, clerk.fill("rate", "name", "distribution", "value", "900", "from", "2025-04-01", "dso", "зразко", "voltage_class", "2"), "одна точка не має")
}

func TestFilesAndTheJournalNameWhatAFormChanged(t *testing.T) {
	clerk := onSQLite(t).settled()
	clerk.confirm("contract?contract=2", "email", "new@example.com")
	Contains(t, clerk.confirm("terms?contract=1&offer=dam-indexed"), "«Фіксована ціна»")
	files := clerk.open("files")
	Contains(t, files, "У формі — договір: 2; пошта: new@example.com")
	Lacks(t, files, "fixed-price", "dam-indexed")
	Contains(t, clerk.open("journal?contract=2"), "new@example.com")
	Lacks(t, clerk.open("journal?contract=1"), "new@example.com", "dam-indexed")
}
