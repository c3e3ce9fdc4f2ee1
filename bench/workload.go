package main

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"lpscreen/internal/cli"
	"lpscreen/internal/input/candidates"
	modelfile "lpscreen/internal/input/model"
	"lpscreen/internal/lp"
	"lpscreen/internal/sensitivity"
)

var errUnsuitable = errors.New("left out")

// workload is a model with its candidates.
type workload struct {
	name, modelFile, candidateFile string
	study                          bool // its name is MODEL.STUDY

	base    *sensitivity.Base
	changes []*lp.Change
}

// findWorkloads lists the chosen models, in the order of their folders and names.
func (s *session) findWorkloads() (found []workload, err error) {
	folders, studies := s.models, s.studies
	if len(folders) == 0 && studies == "" {
		folders, studies = []string{s.scratch}, filepath.Join(s.scratch, "studies")
		if err := errors.Join(s.writePlanningModels(), os.Mkdir(studies, 0o700)); err != nil {
			return nil, err
		}
		if err := (grid{s.buses, 2}).write(studies, s.random, gridStudies(), max(1, int(scenariosPerCount*float64(s.count)))); err != nil {
			return nil, err
		}
	}
	for _, folder := range folders {
		entries, err := os.ReadDir(folder)
		if err != nil {
			return nil, cli.BadInput(err)
		}
		for _, entry := range entries {
			name, isModel := modelName(entry.Name())
			if !isModel || (len(s.only) > 0 && !slices.Contains(s.only, name)) {
				continue
			}
			if w := (workload{name: name, modelFile: filepath.Join(folder, entry.Name()), candidateFile: s.givenCandidates(name)}); s.candidates == "" || w.candidateFile != "" {
				found = append(found, w)
			}
		}
	}
	if studies != "" {
		more, err := s.findStudies(studies)
		if err != nil {
			return nil, cli.BadInput(err)
		}
		found = append(found, more...)
	}
	if len(found) == 0 {
		return nil, cli.BadInputf("no model matches --models, --studies, --only and --candidates")
	}
	return found, nil
}

// findStudies pairs each model of a folder with its files MODEL.STUDY.jsonl, which may be compressed.
func (s *session) findStudies(folder string) (found []workload, err error) {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		model, isModel := modelName(entry.Name())
		for _, other := range entries {
			name, isStudy := strings.CutSuffix(strings.TrimSuffix(other.Name(), ".gz"), ".jsonl")
			chosen := len(s.only) == 0 || slices.Contains(s.only, model) || slices.Contains(s.only, name)
			if isModel && isStudy && chosen && strings.HasPrefix(name, model+".") {
				found = append(found, workload{name: name, study: true, modelFile: filepath.Join(folder, entry.Name()), candidateFile: filepath.Join(folder, other.Name())})
			}
		}
	}
	return found, err
}

func modelName(file string) (name string, ok bool) {
	file = strings.TrimSuffix(strings.TrimSuffix(file, ".gz"), ".bz2")
	extension := filepath.Ext(file)
	return strings.TrimSuffix(file, extension), strings.EqualFold(extension, ".mps") || strings.EqualFold(extension, ".lp")
}

func (s *session) givenCandidates(name string) string {
	for _, extension := range []string{".csv", ".jsonl"} {
		path := filepath.Join(s.candidates, name+extension)
		if _, err := os.Stat(path); s.candidates != "" && err == nil {
			return path
		}
	}
	return ""
}

// random returns a stream that depends only on the seed and the purpose, so that
// a model gets the same candidates whichever others are in the run.
func (s *session) random(purpose string) *rand.Rand {
	sum := fnv.New64a()
	sum.Write([]byte(purpose))
	return rand.New(rand.NewPCG(s.seed, sum.Sum64()))
}

// load solves the model, and reads or makes its candidates.
func (s *session) load(ctx context.Context, w *workload) error {
	file, err := os.Open(w.modelFile)
	if err != nil {
		return err
	}
	defer file.Close()
	model, err := modelfile.Read(w.modelFile, file)
	switch {
	case err != nil:
		return fmt.Errorf("%w: %w", errUnsuitable, err)
	case len(model.A.Value) == 0:
		return fmt.Errorf("%w: empty", errUnsuitable)
	case s.maxNonzeros > 0 && len(model.A.Value) > s.maxNonzeros:
		return fmt.Errorf("%w: too large", errUnsuitable)
	}
	w.base, err = sensitivity.NewBase(ctx, model, sensitivity.BaseOptions{Threads: runtime.GOMAXPROCS(0)})
	if none, ok := errors.AsType[*sensitivity.NoOptimumError](err); ok {
		return fmt.Errorf("%w: %s", errUnsuitable, none.Status)
	} else if err != nil {
		return err
	}
	if w.candidateFile != "" {
		return w.readCandidates(ctx)
	}
	w.changes = variants(w.base, s.random(w.name+" variants"), s.count)
	w.candidateFile = filepath.Join(s.scratch, "variants.csv")
	return writeColumns(w.candidateFile, model, w.changes)
}

func (w *workload) readCandidates(ctx context.Context) error {
	file, err := os.Open(w.candidateFile)
	if err != nil {
		return err
	}
	defer file.Close()
	list, err := candidates.Read(ctx, w.candidateFile, file, w.base.Model, candidates.Options{})
	if err != nil {
		return err
	}
	defer list.Close()
	for change, err := range list.All() {
		if err != nil {
			return err
		}
		w.changes = append(w.changes, change)
	}
	return nil
}

// screen runs the procedure in this process, on all cores. Its results do not depend on their number.
func (w *workload) screen(ctx context.Context, options sensitivity.Options, changes []*lp.Change) ([]*sensitivity.Result, error) {
	var results []*sensitivity.Result
	stream := func(yield func(*lp.Change, error) bool) {
		for _, change := range changes {
			if !yield(change, nil) {
				return
			}
		}
	}
	err := w.base.ScreenAll(ctx, options, runtime.GOMAXPROCS(0), stream, func(result *sensitivity.Result) error {
		results = append(results, new(*result))
		return nil
	})
	return results, err
}
