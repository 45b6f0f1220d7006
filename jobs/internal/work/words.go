package work

import (
	"fmt"
	"regexp"
	"strings"
)

// Count writes a number with its noun, as in "1 contract" and "2 contracts".
func Count(n int, noun string) string {
	switch {
	case n == 1 || strings.HasSuffix(noun, "series"):
		return fmt.Sprintf("%d %s", n, noun)
	case strings.HasSuffix(noun, "ry"):
		return fmt.Sprintf("%d %sies", n, strings.TrimSuffix(noun, "y"))
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

var plainWord = regexp.MustCompile(`^[\pL0-9_./][\pL0-9_./:@+-]*$`)

// ShellWord quotes text where a command that an operator may paste needs it.
func ShellWord[Text ~string](text Text) string {
	if plainWord.MatchString(string(text)) {
		return string(text)
	}
	return "'" + strings.ReplaceAll(string(text), "'", `'\''`) + "'"
}
