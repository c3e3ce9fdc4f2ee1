package sensitivity

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"math"

	"lpscreen/internal/ipm"
	"lpscreen/internal/lp"
	"lpscreen/internal/simplex"
)

// FormatVersion is the version of what Marshal writes.
const FormatVersion = 1

// ErrNewerFormat tells that a later release stored the base.
var ErrNewerFormat = errors.New("the base was stored in a newer format")

var errDamaged = errors.New("the stored base is damaged")

// A base is stored in two pieces, so that its outline can be read alone. Each is the magic,
// the version and the CRC-32 of the rest (four bytes each, little-endian), then a struct in gob.
// Gob matches fields by name, so the names of these fields and of all below them are part of the format.
const (
	storedMagic  = "LPSB"
	storedHeader = 12
)

type storedOutline struct {
	Model         *lp.Model
	Solution      *Solution
	IterationWork float64
}

type storedStarts struct {
	Iterates ipm.Snapshot
	Basis    simplex.Basis // empty if the crossover was not made, or failed
}

type storedPiece interface{ storedOutline | storedStarts }

// Marshal encodes the outline (model, solution and partition) and the starts (iterates
// and basis). No candidate may be in progress meanwhile.
func (b *Base) Marshal() (outline, starts []byte, err error) {
	if outline, err = encode(storedOutline{b.Model, b.Solution, b.iterationWork}); err != nil {
		return nil, nil, err
	}
	starts, err = encode(storedStarts{b.iterates.Snapshot(), b.basis.value})
	return outline, starts, err
}

// UnmarshalOutline decodes the first piece of a stored base.
func UnmarshalOutline(data []byte) (*Outline, error) {
	stored, err := decode[storedOutline](data)
	if err != nil {
		return nil, err
	}
	return new(newOutline(stored.Model, stored.Solution, stored.IterationWork)), nil
}

// UnmarshalBase decodes a stored base without solving it again.
func UnmarshalBase(outline, starts []byte) (*Base, error) {
	o, err := UnmarshalOutline(outline)
	if err != nil {
		return nil, err
	}
	stored, err := decode[storedStarts](starts)
	if err != nil {
		return nil, err
	}
	form, path, err := stored.Iterates.Restore(context.Background(), o.Model)
	if err != nil {
		return nil, err
	}
	b := assemble(o.Model, o.Solution, form, path)
	if len(stored.Basis) > 0 {
		b.basis.set(stored.Basis)
	}
	return b, nil
}

func encode[T storedPiece](piece T) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, storedHeader))
	if err := gob.NewEncoder(buffer).Encode(piece); err != nil {
		return nil, fmt.Errorf("encoding the base: %w", err)
	}
	data := buffer.Bytes()
	copy(data, storedMagic)
	binary.LittleEndian.PutUint32(data[4:], FormatVersion)
	binary.LittleEndian.PutUint32(data[8:], crc32.ChecksumIEEE(data[storedHeader:]))
	return data, nil
}

func decode[T storedPiece](data []byte) (piece T, err error) {
	if len(data) < storedHeader || string(data[:4]) != storedMagic {
		return piece, errDamaged
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version > FormatVersion {
		return piece, fmt.Errorf("%w: %d, and this release reads up to %d", ErrNewerFormat, version, FormatVersion)
	}
	if binary.LittleEndian.Uint32(data[8:]) != crc32.ChecksumIEEE(data[storedHeader:]) {
		return piece, errDamaged
	}
	if err := gob.NewDecoder(bytes.NewReader(data[storedHeader:])).Decode(&piece); err != nil {
		return piece, fmt.Errorf("%w: %w", errDamaged, err)
	}
	return piece, nil
}

// Fingerprint is the SHA-256 of a model's content. The model's own name, its warnings
// and the order of the entries within a column do not count.
func Fingerprint(model *lp.Model) [32]byte {
	hash := sha256.New()
	w := bufio.NewWriter(hash)
	put := func(name string, numbers ...float64) {
		record := binary.AppendUvarint(w.AvailableBuffer(), uint64(len(name)))
		record = append(record, name...)
		for _, number := range numbers {
			record = binary.LittleEndian.AppendUint64(record, math.Float64bits(number+0))
		}
		_, _ = w.Write(record) // a hash takes everything
	}
	put("", model.Sense(), model.Offset, float64(model.Rows()), float64(model.Cols()))
	for j, name := range model.ColNames {
		put(name, model.Cost[j], model.ColLower[j], model.ColUpper[j])
	}
	byRow := model.A.Transpose()
	for i, name := range model.RowNames {
		columns, values := byRow.Column(i)
		put(name, model.RowLower[i], model.RowUpper[i], float64(model.RHSSide[i]), float64(len(columns)))
		for k, j := range columns {
			put("", float64(j), values[k])
		}
	}
	_ = w.Flush()
	return [32]byte(hash.Sum(nil))
}
