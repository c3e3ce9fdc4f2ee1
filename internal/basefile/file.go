package basefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"lpscreen/internal/sensitivity"
)

// A saved base is a header, followed by the two pieces that Encode returns:
//
//	magic      16 bytes
//	version     4        of this layout; each piece also has a version of its own
//	lengths     8 + 8    of the outline and of the starts
//	checksums   4 + 4    CRC-32 of the two pieces, and of the header up to here
//
// Numbers are little-endian. Like that of PNG, the magic is not text, and holds the line
// ends that a transfer in text mode would change.
const (
	fileMagic   = "\x89lpscreen\x00LP\r\n\x1a\n"
	fileVersion = 1

	// magicSlack is the number of bytes of the magic that may be wrong in a damaged file.
	magicSlack = 6
	// firstBuffer is the most memory that is taken for a piece before its bytes have arrived.
	firstBuffer = 64 << 20
)

type fileHeader struct {
	Magic             [len(fileMagic)]byte
	Version           uint32
	Outline, Starts   uint64
	Content, Checksum uint32
}

func (h *fileHeader) bytes() []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, h) // the size is fixed
	return data
}

func (h *fileHeader) checksum() uint32 {
	data := h.bytes()
	return crc32.ChecksumIEEE(data[:len(data)-crc32.Size])
}

// FileError tells that the content of a saved base cannot be used. Any other error
// of ReadFile is a failure to read.
type FileError struct{ cause error }

func (e *FileError) Error() string { return e.cause.Error() }
func (e *FileError) Unwrap() error { return e.cause }

func unusable(format string, arguments ...any) error {
	return &FileError{fmt.Errorf(format, arguments...)}
}

// WriteFile writes a saved base.
func WriteFile(w io.Writer, base *sensitivity.Base) error {
	outline, starts, err := Encode(base)
	if err != nil {
		return err
	}
	header := fileHeader{Version: fileVersion, Outline: uint64(len(outline)), Starts: uint64(len(starts))}
	copy(header.Magic[:], fileMagic)
	header.Content = crc32.Update(crc32.ChecksumIEEE(outline), crc32.IEEETable, starts)
	header.Checksum = header.checksum()
	for _, part := range [][]byte{header.bytes(), outline, starts} {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// IsFile reports whether a stream starts as a saved base does, even a damaged one. It consumes nothing.
func IsFile(r *bufio.Reader) bool {
	head, _ := r.Peek(len(fileMagic)) // the reader that follows meets the error again
	if len(head) < len(fileMagic) {
		return len(head) > 0 && string(head) == fileMagic[:len(head)]
	}
	wrong := 0
	for k, c := range head {
		if c != fileMagic[k] {
			wrong++
		}
	}
	// No model has this first byte, or a lone zero byte.
	return wrong <= magicSlack && (head[0] == fileMagic[0] || bytes.IndexByte(head, 0) >= 0)
}

// ReadFile reads what WriteFile wrote, to the end of the stream. It solves nothing.
func ReadFile(r io.Reader) (*sensitivity.Base, error) {
	var header fileHeader
	switch err := binary.Read(r, binary.LittleEndian, &header); {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, unusable("the saved base is cut short: it ends within its header")
	case err != nil:
		return nil, err
	case string(header.Magic[:]) != fileMagic || header.Checksum != header.checksum():
		return nil, unusable("the saved base is damaged: its header fails its checksum, as it would after a transfer in text mode")
	case header.Version > fileVersion:
		return nil, unusable("%w: %d, and this release reads up to %d", ErrNewerFormat, header.Version, fileVersion)
	}
	// One byte more is asked for, to see whether the file goes on.
	length := header.Outline + header.Starts
	body := bytes.NewBuffer(make([]byte, 0, min(length, firstBuffer)+bytes.MinRead))
	if _, err := body.ReadFrom(io.LimitReader(r, int64(length)+1)); err != nil && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	switch got, before := uint64(body.Len()), uint64(binary.Size(&header)); {
	case got < length || got < header.Outline:
		return nil, unusable("the saved base is cut short: it has %d of its %d bytes", before+got, before+length)
	case got > length:
		return nil, unusable("the saved base is damaged: it goes on past its %d bytes", before+length)
	case crc32.ChecksumIEEE(body.Bytes()) != header.Content:
		return nil, unusable("the saved base is damaged: its content fails its checksum")
	}
	base, err := Decode(body.Bytes()[:header.Outline], body.Bytes()[header.Outline:])
	if err != nil {
		return nil, &FileError{err}
	}
	return base, nil
}
