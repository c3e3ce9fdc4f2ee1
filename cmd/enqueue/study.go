package main

import (
	"errors"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"lpscreen/internal/cases"
	"lpscreen/internal/cli"
	"lpscreen/internal/design"
	"lpscreen/internal/input/candidates"
	"lpscreen/internal/lp"
)

// maxStudyFileBytes bounds each file of a study, which is held in memory and stored with a schedule.
const maxStudyFileBytes = 256 << 20

// studyFlags say what to watch, and under which cases to judge the candidates.
type studyFlags struct {
	watch           []string
	measures, cases oneFile

	// warnings are those that read has printed.
	warnings []string
}

// oneFile is a flag that names a file. It refuses a second one, which would silently replace the first.
type oneFile string

func (f *oneFile) String() string { return string(*f) }
func (f *oneFile) Type() string   { return "string" }

func (f *oneFile) Set(path string) error {
	switch {
	case path == "":
		return errors.New("it needs the name of a file")
	case *f != "":
		return errors.New("it can be given only once, so put all in one file")
	}
	*f = oneFile(path)
	return nil
}

func (s *studyFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&s.watch, "watch", nil,
		"also report `WHAT`: column:NAME, row:NAME or price:NAME, where * matches any text, or @FILE with one a line; may be repeated")
	flags.Var(&s.measures, "measures", "also report the weighted sums of levels that this `file` defines")
	flags.Var(&s.cases, "cases", "judge each candidate under each scenario in this `file`")
}

// paths returns the files that the flags name.
func (s *studyFlags) paths() (paths []string) {
	for _, what := range s.watch {
		if path, ok := strings.CutPrefix(what, "@"); ok {
			paths = append(paths, path)
		}
	}
	for _, path := range []string{string(s.measures), string(s.cases)} {
		if path != "" {
			paths = append(paths, path)
		}
	}
	return paths
}

// check refuses two files on standard input, among those of the study and the command's others.
func (s *studyFlags) check(otherPaths ...string) error {
	streams := 0
	for _, path := range append(s.paths(), otherPaths...) {
		if path == standardStream {
			streams++
		}
	}
	if streams > 1 {
		return cli.BadInputf("two files cannot both come from standard input")
	}
	return nil
}

// source reads the files of the study. It can be called only once, as one may be standard input.
func (s *studyFlags) source(cmd *cobra.Command) (source design.Source, err error) {
	if err := s.check(cmd.Flags().Args()...); err != nil {
		return source, err
	}
	for _, what := range s.watch {
		lines := []string{what}
		if path, ok := strings.CutPrefix(what, "@"); ok {
			if lines, err = readWatchFile(cmd, path); err != nil {
				return source, err
			}
		}
		source.Watch = append(source.Watch, lines...)
	}
	var measuresErr, casesErr error
	source.Measures, measuresErr = readStudyFile(cmd, string(s.measures))
	source.Cases, casesErr = readStudyFile(cmd, string(s.cases))
	return source, errors.Join(measuresErr, casesErr)
}

// read resolves the study against a model, and prints its warnings.
func (s *studyFlags) read(cmd *cobra.Command, model *lp.Model, options candidates.Options) (study cases.Study, err error) {
	source, err := s.source(cmd)
	if err != nil || source.IsZero() {
		return study, err
	}
	if err := options.Validate(); err != nil {
		return study, err
	}
	if study, s.warnings, err = source.Resolve(cmd.Context(), model, options); err == nil {
		warn(cmd, s.warnings...)
	}
	return study, err
}

func readStudyFile(cmd *cobra.Command, path string) (design.File, error) {
	if path == "" {
		return design.File{}, nil
	}
	name, file, err := openInput(cmd, path)
	if err != nil {
		return design.File{}, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxStudyFileBytes+1))
	if len(data) > maxStudyFileBytes {
		return design.File{}, cli.BadInputf("%s: a file of cases, measures or watched values may have at most %d MiB", name, maxStudyFileBytes>>20)
	}
	return design.File{Name: name, Data: data}, err
}

// readWatchFile returns the lines of a file that are not blank.
func readWatchFile(cmd *cobra.Command, path string) ([]string, error) {
	if path == "" {
		return nil, cli.BadInputf("--watch @ needs the name of a file")
	}
	file, err := readStudyFile(cmd, path)
	if err != nil {
		return nil, err
	}
	return design.WatchLines(cmd.Context(), file)
}
