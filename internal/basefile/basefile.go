// Package basefile is the stored form of a solved base.
package basefile

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"

	"lpscreen/internal/sensitivity"
)

// Version is the version of what Encode writes.
const Version = 2

// ErrNewerFormat tells that a later release stored the base.
var ErrNewerFormat = errors.New("the base was stored in a newer format")

var errDamaged = errors.New("the stored base is damaged")

// A base is stored in two pieces, so that its outline can be read alone. Each is the magic,
// the version and the CRC-32 of the rest (four bytes each, little-endian), then records in gob.
const (
	storedMagic  = "LPSB"
	storedHeader = 12
)

// Encode returns the outline (model, solution and partition) and the starts (iterates
// and basis) of a base. No candidate may be in progress meanwhile.
func Encode(b *sensitivity.Base) (outline, starts []byte, err error) {
	outline, err = encode(0, func(e *gob.Encoder) error { return e.Encode(newOutlineRecord(&b.Outline)) })
	if err != nil {
		return nil, nil, err
	}
	parts := b.Starts()
	starts, err = encode(0, func(e *gob.Encoder) error { return writeStarts(e, &parts) })
	return outline, starts, err
}

// DecodeOutline decodes the first piece of a stored base.
func DecodeOutline(data []byte) (*sensitivity.Outline, error) {
	var record outlineRecord
	if err := decode(data, func(d *gob.Decoder) error { return d.Decode(&record) }); err != nil {
		return nil, err
	}
	return record.outline(versionOf(data)), nil
}

// Decode decodes a stored base without solving it again. One of format 1 is checked again, and polished.
func Decode(outline, starts []byte) (*sensitivity.Base, error) {
	o, err := DecodeOutline(outline)
	if err != nil {
		return nil, err
	}
	var parts sensitivity.Starts
	if err := decode(starts, func(d *gob.Decoder) error { return readStarts(d, &parts) }); err != nil {
		return nil, err
	}
	if versionOf(outline) == 1 {
		return sensitivity.Polish(context.Background(), o, &parts)
	}
	return sensitivity.Restore(context.Background(), o, &parts)
}

func versionOf(data []byte) uint32 { return binary.LittleEndian.Uint32(data[4:]) }

func encode(expectedBytes int64, write func(*gob.Encoder) error) ([]byte, error) {
	buffer := bytes.NewBuffer(make([]byte, storedHeader, storedHeader+expectedBytes))
	if err := write(gob.NewEncoder(buffer)); err != nil {
		return nil, fmt.Errorf("encoding the base: %w", err)
	}
	data := buffer.Bytes()
	copy(data, storedMagic)
	binary.LittleEndian.PutUint32(data[4:], Version)
	binary.LittleEndian.PutUint32(data[8:], crc32.ChecksumIEEE(data[storedHeader:]))
	return data, nil
}

func decode(data []byte, read func(*gob.Decoder) error) error {
	if len(data) < storedHeader || string(data[:4]) != storedMagic {
		return errDamaged
	}
	if version := versionOf(data); version > Version {
		return fmt.Errorf("%w: %d, and this release reads up to %d", ErrNewerFormat, version, Version)
	}
	if binary.LittleEndian.Uint32(data[8:]) != crc32.ChecksumIEEE(data[storedHeader:]) {
		return errDamaged
	}
	if err := read(gob.NewDecoder(bytes.NewReader(data[storedHeader:]))); err != nil {
		return fmt.Errorf("%w: %w", errDamaged, err)
	}
	return nil
}
