package formula

import (
	"fmt"
	"strings"
)

var wordForms = map[operation]form{
	opGroup: {"(", "", ")"}, opNegate: {"−", "", ""}, opNot: {"не ", "", ""}, opAbs: {"|", "", "|"}, opGiven: {"задано ", "", ""},
	opAdd: {"", " + ", ""}, opSubtract: {"", " − ", ""}, opMultiply: {"", " × ", ""}, opDivide: {"", " / ", ""},
	opLess: {"", " < ", ""}, opLessOrEqual: {"", " ≤ ", ""}, opGreater: {"", " > ", ""}, opGreaterOrEqual: {"", " ≥ ", ""},
	opEqual: {"", " = ", ""}, opNotEqual: {"", " ≠ ", ""}, opAnd: {"", " і ", ""}, opOr: {"", " або ", ""},
	opMin: {"менше з (", "; ", ")"}, opMax: {"більше з (", "; ", ")"}, opFirst: {"перше задане з (", "; ", ")"},
	opSum: {"сума за годинами (", "", ")"}, opDefined: {"(", "", ")"},
}

// Words tells in Ukrainian what a sum of the formula adds up, or how one of its definitions is worked out.
// It returns "" where the formula has no such figure. A definition that label has no word for is written out.
func (f *Formula) Words(figure string, label func(name string) string) (words string) {
	f.root.walk(func(n *node) {
		if words == "" && n.text == figure && (n.op == opSum || n.op == opDefined) {
			words = n.args[0].words(label)
		}
	})
	return words
}

func (n *node) words(label func(name string) string) string {
	if n.op == opNumber {
		return strings.ReplaceAll(n.text, ".", ",")
	}
	if n.op != opSum && n.isFigure() && label(n.text) != "" {
		return label(n.text)
	}
	args := make([]string, len(n.args))
	for i, arg := range n.args {
		args[i] = arg.words(label)
	}
	if n.op == opIf {
		return fmt.Sprintf("(якщо %s, то %s, інакше %s)", args[0], args[1], args[2])
	}
	return wordForms[n.op].around(args)
}
