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
// the version and the CRC-32 of the rest (four bytes each, little-endian), then structs in gob.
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

// storedStarts is followed by its waypoints, since gob holds copies of a whole value at a time.
type storedStarts struct {
	Iterates  ipm.Snapshot
	Waypoints int
	Basis     simplex.Basis // empty if the crossover was not made, or failed
}

// Marshal encodes the outline (model, solution and partition) and the starts (iterates
// and basis). No candidate may be in progress meanwhile.
func (b *Base) Marshal() (outline, starts []byte, err error) {
	outline, err = encode(0, func(e *gob.Encoder) error { return e.Encode(storedOutline{b.Model, b.Solution, b.iterationWork}) })
	if err != nil {
		return nil, nil, err
	}
	snapshot := b.iterates.Snapshot()
	waypoints := snapshot.Waypoints
	snapshot.Waypoints = nil
	starts, err = encode(b.iterates.Bytes()*3/2, func(e *gob.Encoder) error {
		err := e.Encode(storedStarts{snapshot, len(waypoints), b.basis.value})
		for k := 0; k < len(waypoints) && err == nil; k++ {
			err = e.Encode(waypoints[k])
		}
		return err
	})
	return outline, starts, err
}

// UnmarshalOutline decodes the first piece of a stored base.
func UnmarshalOutline(data []byte) (*Outline, error) {
	var stored storedOutline
	if err := decode(data, func(d *gob.Decoder) error { return d.Decode(&stored) }); err != nil {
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
	var stored storedStarts
	err = decode(starts, func(d *gob.Decoder) error {
		err := d.Decode(&stored)
		for k := 0; k < stored.Waypoints && err == nil; k++ {
			var waypoint ipm.StoredPoint
			err = d.Decode(&waypoint)
			stored.Iterates.Waypoints = append(stored.Iterates.Waypoints, waypoint)
		}
		return err
	})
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

func encode(expectedBytes int64, write func(*gob.Encoder) error) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, storedHeader, storedHeader+expectedBytes))
	if err := write(gob.NewEncoder(buffer)); err != nil {
		return nil, fmt.Errorf("encoding the base: %w", err)
	}
	data := buffer.Bytes()
	copy(data, storedMagic)
	binary.LittleEndian.PutUint32(data[4:], FormatVersion)
	binary.LittleEndian.PutUint32(data[8:], crc32.ChecksumIEEE(data[storedHeader:]))
	return data, nil
}

func decode(data []byte, read func(*gob.Decoder) error) error {
	if len(data) < storedHeader || string(data[:4]) != storedMagic {
		return errDamaged
	}
	if version := binary.LittleEndian.Uint32(data[4:]); version > FormatVersion {
		return fmt.Errorf("%w: %d, and this release reads up to %d", ErrNewerFormat, version, FormatVersion)
	}
	if binary.LittleEndian.Uint32(data[8:]) != crc32.ChecksumIEEE(data[storedHeader:]) {
		return errDamaged
	}
	if err := read(gob.NewDecoder(bytes.NewReader(data[storedHeader:]))); err != nil {
		return fmt.Errorf("%w: %w", errDamaged, err)
	}
	return nil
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
