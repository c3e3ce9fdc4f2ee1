package xlsx

import (
	"encoding/xml"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// readText reads to the end of the element that has just started. The text of a plain
// element is its own. That of any other is in its <t> elements, one for each run of
// formatting, apart from the phonetic guides <rPh> of East Asian text.
func readText(decoder *xml.Decoder, plain bool) (string, error) {
	var text strings.Builder
	for depth, inText := 1, plain; depth > 0; {
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == "rPh" {
				err = decoder.Skip()
			} else {
				depth, inText = depth+1, token.Name.Local == "t"
			}
		case xml.EndElement:
			depth, inText = depth-1, false
		case xml.CharData:
			if inText {
				text.Write(token)
			}
		}
		if err != nil {
			return "", err
		}
	}
	return unescape(text.String()), nil
}

const escapeLength = len("_x0000_")

// unescape restores the UTF-16 code units that are written as _xHHHH_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var units []uint16
	for text != "" {
		if unit, ok := escapedUnit(text); ok {
			units, text = append(units, unit), text[escapeLength:]
		} else {
			r, size := utf8.DecodeRuneInString(text)
			units, text = utf16.AppendRune(units, r), text[size:]
		}
	}
	return string(utf16.Decode(units))
}

func escapedUnit(text string) (unit uint16, ok bool) {
	if len(text) < escapeLength || text[:2] != "_x" || text[escapeLength-1] != '_' {
		return 0, false
	}
	value, err := strconv.ParseUint(text[2:escapeLength-1], 16, 16)
	return uint16(value), err == nil
}
