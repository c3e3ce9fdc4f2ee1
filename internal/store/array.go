package store

import (
	"encoding/binary"
	"math"

	"github.com/jackc/pgx/v5/pgtype"

	"lpscreen/internal/sensitivity"
)

// array is a one-dimensional array in the binary format of Postgres. The general
// encoder of pgx allocates for each element, which costs more than pricing a candidate.
type array []byte

// newArray writes the header: dimensions, a flag for NULLs that the server works out
// again, the type of the elements, their number, and the lower bound.
func newArray(element uint32, length int) array {
	const header, usual = 20, 12
	a := make(array, 0, header+usual*length)
	for _, word := range [...]uint32{1, 1, element, uint32(length), 1} {
		a = a.word(word)
	}
	return a
}

func (a array) word(w uint32) array { return binary.BigEndian.AppendUint32(a, w) }

func (a array) null() array { return a.word(math.MaxUint32) }

// column is one field of a list of results, as an array.
type column func(results []sensitivity.Result) []byte

func optionalColumn[T float64 | int | bool](element uint32, put func(array, T) array, field func(*sensitivity.Result) sensitivity.Optional[T]) column {
	return func(results []sensitivity.Result) []byte {
		a := newArray(element, len(results))
		for k := range results {
			if value := field(&results[k]); value.Valid {
				a = put(a, value.Value)
			} else {
				a = a.null()
			}
		}
		return a
	}
}

func floatColumn(field func(*sensitivity.Result) sensitivity.Optional[float64]) column {
	return optionalColumn(pgtype.Float8OID, func(a array, x float64) array {
		return binary.BigEndian.AppendUint64(a.word(8), math.Float64bits(x))
	}, field)
}

func intColumn(field func(*sensitivity.Result) sensitivity.Optional[int]) column {
	return optionalColumn(pgtype.Int4OID, func(a array, n int) array { return a.word(4).word(uint32(n)) }, field)
}

func boolColumn(field func(*sensitivity.Result) sensitivity.Optional[bool]) column {
	return optionalColumn(pgtype.BoolOID, func(a array, b bool) array {
		if b {
			return append(a.word(1), 1)
		}
		return append(a.word(1), 0)
	}, field)
}

// textColumn stores the empty text as NULL.
func textColumn(field func(*sensitivity.Result) string) column {
	return func(results []sensitivity.Result) []byte {
		a := newArray(pgtype.TextOID, len(results))
		for k := range results {
			if text := field(&results[k]); text != "" {
				a = append(a.word(uint32(len(text))), text...)
			} else {
				a = a.null()
			}
		}
		return a
	}
}
