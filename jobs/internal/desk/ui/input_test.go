package ui

import (
	"strconv"
	"testing"

	. "rakhunok/internal/dev/testenv"
)

func sent(w Wording, f Field, value string) *Input {
	return &Input{Visit: &Visit{Wording: w}, Fields: []Field{f}, values: map[string]string{f.Name: value}, faults: map[string]string{}}
}

func TestFiguresAreReadAsPeopleTypeThem(t *testing.T) {
	const refused = "refused"
	for _, c := range []struct{ typed, inUkrainian, inEnglish string }{
		{"", "", ""},
		{" 1250.5 ", "1250.5", "1250.5"},
		{"1 250,5", "1250.5", "1250.5"},
		{"-1\u00a0250\u202f000", "-1250000", "-1250000"},
		{"1,250", "1.250", refused}, // in English it may be thousands
		{"35.000", refused, "35.000"},
		{"0,250", "0.250", "0.250"},
		{"12 50", refused, refused},
		{"1,250.5", refused, refused},
		{"1e3", refused, refused},
	} {
		for w, want := range map[*Wording]string{&ukrainian: c.inUkrainian, &english: c.inEnglish} {
			in := sent(*w, NumberField("sum", ""), c.typed)
			got := in.PlainFigure("sum")
			if in.Err() != nil {
				got = refused
			}
			Equal(t, c.typed+" in "+string(w.Language), got, want)
		}
	}
}

func TestFieldsRefuseWhatTheyDidNotOffer(t *testing.T) {
	group := ChoiceField("x", "", Option{Value: "A"})
	for _, c := range []struct {
		field        Field
		value, fault string
	}{
		{TextField("x", ""), "", ""},
		{TextField("x", "").Needed(), " ", "Fill it in"},
		{group, "A", ""},
		{group, "B", "Choose one from the list"},
		{OfferField("x", ""), "B", ""},
	} {
		in := sent(english, c.field, c.value)
		Equal(t, "is accepted", in.checkFields() == nil, strconv.FormatBool(c.fault == ""))
		Equal(t, string(c.field.Kind)+" with "+c.value, in.faults["x"], c.fault)
	}
}

func TestALinkGivesOnlyWhatNamesTheSubject(t *testing.T) {
	in := sent(english, TextField("month", ""), "typed")
	in.About = Subject{"contract": "7", "month": "linked", "confirm": "yes"}
	for name, want := range map[string]string{"contract": "7", "month": "typed", "confirm": ""} {
		Equal(t, name, in.Text(name), want)
	}
}
