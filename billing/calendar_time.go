package billing

import "fmt"

// TimeOfDay is seconds on the Kyiv clock since midnight. Zero is an unknown time, which is how statements write one.
type TimeOfDay int32

// NewTimeOfDay returns the time with these figures.
func NewTimeOfDay(hour, minute, second int) TimeOfDay {
	return TimeOfDay(hour*3600 + minute*60 + second)
}

func (t TimeOfDay) String() string { return fmt.Sprintf("%02d:%02d:%02d", t/3600, t/60%60, t%60) }

// MarshalText writes the time like 15:04:05.
func (t TimeOfDay) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (t *TimeOfDay) UnmarshalText(text []byte) error {
	var hour, minute, second int
	_, err := fmt.Sscanf(string(text), "%d:%d:%d", &hour, &minute, &second)
	*t = NewTimeOfDay(hour, minute, second)
	return err
}
