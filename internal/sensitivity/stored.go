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

// FormatVersion is the version of what MarshalBinary writes.
const FormatVersion = 1

// ErrNewerFormat tells that a later release stored the base.
var ErrNewerFormat = errors.New("the base was stored in a newer format")

var errDamaged = errors.New("the stored base is damaged")

// A stored base is the magic, the version and the CRC-32 of the rest (four bytes
// each, little-endian), then a storedBase in gob. Gob matches fields by name, so the
// names of these fields and of all fields below them are part of the format.
const (
	storedMagic  = "LPSB"
	storedHeader = 12
)

type storedBase struct {
	Model    *lp.Model
	Solution *Solution
	Iterates ipm.Snapshot
	Basis    simplex.Basis // empty if the crossover was not made, or failed
}

// MarshalBinary encodes the model, solution, partition, iterates and basis. No
// candidate may be in progress meanwhile.
func (b *Base) MarshalBinary() ([]byte, error) {
	stored := storedBase{Model: b.Model, Solution: b.Solution, Iterates: b.iterates.Snapshot(), Basis: b.basis.value}
	buffer := bytes.NewBuffer(make([]byte, storedHeader))
	if err := gob.NewEncoder(buffer).Encode(stored); err != nil {
		return nil, fmt.Errorf("encoding the base: %w", err)
	}
	data := buffer.Bytes()
	copy(data, storedMagic)
	binary.LittleEndian.PutUint32(data[4:], FormatVersion)
	binary.LittleEndian.PutUint32(data[8:], crc32.ChecksumIEEE(data[storedHeader:]))
	return data, nil
}

// UnmarshalBase decodes a stored base without solving it again.
func UnmarshalBase(data []byte) (*Base, error) {
	if len(data) < storedHeader || string(data[:4]) != storedMagic {
		return nil, errDamaged
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version > FormatVersion {
		return nil, fmt.Errorf("%w: %d, and this release reads up to %d", ErrNewerFormat, version, FormatVersion)
	}
	if binary.LittleEndian.Uint32(data[8:]) != crc32.ChecksumIEEE(data[storedHeader:]) {
		return nil, errDamaged
	}
	var stored storedBase
	if err := gob.NewDecoder(bytes.NewReader(data[storedHeader:])).Decode(&stored); err != nil {
		return nil, fmt.Errorf("%w: %w", errDamaged, err)
	}
	form, path, err := stored.Iterates.Restore(context.Background(), stored.Model)
	if err != nil {
		return nil, err
	}
	b := assemble(stored.Model, stored.Solution, form, path)
	if len(stored.Basis) > 0 {
		b.basis.set(stored.Basis)
	}
	return b, nil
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
