package input

import (
	"encoding/binary"
	"math"
)

// editKind says what an edit is about. A lower bound is applied just before its upper bound.
type editKind uint8

const (
	markWhole     editKind = iota // a line that holds all of its candidate
	markFault                     // a fault, with its cause as the column's name
	declareColumn                 // an added column
	declareRow                    // an added row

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
	byName    = -2 // not in the base, though the candidate may add it on any of its lines
)

// edit is one fact about a candidate. All layouts are reduced to these.
type edit struct {
	kind        editKind
	doubt       doubt // about the decimal mark of the value
	line        int
	row, column ref
	value       float64
}

const (
	kindBits  = 4
	valueSize = 8
)

func (e *edit) append(buf []byte) []byte {
	buf = binary.AppendUvarint(append(buf, byte(e.kind)|byte(e.doubt)<<kindBits), uint64(e.line))
	buf = e.column.append(e.row.append(buf))
	return binary.LittleEndian.AppendUint64(buf, math.Float64bits(e.value))
}

func (r *ref) append(buf []byte) []byte {
	buf = binary.AppendUvarint(buf, uint64(r.index-byName))
	if r.index == byName {
		buf = append(binary.AppendUvarint(buf, uint64(len(r.name))), r.name...)
	}
	return buf
}

// decode reads what append wrote in this process, and returns the bytes after it.
func (e *edit) decode(data []byte) []byte {
	e.kind, e.doubt = editKind(data[0]&(1<<kindBits-1)), doubt(data[0]>>kindBits)
	line, size := binary.Uvarint(data[1:])
	data = e.column.decode(e.row.decode(data[1+size:]))
	e.line, e.value = int(line), math.Float64frombits(binary.LittleEndian.Uint64(data))
	return data[valueSize:]
}

func (r *ref) decode(data []byte) []byte {
	index, size := binary.Uvarint(data)
	*r, data = ref{index: int32(index) + byName}, data[size:]
	if r.index == byName {
		length, size := binary.Uvarint(data)
		r.name, data = string(data[size:size+int(length)]), data[size+int(length):]
	}
	return data
}
