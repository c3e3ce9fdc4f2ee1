package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"lpscreen/internal/report"
)

const (
	redrawInterval = 200 * time.Millisecond
	barWidth       = 24
	clearLine      = "\r\x1b[K"
)

// progress draws a bar on standard error, if that is a terminal. The zero value draws nothing.
type progress struct {
	done  atomic.Int64
	label atomic.Pointer[string]
	erase func()
}

// newProgress starts a bar. Without a total it shows only the time spent. LPSCREEN_PROGRESS=lines
// asks for whole lines instead, terminal or not, for a program that shows them.
func newProgress(cmd *cobra.Command, label string, total int) *progress {
	p := &progress{}
	p.say(label)
	var show func(line string)
	out := cmd.ErrOrStderr()
	if terminal, ok := out.(*os.File); os.Getenv("LPSCREEN_PROGRESS") == "lines" {
		show = func(line string) {
			if line != "" {
				fmt.Fprintln(out, "progress:", line)
			}
		}
	} else if ok && isTerminal(terminal) && os.Getenv("TERM") != "dumb" {
		show = func(line string) { overwrite(terminal, line) }
	} else {
		return p
	}
	stop := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() { p.draw(show, total, stop) })
	p.erase = sync.OnceFunc(func() {
		close(stop)
		drawing.Wait()
	})
	return p
}

func (p *progress) set(done int) { p.done.Store(int64(done)) }

// say replaces the label. Any goroutine may call it.
func (p *progress) say(label string) { p.label.Store(&label) }

// close erases the bar. It may be called again.
func (p *progress) close() {
	if p.erase != nil {
		p.erase()
	}
}

func (p *progress) draw(show func(line string), total int, stop <-chan struct{}) {
	started, ticker := time.Now(), time.NewTicker(redrawInterval)
	defer ticker.Stop()
	for before := -1; ; {
		select {
		case <-stop:
			show("")
			return
		case <-ticker.C:
		}
		// The rate leaves out what was done before the first look, perhaps long ago.
		done := int(p.done.Load())
		if before < 0 {
			before = done
		}
		show(progressLine(*p.label.Load(), done, total, done-before, time.Since(started)))
	}
}

func overwrite(terminal *os.File, text string) {
	line := []rune(text)
	if columns, _, err := term.GetSize(int(terminal.Fd())); err == nil && columns > 0 {
		line = line[:min(len(line), columns-1)] // a wrapped line could not be erased
	}
	_, _ = io.WriteString(terminal, clearLine+string(line))
}

// progressLine shows done of total, of which fresh took the elapsed time.
func progressLine(label string, done, total, fresh int, elapsed time.Duration) string {
	label = report.Printable(label)
	if total <= 0 {
		return fmt.Sprintf("%s … %v", label, elapsed.Round(time.Second))
	}
	done = min(done, total)
	full := barWidth * done / total
	line := fmt.Sprintf("%s %s%s %3d%%  %s of %s", label, strings.Repeat("█", full), strings.Repeat("░", barWidth-full),
		100*done/total, report.Count(done), report.Count(total))
	if fresh > 0 {
		left := time.Duration(float64(elapsed) * float64(total-done) / float64(fresh))
		line += fmt.Sprintf("  %v left", left.Round(time.Second))
	}
	return line
}
