package store

import (
	"encoding/binary"
	"math"

	"github.com/jackc/pgx/v5/pgtype"

	"lpscreen/internal/sensitivity"
)

// array is a one-dimensional array in the binary format of Postgres. The general
// encoder of pgx allocates for each element, which costs more than pricing a candidate, and
// about 6% of all the CPU time of a large batch; see BenchmarkArray.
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

func (a array) integer(n int) array { return a.word(4).word(uint32(n)) }

func (a array) float(x float64) array {
	return binary.BigEndian.AppendUint64(a.word(8), math.Float64bits(x))
}

// column is one field of a list of results, as an array. If the field is empty in all of
// them it is nil: unnest pads with NULLs, and the server is spared reading them.
type column func(results []sensitivity.Result) []byte

func optionalColumn[T any](element uint32, put func(array, T) array, field func(*result) (T, bool)) column {
	return func(results []sensitivity.Result) []byte {
		var a array
		for k := range results {
			value, valid := field(&results[k])
			if valid && a == nil {
				a = newArray(element, len(results))
				for range k {
					a = a.null()
				}
			}
			if valid {
				a = put(a, value)
			} else if a != nil {
				a = a.null()
			}
		}
		return a
	}
}

func unpack[T float64 | int | bool](field func(*result) sensitivity.Optional[T]) func(*result) (T, bool) {
	return func(r *result) (T, bool) {
		optional := field(r)
		return optional.Value, optional.Valid
	}
}

func floatColumn(field func(*result) optFloat) column {
	return optionalColumn(pgtype.Float8OID, array.float, unpack(field))
}

func intColumn(field func(*result) optInt) column {
	return optionalColumn(pgtype.Int4OID, array.integer, unpack(field))
}

func boolColumn(field func(*result) sensitivity.Optional[bool]) column {
	return optionalColumn(pgtype.BoolOID, func(a array, b bool) array {
		if b {
			return append(a.word(1), 1)
		}
		return append(a.word(1), 0)
	}, unpack(field))
}

// textColumn stores the empty text as NULL.
func textColumn(field func(*result) string) column {
	return optionalColumn(pgtype.TextOID, func(a array, text string) array {
		return append(a.word(uint32(len(text))), text...)
	}, func(r *result) (string, bool) {
		text := field(r)
		return text, text != ""
	})
}

// watchedArrays returns the watched values of all results in one array, and for each result
// where its own start and end. All three are nil if there are none.
func watchedArrays(results []sensitivity.Result) [3][]byte {
	total := 0
	for k := range results {
		total += len(results[k].Watched)
	}
	if total == 0 {
		return [3][]byte{}
	}
	values, starts, ends := newArray(pgtype.Float8OID, total), newArray(pgtype.Int4OID, len(results)), newArray(pgtype.Int4OID, len(results))
	written := 0
	for k := range results {
		readings := results[k].Watched
		if len(readings) == 0 {
			starts, ends = starts.null(), ends.null()
			continue
		}
		for _, reading := range readings {
			values = values.float(reading.Value)
		}
		starts, ends = starts.integer(written+1), ends.integer(written+len(readings))
		written += len(readings)
	}
	return [3][]byte{values, starts, ends}
}
