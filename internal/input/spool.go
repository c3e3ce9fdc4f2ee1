package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
)

const (
	spoolMemoryBytes = 4 << 20 // a larger spool moves to a temporary file
	spoolWriteBytes  = 256 << 10
	spoolReadBytes   = 32 << 10
)

// spool holds a sequence of records, each a key and its data. The zero value is ready.
type spool struct {
	buf      []byte // what is not yet in the file
	file     *os.File
	written  int64
	leftover string // the file's name, where an open file cannot be removed
}

func (s *spool) size() int64 { return s.written + int64(len(s.buf)) }

// expect makes room in one step for records with that many bytes in all.
func (s *spool) expect(records, size int) {
	const usualLengths = 3
	if s.file == nil {
		s.buf = roomFor(s.buf, min(records*usualLengths+size+2*binary.MaxVarintLen32, spoolMemoryBytes))
	}
}

func (s *spool) put(key, data []byte) error {
	s.buf = roomFor(s.buf, len(key)+len(data)+2*binary.MaxVarintLen32)
	s.buf = binary.AppendUvarint(binary.AppendUvarint(s.buf, uint64(len(key))), uint64(len(data)))
	s.buf = append(append(s.buf, key...), data...)
	if len(s.buf) < spoolWriteBytes || s.file == nil && len(s.buf) < spoolMemoryBytes-spoolReadBytes {
		return nil
	}
	if s.file == nil {
		file, err := os.CreateTemp("", "lpscreen-")
		if err != nil {
			return spoolFailure(err)
		}
		// Without a name, the file goes away even if the process is killed.
		if s.file = file; os.Remove(file.Name()) != nil {
			s.leftover = file.Name()
		}
	}
	return s.flush()
}

func (s *spool) flush() error {
	n, err := s.file.Write(s.buf)
	s.written, s.buf = s.written+int64(n), s.buf[:0]
	return spoolFailure(err)
}

// seal ends the writing.
func (s *spool) seal() error {
	if s.file == nil {
		return nil
	}
	err := s.flush()
	s.buf = nil
	return err
}

func (s *spool) close() error {
	var err error
	if s.file != nil {
		err = s.file.Close()
	}
	if s.leftover != "" {
		err = errors.Join(err, os.Remove(s.leftover))
	}
	*s = spool{}
	return err
}

func spoolFailure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("keeping the candidates in a temporary file (TMPDIR says where): %w", err)
}

// spoolCursor reads records of a sealed spool. Cursors are independent of each other.
type spoolCursor struct {
	r         *bufio.Reader
	key, data []byte // valid until the next step
}

func (s *spool) cursor(from, to int64) *spoolCursor {
	var whole io.ReaderAt = bytes.NewReader(s.buf)
	if s.file != nil {
		whole = s.file
	}
	return &spoolCursor{r: bufio.NewReaderSize(io.NewSectionReader(whole, from, to-from), int(min(to-from, spoolReadBytes)))}
}

// next moves to the next record, and reports whether there is one.
func (c *spoolCursor) next() (bool, error) {
	keySize, err := binary.ReadUvarint(c.r)
	if errors.Is(err, io.EOF) {
		return false, nil
	}
	var dataSize uint64
	if err == nil {
		dataSize, err = binary.ReadUvarint(c.r)
	}
	if err != nil {
		return false, spoolFailure(err)
	}
	size := int(keySize + dataSize)
	record := roomFor(c.key[:0], size)[:size]
	_, err = io.ReadFull(c.r, record)
	c.key, c.data = record[:keySize], record[keySize:]
	return err == nil, spoolFailure(err)
}
