package legible_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/text/legible"
)

func TestStrayBytesAreReadAsWindows1251(t *testing.T) {
	for text, want := range map[string]string{
		"Київ": "Київ", "\xca\xe8\xbf\xe2": "Київ", "м. \xca\xe8їв": "м. Київ", "a\x00b": "ab", "\ufffd\xff": "\ufffdя",
	} {
		Equal(t, "the text", legible.Text(text), want)
		Equal(t, want+" was legible", legible.Is(text), fmt.Sprint(text == want))
	}
}
