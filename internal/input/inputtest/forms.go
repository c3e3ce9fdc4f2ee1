package inputtest

import (
	"bytes"
	"compress/gzip"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Gzipped compresses a text.
func Gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text)) // into memory
	_ = w.Close()
	return packed.String()
}

// SavedForm turns a clean text into one as some program saves it.
type SavedForm func(text string) string

// Replacing replaces pairs of old and new strings.
func Replacing(pairs ...string) SavedForm { return strings.NewReplacer(pairs...).Replace }

func encodedAs(e encoding.Encoding) SavedForm {
	return func(text string) string {
		text, _ = e.NewEncoder().String(text) // the example fits every encoding
		return text
	}
}

// TextForms are the ways in which any text may be saved.
func TextForms() map[string]SavedForm {
	return map[string]SavedForm{
		"as it is":          Replacing(),
		"BOM":               encodedAs(unicode.UTF8BOM),
		"UTF-16":            encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 big-endian": encodedAs(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16 unmarked":   encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":            encodedAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":      encodedAs(charmap.Windows1252),
		"CRLF":              Replacing("\n", "\r\n"),
		"CR":                Replacing("\n", "\r"),
		"blank lines":       Replacing("\n", " \n\n \t\n"),
		"no final line end": strings.TrimSpace,
		"Ctrl-Z":            func(text string) string { return text + "\x1a" },
		"gzip":              Gzipped,
	}
}

// Accented gives a row and two candidates of the example names that tell encodings apart.
func Accented(text string) string {
	return Replacing("BUTTER", "CRÈME", "danish", "wienerbrød", "small_fridge", "Kühlschrank")(text)
}
