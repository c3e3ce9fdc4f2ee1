package report

import (
	"fmt"
	"unicode/utf8"
)

// appendObject appends a JSON object. The names need no escaping.
func appendObject(line []byte, names []string, cells []cell) []byte {
	separator := byte('{')
	for k, c := range cells {
		line = append(append(append(line, separator, '"'), names[k]...), '"', ':')
		line, separator = appendValue(line, c), ','
	}
	return append(line, '}')
}

func appendValue(line []byte, c cell) []byte {
	switch c.kind {
	case kindNumber:
		return appendExact(line, c.number)
	case kindTruth:
		return append(line, c.text...)
	case kindText, kindInfinite:
		return appendJSONText(line, c.text)
	default:
		return append(line, "null"...)
	}
}

// reopen takes the brace off the JSON object that the line ends with, and starts a further member.
func reopen(line []byte, name string) []byte {
	return append(append(append(line[:len(line)-1], ',', '"'), name...), '"', ':')
}

// appendMember adds a member to the JSON object that the line ends with.
func appendMember(line []byte, name string, value cell) []byte {
	return append(appendValue(reopen(line, name), value), '}')
}

// appendTexts adds an array of strings to the JSON object that the line ends with.
func appendTexts(line []byte, name string, texts []string) []byte {
	return appendArray(line, name, len(texts), func(line []byte, k int) []byte { return appendJSONText(line, texts[k]) })
}

// appendArray adds an array to the JSON object that the line ends with.
func appendArray(line []byte, name string, length int, appendElement func([]byte, int) []byte) []byte {
	line = append(reopen(line, name), '[')
	for k := range length {
		if k > 0 {
			line = append(line, ',')
		}
		line = appendElement(line, k)
	}
	return append(line, ']', '}')
}

// appendJSONText escapes more than JSON needs, so that the line is safe on a terminal.
func appendJSONText(line []byte, text string) []byte {
	line = append(line, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			line = append(line, '\\', byte(r))
		case steers(r):
			line = fmt.Appendf(line, `\u%04x`, r)
		default:
			line = utf8.AppendRune(line, r)
		}
	}
	return append(line, '"')
}
