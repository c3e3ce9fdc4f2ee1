package candidates

import (
	"encoding/binary"
	"math"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// editKind says what an edit is about. A lower bound is applied just before its upper bound.
type editKind uint8

const (
	markWhole     editKind = iota // a line that holds all of its candidate
	markLine                      // a line that only names its candidate
	markFault                     // a fault in a line
	declareColumn                 // an added column
	declareRow                    // an added row
	declareMain                   // the main column

	setInvestment
	setFixedCost
	setWeight

	setCost
	setLower
	setUpper
	setRowLower
	setRowUpper
	setRHS
	setCoefficient
)

// ref points to a row or a column: by its index in the base, or in one of the two ways below.
type ref struct {
	index int32
	name  string
}

const (
	ownColumn = -1 // the column that has the candidate's name
	byName    = -2 // not in the base: a pattern, or what the candidate adds on any of its lines
)

// edit is one fact about a candidate. All layouts are reduced to these.
type edit struct {
	kind        editKind
	doubt       doubt // about the decimal mark of the value
	operation   operation
	line        int
	row, column ref
	value       float64
	cause       string // of a fault
}

const (
	kindBits  = 4
	doubtBits = 2
	valueSize = 8
)

func (e *edit) append(buf []byte) []byte {
	buf = binary.AppendUvarint(append(buf, byte(e.kind)|byte(e.doubt)<<kindBits|byte(e.operation)<<(kindBits+doubtBits)), uint64(e.line))
	if e.kind == markFault {
		return appendText(buf, e.cause)
	}
	buf = e.column.append(e.row.append(buf))
	return binary.LittleEndian.AppendUint64(buf, math.Float64bits(e.value))
}

func (r *ref) append(buf []byte) []byte {
	buf = binary.AppendUvarint(buf, uint64(r.index-byName))
	if r.index == byName {
		buf = appendText(buf, r.name)
	}
	return buf
}

// decode reads what append wrote in this process, and returns the bytes after it.
func (e *edit) decode(data []byte) []byte {
	e.kind, e.doubt = editKind(data[0]&(1<<kindBits-1)), doubt(data[0]>>kindBits&(1<<doubtBits-1))
	e.operation = operation(data[0] >> (kindBits + doubtBits))
	line, size := binary.Uvarint(data[1:])
	if e.line, data = int(line), data[1+size:]; e.kind == markFault {
		e.cause, data = cutText(data)
		return data
	}
	data = e.column.decode(e.row.decode(data))
	e.value = math.Float64frombits(binary.LittleEndian.Uint64(data))
	return data[valueSize:]
}

func (r *ref) decode(data []byte) []byte {
	index, size := binary.Uvarint(data)
	*r, data = ref{index: int32(index) + byName}, data[size:]
	if r.index == byName {
		r.name, data = cutText(data)
	}
	return data
}

func refTo(b *names.Index, name []byte) ref {
	if k, ok := b.Find(name); ok {
		return ref{index: k}
	}
	return ref{byName, string(names.Composed(name))}
}

func tooManyEdits(line int) error {
	return text.Refuse(line, "one candidate has more values than the limit of %d", maxEdits)
}

func appendText(buf []byte, s string) []byte {
	return append(binary.AppendUvarint(buf, uint64(len(s))), s...)
}

func cutText(data []byte) (s string, rest []byte) {
	length, size := binary.Uvarint(data)
	return string(data[size : size+int(length)]), data[size+int(length):]
}
