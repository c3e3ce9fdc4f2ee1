package extsort

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"

	"lpscreen/internal/input/grow"
)

const (
	spoolMemoryBytes = 4 << 20 // a larger spool moves to a temporary file
	spoolWriteBytes  = 256 << 10
	spoolReadBytes   = 32 << 10
)

// Spool holds a sequence of records, each a key and its data. The zero value is ready.
type Spool struct {
	buf      []byte // what is not yet in the file
	file     *os.File
	written  int64
	leftover string // the file's name, where an open file cannot be removed
}

// Size returns the position at which the next record will start.
func (s *Spool) Size() int64 { return s.written + int64(len(s.buf)) }

// expect makes room in one step for records with that many bytes in all.
func (s *Spool) expect(records, size int) {
	const usualLengths = 3
	if s.file == nil {
		s.buf = grow.Room(s.buf, min(records*usualLengths+size+2*binary.MaxVarintLen32, spoolMemoryBytes))
	}
}

// Put appends a record.
func (s *Spool) Put(key, data []byte) error {
	s.buf = grow.Room(s.buf, len(key)+len(data)+2*binary.MaxVarintLen32)
	s.buf = binary.AppendUvarint(binary.AppendUvarint(s.buf, uint64(len(key))), uint64(len(data)))
	s.buf = append(append(s.buf, key...), data...)
	if len(s.buf) < spoolWriteBytes || s.file == nil && len(s.buf) < spoolMemoryBytes-spoolReadBytes {
		return nil
	}
	if s.file == nil {
		file, err := os.CreateTemp("", "lpscreen-")
		if err != nil {
			return Failure(err)
		}
		// Without a name, the file goes away even if the process is killed.
		if s.file = file; os.Remove(file.Name()) != nil {
			s.leftover = file.Name()
		}
	}
	return s.flush()
}

func (s *Spool) flush() error {
	n, err := s.file.Write(s.buf)
	s.written, s.buf = s.written+int64(n), s.buf[:0]
	return Failure(err)
}

// Seal ends the writing.
func (s *Spool) Seal() error {
	if s.file == nil {
		return nil
	}
	err := s.flush()
	s.buf = nil
	return err
}

// Close frees the temporary file, if there is one.
func (s *Spool) Close() error {
	var err error
	if s.file != nil {
		err = s.file.Close()
	}
	if s.leftover != "" {
		err = errors.Join(err, os.Remove(s.leftover))
	}
	*s = Spool{}
	return err
}

// Failure explains an error of a temporary file. It is nil for nil.
func Failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("keeping the candidates in a temporary file (TMPDIR says where): %w", err)
}

// Cursor reads records of a sealed spool. Cursors are independent of each other.
type Cursor struct {
	r         *bufio.Reader
	Key, Data []byte // valid until the next step
}

// Cursor reads the records between two positions that Size has given.
func (s *Spool) Cursor(from, to int64) *Cursor {
	var whole io.ReaderAt = bytes.NewReader(s.buf)
	if s.file != nil {
		whole = s.file
	}
	return &Cursor{r: bufio.NewReaderSize(io.NewSectionReader(whole, from, to-from), int(min(to-from, spoolReadBytes)))}
}

// Next moves to the next record, and reports whether there is one.
func (c *Cursor) Next() (bool, error) {
	keySize, err := binary.ReadUvarint(c.r)
	if errors.Is(err, io.EOF) {
		return false, nil
	}
	var dataSize uint64
	if err == nil {
		dataSize, err = binary.ReadUvarint(c.r)
	}
	if err != nil {
		return false, Failure(err)
	}
	size := int(keySize + dataSize)
	record := grow.Room(c.Key[:0], size)[:size]
	_, err = io.ReadFull(c.r, record)
	c.Key, c.Data = record[:keySize], record[keySize:]
	return err == nil, Failure(err)
}
