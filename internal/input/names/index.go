// Package names finds rows and columns by what users call them: exactly, by a
// pattern, or nearly, for a suggestion.
package names

import (
	"slices"
	"strings"

	"lpscreen/internal/input/text"
)

// Index finds the rows, or the columns, of the base. Its tables are built when first needed.
type Index struct {
	Noun  string // "row" or "column"
	Names []string

	exact    Table
	ascii    bool             // all names are, and none has blanks around it
	retyped  map[string]int32 // by plainForm
	headers  map[string]int32 // by headerForm
	hints    Speller
	patterns matcher
}

// NewIndex returns the index of a list of names. The noun is for messages.
func NewIndex(noun string, list []string) *Index { return &Index{Noun: noun, Names: list} }

// ambiguous stands for a form that several names share.
const ambiguous = -1

func (b *Index) table() *Table {
	if b.exact.Len() == 0 {
		for _, name := range b.Names {
			b.exact.Add([]byte(name))
		}
		b.ascii = text.IsASCII(b.exact.text) && !slices.ContainsFunc(b.Names, func(name string) bool { return name != strings.TrimSpace(name) })
	}
	return &b.exact
}

// Find matches a name exactly, but for differences that a reader cannot see.
func (b *Index) Find(name []byte) (int32, bool) {
	if k, ok := b.table().Find(name); ok || b.ascii && text.IsASCII(name) {
		return k, ok
	}
	return b.findForm(&b.retyped, plainForm, string(name))
}

// FindHeader also overlooks case, and a unit in brackets after a space.
func (b *Index) FindHeader(name []byte) (int32, bool) {
	if k, ok := b.Find(name); ok {
		return k, true
	}
	if k, ok := b.findForm(&b.headers, HeaderForm, string(name)); ok || k == ambiguous {
		return k, ok
	}
	return b.findForm(&b.headers, HeaderForm, WithoutUnit(string(name)))
}

func (b *Index) findForm(index *map[string]int32, form func(string) string, name string) (int32, bool) {
	if *index == nil {
		*index = make(map[string]int32, len(b.Names))
		for k, known := range b.Names {
			key := form(known)
			if _, taken := (*index)[key]; taken {
				k = ambiguous
			}
			(*index)[key] = int32(k)
		}
	}
	k, ok := (*index)[form(name)]
	return k, ok && k != ambiguous
}

// IsNear reports whether a name is close enough to a known one to be a slip.
func (b *Index) IsNear(name []byte) bool { return b.hints.Hint(b.table(), name) != "" }

// Unknown is the cause of a name that was not found, with a suggestion if there is one.
func (b *Index) Unknown(name []byte) string {
	return "unknown " + b.Noun + " " + text.Quote(name) + b.hints.Hint(b.table(), name)
}
