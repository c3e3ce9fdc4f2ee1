package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"lpscreen/internal/cli"
)

// destination is standard output or a file. A regular file is written under
// another name and renamed when whole, so a run that fails leaves the old one.
type destination struct {
	io.Writer
	file  *os.File // nil for standard output, and once closed
	final string   // where the file goes when whole; empty if it is written in place
}

func openDestination(cmd *cobra.Command, path string) (*destination, error) {
	if path == "" || path == standardStream {
		return &destination{Writer: cmd.OutOrStdout()}, nil
	}
	d, err := createFile(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, cli.BadInputf("cannot write %s: %w", path, cause.Err)
	}
	return d, err
}

func createFile(path string) (*destination, error) {
	const everyone = 0o666 // less the umask
	mode := fs.FileMode(everyone)
	if info, err := os.Lstat(path); err == nil {
		if !info.Mode().IsRegular() { // a link, a device or a pipe must stay what it is
			file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
			return &destination{Writer: file, file: file}, err
		}
		mode = info.Mode().Perm()
	}
	draft := filepath.Join(filepath.Dir(path), ".enqueue-"+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	return &destination{Writer: file, file: file, final: path}, err
}

// commit puts the whole file in its place.
func (d *destination) commit() error {
	if d.file == nil {
		return nil
	}
	err := d.file.Close()
	if err == nil && d.final != "" {
		err = os.Rename(d.file.Name(), d.final)
	}
	if err != nil {
		return fmt.Errorf("cannot write the results: %w", err)
	}
	d.file = nil
	return nil
}

// discard removes a file that was not committed.
func (d *destination) discard() {
	if d.file == nil {
		return
	}
	_ = d.file.Close() // its content no longer matters
	if d.final != "" {
		_ = os.Remove(d.file.Name())
	}
	d.file = nil
}

// refuseOverwrite keeps an output from replacing another file of the same command.
func refuseOverwrite(output string, others ...string) error {
	if output == "" || output == standardStream {
		return nil
	}
	target, err := os.Stat(output)
	if err == nil && !target.Mode().IsRegular() {
		return nil
	}
	for _, other := range others {
		info, _ := os.Stat(other) // a missing file is the same as no other
		if os.SameFile(target, info) || filepath.Clean(other) == filepath.Clean(output) {
			return cli.BadInputf("%s is named twice; writing it would destroy the other file", output)
		}
	}
	return nil
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
