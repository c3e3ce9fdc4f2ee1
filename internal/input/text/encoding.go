package text

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// NewLineReader decodes a text by its byte-order mark, or else by the stated
// encoding, which may be nil. Failing both, bytes that are not UTF-8 go to legacy.
func NewLineReader(r *bufio.Reader, stated encoding.Encoding, legacy *Legacy) *LineReader {
	var text io.Reader = r
	switch head := string(Peek(r, 4)); {
	case strings.HasPrefix(head, "\xef\xbb\xbf"):
		_, _ = r.Discard(3) // the bytes are buffered
		stated = nil
	case head == "\xff\xfe\x00\x00" || head == "\x00\x00\xfe\xff":
		stated = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case strings.HasPrefix(head, "\xff\xfe") || strings.HasPrefix(head, "\xfe\xff"),
		len(head) == 4 && head[0] != 0 && head[1] == 0 && head[3] == 0:
		stated = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(head) == 4 && head[0] == 0 && head[1] != 0 && head[2] == 0:
		stated = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	if stated != nil {
		text = stated.NewDecoder().Reader(r)
	}
	return &LineReader{r: text, legacy: legacy}
}

// EncodingNamed knows the labels of the WHATWG Encoding Standard, and Windows' page numbers.
func EncodingNamed(name string) (encoding.Encoding, bool) {
	name = strings.ToLower(name)
	switch strings.TrimPrefix(strings.TrimPrefix(name, "cp"), "windows-") {
	case "437":
		return charmap.CodePage437, true
	case "850":
		return charmap.CodePage850, true
	case "852":
		return charmap.CodePage852, true
	case "874":
		return charmap.Windows874, true
	case "932":
		name = "shift_jis"
	case "936":
		name = "gbk"
	case "949":
		name = "euc-kr"
	case "950":
		name = "big5"
	}
	page, err := htmlindex.Get(name)
	return page, err == nil && page != encoding.Replacement
}

// Legacy decodes lines that are not UTF-8, in a file that does not say what they are.
type Legacy struct {
	Found *Findings
	// Known tells the names of the model, by which a file of candidates gives its code page away.
	// It is nil when the file is the model itself.
	Known func(name []byte) bool

	Settled bool
	page    *encoding.Decoder // nil for Windows-1252, which may be mixed with UTF-8
	decoded []byte
}

// decode converts a line. The text that follows it helps to choose the code page.
func (t *Legacy) decode(line, following []byte, number int) ([]byte, error) {
	if !t.Settled {
		t.Settled = true
		if err := t.settle(line, following, number); err != nil {
			return nil, err
		}
	}
	switch {
	case t.page == nil:
		t.decoded = AppendWestern(t.decoded[:0], line)
		return t.decoded, nil
	case IsASCII(line):
		return line, nil
	default:
		return t.page.Bytes(line)
	}
}

func (t *Legacy) settle(line, following []byte, number int) error {
	if t.Known == nil {
		return nil
	}
	sample := bytes.Join([][]byte{line[:min(len(line), lineBufferBytes)], following[:min(len(following), lineBufferBytes)]}, []byte{'\n'})
	cells := bytes.FieldsFunc(sample, func(c rune) bool { return strings.ContainsRune(",;\t\"\n", c) })
	const western = "windows-1252"
	best, most := "", 0
	for _, name := range []string{
		western, "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1255", "windows-1256",
		"windows-1257", "windows-1258", "cp874", "cp932", "cp936", "cp949", "cp950", "cp850", "macintosh",
	} {
		if n := t.matches(name, cells); n > most {
			best, most = name, n
		}
	}
	switch {
	case most == 0 && !looksWestern(sample):
		return Refuse(number, "the text is not UTF-8, and its code page cannot be told: "+
			"name it with --encoding (such as windows-1251, shift_jis, gbk or euc-kr), or save the file as UTF-8")
	case most == 0:
		t.Found.Warn("line %d is not UTF-8, and such text was read as Windows-1252; if names look wrong, give --encoding", number)
	case best != western:
		page, _ := EncodingNamed(best)
		t.page = page.NewDecoder()
	}
	return nil
}

// matches counts the cells that a code page turns into names of the model.
func (t *Legacy) matches(pageName string, cells [][]byte) (n int) {
	page, _ := EncodingNamed(pageName)
	decoder := page.NewDecoder()
	for _, cell := range cells {
		if !IsASCII(cell) {
			if name, err := decoder.Bytes(cell); err == nil && t.Known(TrimCell(name)) {
				n++
			}
		}
	}
	return n
}

// looksWestern holds when the bytes beyond ASCII come mostly alone or in pairs, as
// accented letters do. In other scripts they make up whole words.
func looksWestern(text []byte) bool {
	const word = 3
	few, many, run := 0, 0, 0
	for _, c := range append(text, ' ') {
		switch {
		case c >= utf8.RuneSelf:
			run++
			continue
		case run >= word:
			many += run
		default:
			few += run
		}
		run = 0
	}
	return few >= many
}

// AppendWestern keeps what is UTF-8, and reads every other byte as Windows-1252.
func AppendWestern(out, text []byte) []byte {
	for len(text) > 0 {
		c, size := utf8.DecodeRune(text)
		if c == utf8.RuneError && size == 1 {
			if c = charmap.Windows1252.DecodeByte(text[0]); c == utf8.RuneError {
				c = rune(text[0]) // the five unassigned bytes must stay distinct
			}
		}
		out, text = utf8.AppendRune(out, c), text[size:]
	}
	return out
}
