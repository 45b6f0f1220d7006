package message

import "encoding/json"

// Released types and stored rows have their messages as English strings. The types of this file stand beside
// such strings. A string with no message beside it is from an earlier release, or from another program.

// Said is the messages behind a struct's strings.
type Said []Text

// Add notes messages, and returns their English.
func (s *Said) Add(texts ...Text) []string {
	*s = append(*s, texts...)
	return English(texts)
}

// Of returns the message that wrote each string.
func (s Said) Of(english ...string) []Text {
	byEnglish := make(map[string]Text, len(s))
	for _, t := range s {
		byEnglish[t.English] = t
	}
	var texts []Text
	for _, one := range english {
		texts = append(texts, Or(byEnglish[one], FromEnglish(one)))
	}
	return texts
}

// Kept is Said as JSON, which is cheap to load and leaves its struct comparable.
type Kept string

// Keep returns messages for a field or a column.
func Keep(texts ...Text) Kept {
	if Or(texts...).IsZero() {
		return ""
	}
	encoded, _ := json.Marshal(texts) // it is plain data
	return Kept(encoded)
}

// Of returns the message that wrote english.
func (k Kept) Of(english string) Text {
	var said Said
	_ = json.Unmarshal([]byte(k), &said) // without it, there is still the English
	return said.Of(english)[0]
}

// FromEnglish is a message of which only the English was stored.
func FromEnglish(english string) Text { return Text{English: english, Kind: Former} }

// UnmarshalJSON also reads the bare string that an earlier release stored in a Text's place.
func (t *Text) UnmarshalJSON(encoded []byte) error {
	type fields Text
	if encoded[0] == '"' {
		*t = FromEnglish("")
		return json.Unmarshal(encoded, &t.English)
	}
	return json.Unmarshal(encoded, (*fields)(t))
}
