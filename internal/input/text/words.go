package text

import (
	"bytes"
	"encoding/binary"
	"unicode"
)

// IsBlank holds for the space and all control characters, such as a tab or a final Ctrl-Z.
func IsBlank(c byte) bool { return c <= ' ' }

// TrimBlanks removes the blanks at both ends.
func TrimBlanks(text []byte) []byte {
	text = SkipBlanks(text)
	for len(text) > 0 && IsBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// SkipBlanks removes the blanks at the start.
func SkipBlanks(text []byte) []byte {
	for len(text) > 0 && IsBlank(text[0]) {
		text = text[1:]
	}
	return text
}

// CutWord splits off the first run of characters that are not blank.
func CutWord(text []byte) (word, rest []byte) {
	text = SkipBlanks(text)
	end := 0
	for end < len(text) && !IsBlank(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

// Keyword holds a short word in lower case, so that a switch can match it without allocating.
type Keyword [24]byte

// Fold returns nothing for a word that is too long to be a keyword.
func (k *Keyword) Fold(word []byte) []byte {
	if len(word) > len(k) {
		return nil
	}
	for i, c := range word {
		if IsCapital(c) {
			c += 'a' - 'A'
		}
		k[i] = c
	}
	return k[:len(word)]
}

// IsWord reports whether text is the given lower-case word, in any case.
func IsWord(text []byte, word string) bool {
	var k Keyword
	return len(text) == len(word) && string(k.Fold(text)) == word
}

// IsASCII reports whether all bytes are below 128.
func IsASCII(text []byte) bool {
	var all uint64
	for ; len(text) >= 8; text = text[8:] {
		all |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		all |= uint64(c)
	}
	return all&0x8080808080808080 == 0
}

// TrimCell removes all that is invisible from both ends of a cell.
func TrimCell(cell []byte) []byte {
	if len(cell) > 0 && IsVisible(cell[0]) && IsVisible(cell[len(cell)-1]) {
		return cell
	}
	return bytes.TrimFunc(TrimBlanks(cell), func(c rune) bool {
		return c <= ' ' || unicode.IsSpace(c) || c == '\ufeff' || c == '\u200b'
	})
}

// IsVisible holds for the ASCII characters above the space.
func IsVisible(c byte) bool { return int8(c) > ' ' }

// IsCapital holds for A to Z.
func IsCapital(c byte) bool { return c >= 'A' && c <= 'Z' }
