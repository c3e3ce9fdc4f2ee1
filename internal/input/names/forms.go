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

// indexedForm is HeaderForm with round brackets, and without spacing beside brackets and commas.
func indexedForm(name string) string {
	form := []byte(HeaderForm(name))
	kept := form[:0]
	for k, c := range form {
		switch {
		case c == '[':
			c = '('
		case c == ']':
			c = ')'
		case c == '_' && (strings.IndexByte("(,", kept[len(kept)-1]) >= 0 || strings.IndexByte("()[],", form[k+1]) >= 0):
			continue // HeaderForm has none at either end, and no two in a row
		}
		kept = append(kept, c)
	}
	return string(kept)
}

// AppendSkeleton appends a name without its case, accents and spacing. Spacing between
// digits stays, since x_1_11 and x_11_1 are not the same to any reader.
func AppendSkeleton(out, name []byte) []byte {
	if !text.IsASCII(name) {
		name = bytes.Map(func(c rune) rune {
			if unicode.Is(unicode.Mn, c) || unicode.Is(unicode.Cf, c) {
				return -1
			}
			return unicode.ToLower(c)
		}, norm.NFKD.Bytes([]byte(plainForm(string(name)))))
	}
	for k, c := range name {
		switch {
		case text.IsCapital(c):
			out = append(out, c+'a'-'A')
		case c != '_' && !text.IsBlank(c) && (c != '-' || k+1 == len(name) || (name[k+1]|0x20)-'a' > 'z'-'a'):
			out = append(out, c)
		case len(out) > 0 && text.IsDigit(out[len(out)-1]) && k+1 < len(name) && text.IsDigit(name[k+1]):
			out = append(out, '_')
		}
	}
	return out
}
