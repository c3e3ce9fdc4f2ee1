package store

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxNameBytes = 200

// CheckName refuses what cannot be the name of a base, batch or schedule.
func CheckName(kind, name string) error {
	switch {
	case strings.TrimSpace(name) == "":
		return Refuse("the name of a %s cannot be empty", kind)
	case len(name) > maxNameBytes:
		return Refuse("the name of a %s can have at most %d bytes", kind, maxNameBytes)
	case !utf8.ValidString(name) || strings.ContainsFunc(name, unicode.IsControl):
		return Refuse("the name of a %s must be UTF-8 without control characters: %q", kind, name)
	default:
		return nil
	}
}

// clean replaces what a text column cannot hold.
func clean(text string) string {
	const replacement = string(utf8.RuneError)
	return strings.ReplaceAll(strings.ToValidUTF8(text, replacement), "\x00", replacement)
}
