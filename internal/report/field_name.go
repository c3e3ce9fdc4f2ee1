package report

import (
	"slices"
	"strings"
)

// IsFieldName reports whether a column of the results has this name, or could have it beside a watched value.
func IsFieldName(name string) bool {
	return slices.Contains(fieldNames[:], name) || name == "case" || strings.HasPrefix(name, "base:") || strings.HasPrefix(name, "change:")
}
