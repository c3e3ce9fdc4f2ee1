package store

import (
	"context"
	"strconv"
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

// storable returns a message that the database can hold. A character that its encoding
// lacks, as LATIN1 lacks the euro sign, becomes an escape such as \u20ac. It may ask the
// server, so call it outside a transaction.
func (s *Store) storable(ctx context.Context, message string) (string, error) {
	message = clean(message)
	if !strings.ContainsFunc(message, func(r rune) bool { return r > unicode.MaxASCII }) {
		return message, nil
	}
	if unicodeDatabase, err := s.canHold(ctx, unicode.MaxRune); unicodeDatabase || err != nil {
		return message, err
	}
	var text strings.Builder
	for _, r := range message {
		switch held, err := s.canHold(ctx, r); {
		case err != nil:
			return "", err
		case held:
			text.WriteRune(r)
		default:
			text.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		}
	}
	return text.String(), nil
}

// allStorable is storable for a list. It never returns nil, which would be stored as NULL.
func (s *Store) allStorable(ctx context.Context, messages []string) (stored []string, err error) {
	stored = make([]string, len(messages))
	for k, message := range messages {
		if stored[k], err = s.storable(ctx, message); err != nil {
			return nil, err
		}
	}
	return stored, nil
}

func (s *Store) canHold(ctx context.Context, r rune) (bool, error) {
	if held, known := s.holds.Load(r); known || r <= unicode.MaxASCII {
		return !known || held.(bool), nil
	}
	_, err := s.pool.Exec(ctx, `SELECT $1::text`, string(r))
	if err != nil && sqlState(err) != codeUntranslatable {
		return false, err
	}
	s.holds.Store(r, err == nil)
	return err == nil, nil
}

// clean replaces what a text column cannot hold.
func clean(text string) string {
	const replacement = string(utf8.RuneError)
	return strings.ReplaceAll(strings.ToValidUTF8(text, replacement), "\x00", replacement)
}
