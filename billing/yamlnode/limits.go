package yamlnode

import (
	"fmt"

	"github.com/goccy/go-yaml/lexer"
	"github.com/goccy/go-yaml/token"
)

// The parser's time and memory grow with the square of the nesting, so these are checked before it runs.
const (
	mostBytes  = 256 << 10
	mostLevels = 50
)

const mostFaults = 20

// tokensOf splits a text that is within the limits.
func tokensOf(file, text string) (token.Tokens, error) {
	if len(text) > mostBytes {
		return nil, fmt.Errorf("%s:1: the file is larger than the limit of %d KiB; check that it is the right one", file, mostBytes>>10)
	}
	tokens := lexer.Tokenize(text)
	brackets, indents := 0, []int{} // the columns at which the enclosing lists and mappings start
	for _, t := range tokens {
		switch {
		case t.Type == token.SequenceStartType || t.Type == token.MappingStartType:
			brackets++
		case t.Type == token.SequenceEndType || t.Type == token.MappingEndType:
			brackets = max(brackets-1, 0)
		case opensLevel(t):
			for len(indents) > 0 && indents[len(indents)-1] >= t.Position.Column {
				indents = indents[:len(indents)-1]
			}
			if brackets == 0 || t.Type == token.SequenceEntryType {
				indents = append(indents, t.Position.Column)
			}
		}
		if brackets+len(indents) > mostLevels {
			return nil, fmt.Errorf("%s:%d: lists and mappings are nested deeper than the limit of %d levels; check the brackets and the indents", file, t.Position.Line, mostLevels)
		}
	}
	return tokens, nil
}

// opensLevel reports whether a token is a list's dash or a mapping's key.
func opensLevel(t *token.Token) bool {
	return t.Type == token.SequenceEntryType || t.Type == token.MappingKeyType || t.NextType() == token.MappingValueType
}

// brief cuts the middle out of a message that quotes a long value, and keeps the cure at its end.
func brief(message string) string {
	const kept = 300
	letters := []rune(message)
	if len(letters) <= 2*kept {
		return message
	}
	return string(letters[:kept]) + " … " + string(letters[len(letters)-kept:])
}
