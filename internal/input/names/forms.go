package names

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lpscreen/internal/input/text"
)

// Fault says why a name cannot be stored, and is empty for a good one.
func Fault(name []byte) string {
	switch {
	case len(name) > text.MaxNameBytes:
		return fmt.Sprintf("the name %s is longer than the limit of %d bytes", text.Quote(name), text.MaxNameBytes)
	case bytes.IndexByte(name, 0) >= 0:
		return fmt.Sprintf("the name %s holds a NUL character", text.Quote(name))
	default:
		return ""
	}
}

// Composed joins accents to their letters, which macOS stores apart.
func Composed(name []byte) []byte {
	if text.IsASCII(name) {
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
	}, norm.NFC.String(strings.TrimSpace(name)))
}

// HeaderForm is a name in lower case, with its words joined by single underscores.
func HeaderForm(name string) string {
	words := strings.FieldsFunc(plainForm(norm.NFKC.String(name)), func(c rune) bool { return c == ' ' || c == '_' })
	return strings.ToLower(strings.Join(words, "_"))
}

// WithoutUnit turns "cost (EUR)" into "cost". In "cost(3)" the brackets are an index, and stay.
func WithoutUnit(name string) string {
	k := strings.LastIndexAny(name, "([（")
	if k > 0 && text.IsBlank(name[k-1]) && strings.ContainsAny(name[k:], ")]）") {
		return strings.TrimSpace(name[:k])
	}
	return name
}
