package work

import (
	"regexp"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\pL0-9_./][\pL0-9_./:@+-]*$`)

// ShellWord quotes text where a command that an operator may paste needs it.
func ShellWord[Text ~string](text Text) string {
	if plainWord.MatchString(string(text)) {
		return string(text)
	}
	return "'" + strings.ReplaceAll(string(text), "'", `'\''`) + "'"
}
