package main

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"lpscreen/internal/basefile"
	"lpscreen/internal/cli"
	"lpscreen/internal/input/candidates"
	modelfile "lpscreen/internal/input/model"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

// loadedModel is what stands for MODEL on a command line: a model file, or a saved base.
type loadedModel struct {
	Model *lp.Model
	saved *sensitivity.Base // nil for a model file
}

// loadModel reads a model or a saved base, which it tells by content, and prints the model's warnings.
func loadModel(cmd *cobra.Command, path string) (*loadedModel, error) {
	name, file, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	found, loaded := text.Findings{File: name}, &loadedModel{}
	content, err := text.Open(cmd.Context(), file)
	switch {
	case err != nil:
	case !basefile.IsFile(content):
		loaded.Model, err = modelfile.Read(name, content)
	default:
		if loaded.saved, err = basefile.ReadFile(content); err == nil {
			loaded.Model = loaded.saved.Model
		}
	}
	if _, ok := errors.AsType[*basefile.FileError](err); ok {
		return nil, cli.BadInput(fmt.Errorf("%s: %w; save it again with 'enqueue solve MODEL --save FILE'", name, err))
	}
	if err := found.Verdict(err); err != nil {
		return nil, err
	}
	warn(cmd, loaded.Model.Warnings...)
	return loaded, nil
}

// base solves the model, unless it came solved.
func (l *loadedModel) base(ctx context.Context, options sensitivity.BaseOptions) (*sensitivity.Base, error) {
	if l.saved != nil {
		return l.saved, nil
	}
	return sensitivity.NewBase(ctx, l.Model, options)
}

// prepareLoaded reads the candidates of a model, and solves it. With more than one thread the solve
// starts while the candidates are read, and ends at once if they are refused, by the reader or
// by accept if that is not nil. The caller closes the list.
func (f *inputFlags) prepareLoaded(
	cmd *cobra.Command, loaded *loadedModel, candidatesPath string, options sensitivity.BaseOptions, accept func(*candidates.List) error,
) (*sensitivity.Base, *candidates.List, error) {
	ctx, cancel := context.WithCancel(cmd.Context())
	defer cancel()
	solve := sync.OnceValues(func() (*sensitivity.Base, error) { return loaded.base(ctx, options) })
	if options.Threads > 1 {
		go solve() //nolint:errcheck // the call below gets the outcome
	}
	list, err := f.readCandidates(cmd, candidatesPath, loaded.Model)
	if err != nil {
		return nil, nil, err
	}
	if accept != nil {
		err = accept(list)
	}
	var base *sensitivity.Base
	if err == nil {
		defer newProgress(cmd, "solving the base", 0).close()
		base, err = solve()
	}
	if err != nil {
		list.Close()
		return nil, nil, err
	}
	return base, list, nil
}
