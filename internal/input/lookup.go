package input

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// baseNames finds the rows, or the columns, of the base. Its tables are built when first needed.
type baseNames struct {
	noun  string // "row" or "column"
	names []string

	exact   nameTable
	ascii   bool             // all names are
	retyped map[string]int32 // by plainForm
	headers map[string]int32 // by headerForm
	hints   speller
}

// ambiguous stands for a form that several names share.
const ambiguous = -1

func (b *baseNames) table() *nameTable {
	if b.exact.len() == 0 {
		for _, name := range b.names {
			b.exact.add([]byte(name))
		}
		b.ascii = isASCII(b.exact.text)
	}
	return &b.exact
}

// find matches a name exactly, but for differences that a reader cannot see.
func (b *baseNames) find(name []byte) (int32, bool) {
	if k, ok := b.table().find(name); ok || b.ascii && isASCII(name) {
		return k, ok
	}
	return b.findForm(&b.retyped, plainForm, string(name))
}

// findHeader also overlooks case, and a unit in brackets after a space.
func (b *baseNames) findHeader(name []byte) (int32, bool) {
	if k, ok := b.find(name); ok {
		return k, true
	}
	if k, ok := b.findForm(&b.headers, headerForm, string(name)); ok || k == ambiguous {
		return k, ok
	}
	return b.findForm(&b.headers, headerForm, withoutUnit(string(name)))
}

func (b *baseNames) findForm(index *map[string]int32, form func(string) string, name string) (int32, bool) {
	if *index == nil {
		*index = make(map[string]int32, len(b.names))
		for k, known := range b.names {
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

func (b *baseNames) ref(name []byte) ref {
	if k, ok := b.find(name); ok {
		return ref{index: k}
	}
	return ref{byName, string(composed(name))}
}

func (b *baseNames) isNear(name []byte) bool { return b.hints.hint(b.table(), name) != "" }

func (b *baseNames) unknown(name []byte) string {
	return "unknown " + b.noun + " " + quote(name) + b.hints.hint(b.table(), name)
}

// composed joins accents to their letters, which macOS stores apart.
func composed(name []byte) []byte {
	if isASCII(name) {
		return name
	}
	return norm.NFC.Bytes(name)
}

// plainForm undoes what word processors and web pages do to a text.
func plainForm(name string) string {
	return strings.Map(func(c rune) rune {
		switch {
		case unicode.IsSpace(c):
			return ' '
		case c == '‘' || c == '’':
			return '\''
		case c == '–' || c == '—' || c == '‑':
			return '-'
		default:
			return c
		}
	}, norm.NFC.String(name))
}

// headerForm is a name in lower case, with its words joined by single underscores.
func headerForm(name string) string {
	words := strings.FieldsFunc(plainForm(norm.NFKC.String(name)), func(c rune) bool { return c == ' ' || c == '_' })
	return strings.ToLower(strings.Join(words, "_"))
}

// withoutUnit turns "cost (EUR)" into "cost". In "cost(3)" the brackets are an index, and stay.
func withoutUnit(name string) string {
	k := strings.LastIndexAny(name, "([（")
	if k > 0 && isBlank(name[k-1]) && strings.ContainsAny(name[k:], ")]）") {
		return strings.TrimSpace(name[:k])
	}
	return name
}
