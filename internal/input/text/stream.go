package text

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"

	"github.com/klauspost/compress/gzip"
)

// Open returns the content of a file, decompressed and held to MaxFileBytes.
func Open(ctx context.Context, r io.Reader) (*bufio.Reader, error) {
	var size int64
	if file, ok := r.(fs.File); ok {
		switch info, err := file.Stat(); {
		case err != nil: // reading will tell
		case info.IsDir():
			return nil, Refuse(0, "this is a folder, not a file")
		case info.Size() > MaxFileBytes:
			return nil, TooLarge()
		default:
			size = info.Size()
		}
	}
	source := &guardedReader{r: r, stopped: ctx.Err, left: MaxFileBytes}
	raw := bufio.NewReader(source)
	unpacked := &guardedReader{stopped: ctx.Err, left: MaxFileBytes, source: source}
	switch head := Peek(raw, 10); {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		unpacked.format = "gzip"
		z, err := gzip.NewReader(raw)
		if err != nil {
			return nil, unpacked.blame(err)
		}
		if unpacked.r = z; gzipSize(r, size) > MaxFileBytes {
			// The file is too large or damaged. Unpacking alone tells which, far sooner than parsing.
			_, err = io.Copy(io.Discard, unpacked)
			return nil, cmp.Or(err, TooLarge())
		}
	case len(head) == 10 && string(head[:3]) == "BZh" && (string(head[4:]) == "1AY&SY" || head[4] == 0x17):
		unpacked.format, unpacked.r = "bzip2", bzip2.NewReader(raw)
	case bytes.HasPrefix(head, []byte("\xfd7zXZ\x00")):
		return nil, Refuse(0, "xz compression is not supported: unpack the file, or use gzip or bzip2")
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		return nil, Refuse(0, "zstd compression is not supported: unpack the file, or use gzip or bzip2")
	default:
		return raw, nil
	}
	return bufio.NewReader(unpacked), nil
}

// gzipSize returns the size that a gzip file states at its end, modulo 2³², or 0 if that is out of reach.
func gzipSize(r io.Reader, fileSize int64) int64 {
	var trailer [4]byte
	if file, ok := r.(io.ReaderAt); ok && fileSize > int64(len(trailer)) {
		_, _ = file.ReadAt(trailer[:], fileSize-int64(len(trailer))) // a failure shows when the file is read
	}
	return int64(binary.LittleEndian.Uint32(trailer[:]))
}

// Peek returns up to n bytes. An error comes again with the next read, since a guardedReader repeats it.
func Peek(r *bufio.Reader, n int) []byte {
	head, _ := r.Peek(n)
	return head
}

// IsZip reports whether a stream starts like a zip archive, as a workbook does.
func IsZip(r *bufio.Reader) bool { return string(Peek(r, 4)) == "PK\x03\x04" }

// TooLarge refuses content past MaxFileBytes.
func TooLarge() error {
	return Refuse(0, "the content is larger than the limit of %d GiB", MaxFileBytes>>30)
}

// guardedReader ends at the size limit and when the context does.
type guardedReader struct {
	r       io.Reader
	stopped func() error
	left    int64
	err     error

	// These are set when r decompresses another reader.
	source *guardedReader
	format string
}

func (g *guardedReader) Read(p []byte) (n int, err error) {
	if g.err == nil {
		g.err = g.stopped()
	}
	if g.err != nil {
		return 0, g.err
	}
	n, g.err = g.r.Read(p)
	if g.left -= int64(n); g.left < 0 {
		g.err = TooLarge()
	} else if g.source != nil && g.err != nil && !errors.Is(g.err, io.EOF) {
		g.err = g.blame(g.err)
	}
	return n, g.err
}

// blame tells a failure of the source from damage in what it delivered.
func (g *guardedReader) blame(err error) error {
	if g.source.err != nil && !errors.Is(g.source.err, io.EOF) {
		return g.source.err
	}
	return Refuse(0, "the %s-compressed file is damaged or cut short (%v)", g.format, err)
}
