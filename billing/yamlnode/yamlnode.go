// Package yamlnode reads offers and settings value by value, keeping numbers as
// written and collecting every fault with its line.
package yamlnode

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"

	"rakhunok/internal/text/suggest"
)

type document struct {
	file   string
	lines  []string
	faults []error
}

// Node is a value, or the absence of one. Reading an absent node gives a zero value and no fault.
type Node struct {
	Key string

	doc   *document
	value ast.Node
	line  int
}

// Parse returns the top of a YAML text.
func Parse(file, text string) (Node, error) {
	tokens, err := tokensOf(file, text)
	if err != nil {
		return Node{}, err
	}
	tree, err := parser.Parse(tokens, 0)
	if fault, ok := errors.AsType[yaml.Error](err); ok && fault.GetToken() != nil {
		return Node{}, fmt.Errorf("%s:%d: not valid YAML: %s", file, fault.GetToken().Position.Line, brief(fault.GetMessage()))
	}
	if err != nil {
		return Node{}, fmt.Errorf("%s: not valid YAML: %w", file, err)
	}
	bodies := slices.DeleteFunc(tree.Docs, func(doc *ast.DocumentNode) bool {
		return doc.Body == nil || doc.Body.Type() == ast.DirectiveType
	})
	if len(bodies) != 1 {
		return Node{}, fmt.Errorf("%s:1: the file must hold exactly one YAML document, and it has %d", file, len(bodies))
	}
	return Node{Key: "the file", doc: &document{file: file, lines: strings.Split(text, "\n")}, value: bodies[0].Body, line: 1}, nil
}

// Err returns the faults found so far in the node's file.
func (n Node) Err() error {
	if len(n.doc.faults) <= mostFaults {
		return errors.Join(n.doc.faults...)
	}
	return fmt.Errorf("%w\n%s: there are more faults; mend these first", errors.Join(n.doc.faults[:mostFaults]...), n.doc.file)
}

// Failf records a fault at the node's line.
func (n Node) Failf(format string, args ...any) {
	if len(n.doc.faults) > mostFaults {
		return
	}
	fault := fmt.Errorf("%s:%d: %s", n.doc.file, n.line, brief(fmt.Sprintf(format, args...)))
	if !slices.ContainsFunc(n.doc.faults, func(known error) bool { return known.Error() == fault.Error() }) {
		n.doc.faults = append(n.doc.faults, fault)
	}
}

// At moves to the line that holds part, within a value of several lines.
func (n Node) At(part string) Node {
	if block, ok := n.value.(*ast.LiteralNode); ok && part != "" {
		below := n.doc.lines[min(n.line, len(n.doc.lines)):]
		if i := slices.IndexFunc(below, func(line string) bool { return strings.Contains(line, part) }); i >= 0 && strings.Contains(block.Value.Value, part) {
			n.line += i + 1
		}
	}
	return n
}

// Present reports whether the node has a value.
func (n Node) Present() bool { return n.value != nil && n.value.Type() != ast.NullType }

// Pairs returns a mapping's values in their order.
func (n Node) Pairs() []Node {
	mapping, ok := n.value.(*ast.MappingNode)
	if !ok {
		n.expected("lines of name: value")
		return nil
	}
	pairs := make([]Node, len(mapping.Values))
	for i, pair := range mapping.Values {
		key := pair.Key.GetToken()
		pairs[i] = Node{Key: key.Value, doc: n.doc, value: pair.Value, line: key.Position.Line}
	}
	return pairs
}

// List returns a sequence's items.
func (n Node) List() []Node {
	sequence, ok := n.value.(*ast.SequenceNode)
	if !ok {
		n.expected(`a list, each item starting with "- "`)
		return nil
	}
	items := make([]Node, len(sequence.Values))
	for i, item := range sequence.Values {
		items[i] = Node{Key: "an item of " + n.Key, doc: n.doc, value: item, line: item.GetToken().Position.Line}
	}
	return items
}

// OneOrList is List, and also takes a single value as a list of one.
func (n Node) OneOrList() []Node {
	if _, isList := n.value.(*ast.SequenceNode); n.Present() && !isList {
		return []Node{n}
	}
	return n.List()
}

// Text returns a scalar as written.
func (n Node) Text() string {
	switch value := n.value.(type) {
	case *ast.LiteralNode:
		return strings.TrimSpace(value.Value.Value)
	case *ast.StringNode, *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode:
		return strings.TrimSpace(value.GetToken().Value)
	}
	n.expected("a single value (put it in quotes if it starts with a sign such as ! or *)")
	return ""
}

// Int returns a whole number from least to most.
func (n Node) Int(least, most int) int {
	value, err := strconv.Atoi(n.Text())
	if err != nil || value < least || value > most {
		n.expected(fmt.Sprintf("a whole number from %d to %d", least, most))
		return 0
	}
	return value
}

// IntOr is Int, but returns absent when the node has no value.
func (n Node) IntOr(absent, least, most int) int {
	if !n.Present() {
		return absent
	}
	return n.Int(least, most)
}

// Bool returns true or false, or absent when the node has no value.
func (n Node) Bool(absent bool) bool {
	if !n.Present() {
		return absent
	}
	word := strings.ToLower(n.Text())
	yes := slices.Contains([]string{"true", "yes", "on"}, word)
	if !yes && !slices.Contains([]string{"false", "no", "off"}, word) {
		n.expected("true or false")
	}
	return yes
}

// OneOf returns one of the choices, the first when the node has no value.
func OneOf[T ~string](n Node, choices ...T) T {
	if !n.Present() {
		return choices[0]
	}
	text := n.Text()
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	if !slices.Contains(words, text) {
		n.Failf("%s is %q, not one of %s; %s", n.Key, text, strings.Join(words, ", "), suggest.Hint(text, words))
	}
	return T(text)
}

func (n Node) expected(what string) {
	if n.Present() {
		n.Failf("%s must be %s", n.Key, what)
	}
}

// Fields is a mapping whose keys were checked.
type Fields struct {
	parent Node
	pairs  []Node
}

// Fields reads a mapping that may hold only the given keys.
func (n Node) Fields(keys ...string) Fields {
	pairs := n.Pairs()
	for _, pair := range pairs {
		if !slices.Contains(keys, pair.Key) {
			pair.Failf("unknown setting %q; %s", pair.Key, suggest.Hint(pair.Key, keys))
		}
	}
	return Fields{parent: n, pairs: pairs}
}

// Get returns the value of key, which may be absent.
func (f Fields) Get(key string) Node {
	for _, pair := range f.pairs {
		if pair.Key == key {
			return pair
		}
	}
	return Node{Key: key, doc: f.parent.doc, line: f.parent.line}
}

// Need returns the value of key, and records a fault when a present mapping lacks it.
func (f Fields) Need(key string) Node {
	n := f.Get(key)
	if !n.Present() && f.parent.Present() {
		n.Failf("%s lacks %q; add it", f.parent.Key, key)
	}
	return n
}
