package lp

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// ChangeFormat is the version of what Change.Append writes. Stored candidates are
// in this format, so it may gain new kinds but must never lose or alter one.
//
//	change  = [3 list(rule)] [4 terms] body
//	rule    = target first count number number     (a Relative)
//	terms   = text number number number            (main, investment, fixed cost, weight)
//	body    = 0 column | 1 edits | 2 text          (plain, scenario, invalid)
//	edits   = list(text column) list(text number number entries)
//	          entries entries list(index number number) list(index index number)
//	column  = flags cost [lower] [upper] entries   (flag 1: lower, flag 2: upper)
//	entries = list(index number)
//
// The edits come in the order of the fields of Change. A list or text starts with
// its length. Lengths and indices are unsigned varints, and numbers are IEEE
// doubles, least significant byte first. Format 1 is the body alone.
const ChangeFormat = 2

const (
	kindPlain byte = iota
	kindScenario
	kindInvalid
	kindRelatives
	kindTerms
)

const (
	hasLower byte = 1 << iota
	hasUpper
)

// numberSize is also a floor on the size of an element of any list.
const numberSize = 8

var errDamagedChange = errors.New("the stored candidate is damaged")

// Append adds the encoded change to buf. The name of the change is left out.
func (c *Change) Append(buf []byte) []byte {
	if c.Invalid != "" {
		return appendText(append(buf, kindInvalid), c.Invalid)
	}
	if len(c.Relatives) > 0 {
		buf = appendCount(append(buf, kindRelatives), len(c.Relatives))
		for _, r := range c.Relatives {
			buf = appendCount(appendCount(append(buf, byte(r.Target)), int(r.First)), int(r.Count))
			buf = appendNumber(appendNumber(buf, r.Times), r.Plus)
		}
	}
	if c.Main != "" || c.Investment != 0 || c.FixedCost != 0 || c.Weight != 0 {
		buf = appendText(append(buf, kindTerms), c.Main)
		buf = appendNumber(appendNumber(appendNumber(buf, c.Investment), c.FixedCost), c.Weight)
	}
	return c.appendBody(buf)
}

// Absolute returns an encoded change without its Relatives, which only cases need.
// What format 1 could express then has the bytes that it had in format 1.
func Absolute(data []byte) []byte {
	d := decoder{data: data}
	if d.skip(kindRelatives) {
		d.relatives(nil)
	}
	return d.data
}

func (c *Change) appendBody(buf []byte) []byte {
	if column := c.Plain(); column != nil && column.Name == c.Name {
		return appendColumn(append(buf, kindPlain), column)
	}
	buf = appendCount(append(buf, kindScenario), len(c.Columns))
	for k := range c.Columns {
		buf = appendColumn(appendText(buf, c.Columns[k].Name), &c.Columns[k])
	}
	buf = appendCount(buf, len(c.Rows))
	for _, row := range c.Rows {
		buf = appendNumber(appendNumber(appendText(buf, row.Name), row.Lower), row.Upper)
		buf = appendEntries(buf, row.Entries)
	}
	buf = appendEntries(appendEntries(buf, c.Costs), c.RHS)
	buf = appendCount(buf, len(c.Bounds))
	for _, b := range c.Bounds {
		buf = appendNumber(appendNumber(appendCount(buf, int(b.Column)), b.Lower), b.Upper)
	}
	buf = appendCount(buf, len(c.Coefficients))
	for _, e := range c.Coefficients {
		buf = appendNumber(appendCount(appendCount(buf, int(e.Row)), int(e.Column)), e.Value)
	}
	return buf
}

func appendColumn(buf []byte, column *Column) []byte {
	flags := len(buf)
	buf = appendNumber(append(buf, 0), column.Cost)
	if column.Lower != 0 {
		buf[flags] |= hasLower
		buf = appendNumber(buf, column.Lower)
	}
	if !math.IsInf(column.Upper, 1) {
		buf[flags] |= hasUpper
		buf = appendNumber(buf, column.Upper)
	}
	return appendEntries(buf, column.Entries)
}

func appendEntries(buf []byte, entries []Entry) []byte {
	buf = appendCount(buf, len(entries))
	for _, e := range entries {
		buf = appendNumber(appendCount(buf, int(e.Index)), e.Value)
	}
	return buf
}

func appendCount(buf []byte, n int) []byte { return binary.AppendUvarint(buf, uint64(n)) }

func appendText(buf []byte, text string) []byte { return append(appendCount(buf, len(text)), text...) }

func appendNumber(buf []byte, x float64) []byte {
	return binary.LittleEndian.AppendUint64(buf, math.Float64bits(x))
}

// Decode replaces c with the change that Append encoded, reusing c's storage.
// It keeps no reference to data.
func (c *Change) Decode(name string, data []byte) error {
	c.Reset()
	c.Name = name
	d := decoder{data: data}
	if d.skip(kindRelatives) {
		c.Relatives = d.relatives(c.Relatives)
	}
	if d.skip(kindTerms) {
		c.Main, c.Investment, c.FixedCost, c.Weight = d.text(), d.number(), d.number(), d.number()
	}
	switch d.byte() {
	case kindPlain:
		c.Columns = withLength(c.Columns, 1)
		d.column(name, &c.Columns[0])
	case kindScenario:
		d.edits(c)
	case kindInvalid:
		c.Invalid = d.text()
		d.damaged = d.damaged || c.Invalid == ""
	default:
		d.fail()
	}
	if d.damaged || len(d.data) > 0 || !c.relativesFit() {
		return errDamagedChange
	}
	return nil
}

// withLength keeps the elements beyond the length of s, and so their storage.
func withLength[T Entry | Column | Row | Bounds | Coefficient | Relative](s []T, n int) []T {
	return slices.Grow(s[:0], n)[:n]
}

// decoder reads zeros once it has met damage, so that callers check only at the end.
type decoder struct {
	data    []byte
	damaged bool
}

func (d *decoder) fail() { d.data, d.damaged = nil, true }

// skip passes over the next byte if it is that kind.
func (d *decoder) skip(kind byte) bool {
	found := len(d.data) > 0 && d.data[0] == kind
	if found {
		d.data = d.data[1:]
	}
	return found
}

func (d *decoder) relatives(into []Relative) []Relative {
	into = withLength(into, d.length(numberSize))
	for k := range into {
		into[k] = Relative{Target(d.byte()), d.index(), d.index(), Rule{d.number(), d.number()}}
	}
	return into
}

func (d *decoder) edits(c *Change) {
	c.Columns = withLength(c.Columns, d.length(numberSize))
	for k := range c.Columns {
		d.column(d.text(), &c.Columns[k])
	}
	c.Rows = withLength(c.Rows, d.length(numberSize))
	for k := range c.Rows {
		c.Rows[k] = Row{d.text(), d.number(), d.number(), d.entries(c.Rows[k].Entries)}
	}
	c.Costs = d.entries(c.Costs)
	c.RHS = d.entries(c.RHS)
	c.Bounds = withLength(c.Bounds, d.length(numberSize))
	for k := range c.Bounds {
		c.Bounds[k] = Bounds{d.index(), d.number(), d.number()}
	}
	c.Coefficients = withLength(c.Coefficients, d.length(numberSize))
	for k := range c.Coefficients {
		c.Coefficients[k] = Coefficient{d.index(), d.index(), d.number()}
	}
}

func (d *decoder) column(name string, column *Column) {
	flags := d.byte()
	column.Name, column.Cost, column.Lower, column.Upper = name, d.number(), 0, math.Inf(1)
	if flags&hasLower != 0 {
		column.Lower = d.number()
	}
	if flags&hasUpper != 0 {
		column.Upper = d.number()
	}
	if flags > hasLower|hasUpper {
		d.fail()
	}
	column.Entries = d.entries(column.Entries)
}

func (d *decoder) entries(into []Entry) []Entry {
	into = withLength(into, d.length(numberSize))
	for k := range into {
		into[k] = Entry{d.index(), d.number()}
	}
	return into
}

func (d *decoder) byte() byte {
	if len(d.data) == 0 {
		d.fail()
		return 0
	}
	b := d.data[0]
	d.data = d.data[1:]
	return b
}

func (d *decoder) index() int32 {
	n, size := binary.Uvarint(d.data)
	if size <= 0 || n > math.MaxInt32 {
		d.fail()
		return 0
	}
	d.data = d.data[size:]
	return int32(n)
}

// length refuses a length that the remaining bytes cannot fill, before anything is allocated for it.
func (d *decoder) length(elementSize int) int {
	n := int(d.index())
	if n > len(d.data)/elementSize {
		d.fail()
		return 0
	}
	return n
}

func (d *decoder) text() string {
	n := d.length(1)
	text := string(d.data[:n])
	d.data = d.data[n:]
	return text
}

func (d *decoder) number() float64 {
	if len(d.data) < numberSize {
		d.fail()
		return 0
	}
	x := math.Float64frombits(binary.LittleEndian.Uint64(d.data))
	d.data = d.data[numberSize:]
	if math.IsNaN(x) {
		d.fail()
	}
	return x
}
