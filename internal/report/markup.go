package report

import (
	"fmt"
	"html"
	"strconv"
	"strings"
)

// pattern is HTML with a %s for each value. Only a constant becomes one without a conversion.
type pattern string

// markup builds HTML in which every value is escaped, for element text or a quoted attribute.
//
// It stands in for html/template. That package calls methods by name, so the linker must keep every
// exported method of every library, which makes cmd/enqueue half as large again.
type markup struct{ out strings.Builder }

func (m *markup) put(p pattern, values ...string) {
	escaped := make([]any, len(values))
	for k, value := range values {
		escaped[k] = html.EscapeString(Printable(value))
	}
	fmt.Fprintf(&m.out, string(p), escaped...)
}

// putIf is put with one value, unless that is empty.
func (m *markup) putIf(p pattern, value string) {
	if value != "" {
		m.put(p, value)
	}
}

// position writes a coordinate or a percentage.
func position(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }
