// Package design holds a study as the user wrote it: what to watch, and the files of
// measures and cases. A schedule keeps that, and resolves it against the newest base at each tick.
package design

import (
	"bytes"
	"context"
	"errors"
	"fmt"

	"lpscreen/internal/cases"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
	"lpscreen/internal/watch"
)

// MaxValuesOfCandidate bounds the watched values times the cases, which writers hold together.
const MaxValuesOfCandidate = 1_000_000

// File is the content of a file, with its name for messages. A file that was not given has no name.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// Source is a study before it meets a base. Schedules store it as JSON.
type Source struct {
	Watch    []string `json:"watch,omitempty"`
	Measures File     `json:"measures,omitzero"`
	Cases    File     `json:"cases,omitzero"`
}

// IsZero reports whether nothing is asked for.
func (s Source) IsZero() bool {
	return len(s.Watch) == 0 && s.Measures.Name == "" && s.Cases.Name == ""
}

// Resolve reads the study against a model. Bad input gives a *text.Error. The options are
// those of the candidates; the worksheet and the skipping of faults apply to these alone.
func (s Source) Resolve(ctx context.Context, model *lp.Model, options candidates.Options) (study cases.Study, warnings []string, err error) {
	options.Sheet, options.SkipInvalid = "", false
	if study.Watch, warnings, err = s.watchList(ctx, model, options); err != nil || s.Cases.Name == "" {
		return study, warnings, err
	}
	changes, more, err := candidates.ReadCases(ctx, s.Cases.Name, bytes.NewReader(s.Cases.Data), model, options)
	if err != nil {
		return study, nil, err
	}
	found := text.Findings{File: s.Cases.Name}
	if values := len(changes) * len(study.Watch); values > MaxValuesOfCandidate {
		found.Problem(0, fmt.Sprintf("%d cases with %d watched values each make %d values for each candidate, and the limit is %d",
			len(changes), len(study.Watch), values, MaxValuesOfCandidate))
	}
	for _, change := range changes {
		study.Cases = append(study.Cases, *change)
	}
	return study, append(warnings, more...), found.Verdict(nil)
}

func (s Source) watchList(ctx context.Context, model *lp.Model, options candidates.Options) (watch.List, []string, error) {
	chosen := newSelection(model)
	var found text.Findings
	for _, what := range s.Watch {
		err := chosen.watch(what)
		if err != nil {
			found.Problem(0, "--watch "+text.Quote(what)+": "+err.Error())
		}
		if found.Full() || errors.Is(err, errTooManyItems) || errors.Is(err, names.ErrTooManyPatterns) {
			break
		}
	}
	if err := found.Verdict(nil); err != nil || s.Measures.Name == "" {
		return chosen.list, nil, err
	}
	measures, warnings, err := candidates.ReadMeasures(ctx, s.Measures.Name, bytes.NewReader(s.Measures.Data), model, options)
	if err != nil {
		return nil, nil, err
	}
	found.File = s.Measures.Name
	for _, measure := range measures {
		if err := chosen.measure(measure.Name, measure.Entries); err != nil {
			found.Problem(0, err.Error())
			break
		}
	}
	return chosen.list, warnings, found.Verdict(nil)
}
