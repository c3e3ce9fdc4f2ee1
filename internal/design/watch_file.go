package design

import (
	"bytes"
	"context"

	"lpscreen/internal/input/text"
)

// WatchLines reads a file that names one thing to watch on each line that is not blank.
func WatchLines(ctx context.Context, file File) ([]string, error) {
	found := &text.Findings{File: file.Name}
	content, err := text.Open(ctx, bytes.NewReader(file.Data))
	if err != nil {
		return nil, found.Verdict(err)
	}
	var all []string
	lines := text.NewLineReader(content, nil, &text.Legacy{Found: found})
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if line = text.TrimBlanks(line); len(line) > 0 {
			all = append(all, string(line))
		}
	}
	if lines.Err == nil && len(all) == 0 {
		found.Problem(0, "the file names nothing to watch")
	}
	return all, found.Verdict(lines.Err)
}
