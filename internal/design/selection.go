package design

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
	"lpscreen/internal/report"
	"lpscreen/internal/watch"
)

var errTooManyItems = fmt.Errorf("a study watches at most %d values: watch fewer, or sum them with --measures", watch.MaxItems)

// selection gathers the watched values of a study, in the order in which they are first asked for.
type selection struct {
	model         *lp.Model
	rows, columns *names.Index

	list watch.List
	keys map[string]bool
}

func newSelection(model *lp.Model) *selection {
	return &selection{
		model: model, keys: map[string]bool{},
		rows: names.NewIndex("row", model.RowNames), columns: names.NewIndex("column", model.ColNames),
	}
}

// watch adds "column:NAME", "row:NAME", "price:NAME", or a bare name that only columns or only
// rows have. A name may be a pattern.
func (s *selection) watch(what string) error {
	kind, indices, err := s.find(what)
	for k := 0; k < len(indices) && err == nil; k++ {
		err = s.add(watch.Item{Kind: kind, Name: s.index(kind).Names[indices[k]], Index: indices[k]})
	}
	return err
}

// measure adds a weighted sum of levels. Its name heads a column of the results, so no other column may have it.
func (s *selection) measure(name string, terms []lp.Entry) error {
	prefix, _, prefixed := strings.Cut(name, ":")
	if _, isKind := kindNamed(prefix); report.IsFieldName(name) || prefixed && isKind {
		return fmt.Errorf("the measure %s needs another name, as results use that one", text.Quote(name))
	}
	return s.add(watch.Item{Kind: watch.Measure, Name: name, Terms: terms})
}

func (s *selection) add(item watch.Item) error {
	key := item.Key()
	if s.keys[key] {
		return nil
	}
	if len(s.list) == watch.MaxItems {
		return errTooManyItems
	}
	s.keys[key], s.list = true, append(s.list, item)
	return nil
}

func (s *selection) index(kind watch.Kind) *names.Index {
	if kind == watch.Column {
		return s.columns
	}
	return s.rows
}

func kindNamed(word string) (watch.Kind, bool) {
	for _, kind := range []watch.Kind{watch.Column, watch.Row, watch.Price} {
		if strings.EqualFold(word, kind.String()) {
			return kind, true
		}
	}
	return 0, false
}

func (s *selection) find(what string) (watch.Kind, []int32, error) {
	prefix, name, prefixed := strings.Cut(what, ":")
	kind, isKind := kindNamed(prefix)
	if !prefixed || !isKind {
		return s.findBare(what)
	}
	indices, err := s.index(kind).Match(name)
	if err == nil || errors.Is(err, names.ErrTooManyPatterns) {
		return kind, indices, err
	}
	// The colon may be part of the name.
	if kind, indices, err := s.findBare(what); err == nil {
		return kind, indices, nil
	}
	other := watch.Column
	if kind == watch.Column {
		other = watch.Row
	}
	if _, err := s.index(other).Match(name); err == nil {
		return 0, nil, fmt.Errorf("that is a %s: write %s:%s", other, other, name)
	}
	return 0, nil, s.advise(name, err)
}

func (s *selection) findBare(name string) (watch.Kind, []int32, error) {
	columns, columnErr := s.columns.Match(name)
	rows, rowErr := s.rows.Match(name)
	isColumn, isRow := columnErr == nil, rowErr == nil
	switch {
	case errors.Is(columnErr, names.ErrTooManyPatterns) || errors.Is(rowErr, names.ErrTooManyPatterns):
		return 0, nil, names.ErrTooManyPatterns
	case !isColumn && !isRow:
		_, err := names.NewIndex("column or row", slices.Concat(s.columns.Names, s.rows.Names)).Match(name)
		return 0, nil, s.advise(name, cmp.Or(err, columnErr))
	case isColumn && isRow: // an exact name wins over a pattern
		isColumn, isRow = s.columns.Names[columns[0]] == name, s.rows.Names[rows[0]] == name
	}
	switch {
	case isColumn == isRow:
		return 0, nil, fmt.Errorf("both a column and a row match: write column:%[1]s, row:%[1]s or price:%[1]s", name)
	case isColumn:
		return watch.Column, columns, nil
	default:
		return watch.Row, rows, nil
	}
}

// advise recognises the usual slips behind a name that was not found.
func (s *selection) advise(name string, notFound error) error {
	first, _, listed := strings.Cut(name, ",")
	_, rest, prefixed := strings.Cut(name, ":")
	switch {
	case name == "":
		return errors.New("name what to watch: column:NAME, row:NAME or price:NAME")
	case name == s.model.ObjectiveName:
		return errors.New("that is the objective, which every result has")
	case listed && s.known(first):
		return errors.New("give --watch once for each name")
	case prefixed && s.known(rest):
		return errors.New("the kinds before a colon are column, row and price")
	default:
		return notFound
	}
}

func (s *selection) known(name string) bool {
	_, columnErr := s.columns.Match(name)
	_, rowErr := s.rows.Match(name)
	return columnErr == nil || rowErr == nil
}
