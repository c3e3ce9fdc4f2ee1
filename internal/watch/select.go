package watch

import (
	"errors"
	"fmt"
	"strings"

	"lpscreen/internal/lp"
)

// Matcher finds a model's rows, or its columns, by a name or a pattern. It fails if there is none.
type Matcher interface {
	Match(pattern string) ([]int32, error)
}

// Names are the rows, or the columns, of a base.
type Names struct {
	List []string
	Matcher
}

// Selection gathers the list of a study.
type Selection struct {
	Rows, Columns Names

	list List
	keys map[string]bool
}

// List returns the items in the order in which they were first asked for.
func (s *Selection) List() List { return s.list }

// Watch adds what the user asked for: "column:NAME", "row:NAME", "price:NAME", or a bare name
// that only columns or only rows have. A name may be a pattern.
func (s *Selection) Watch(what string) error {
	kind, indices, err := s.find(what)
	if err != nil {
		return err
	}
	for _, k := range indices {
		if err := s.add(Item{Kind: kind, Name: s.names(kind).List[k], Index: k}); err != nil {
			return err
		}
	}
	return nil
}

// Measure adds a weighted sum of levels. Its name must not be the key of another item.
func (s *Selection) Measure(name string, terms []lp.Entry) error {
	if s.keys[name] {
		return fmt.Errorf("the measure %q has the name of another watched value", name)
	}
	return s.add(Item{Kind: Measure, Name: name, Terms: terms})
}

func (s *Selection) add(item Item) error {
	key := item.Key()
	if s.keys[key] {
		return nil
	}
	if len(s.list) == MaxItems {
		return fmt.Errorf("a study watches at most %d values: watch fewer, or sum them with --measures", MaxItems)
	}
	if s.keys == nil {
		s.keys = map[string]bool{}
	}
	s.keys[key], s.list = true, append(s.list, item)
	return nil
}

func (s *Selection) names(kind Kind) Names {
	if kind == Column {
		return s.Columns
	}
	return s.Rows
}

func (s *Selection) find(what string) (Kind, []int32, error) {
	if what == "" {
		return 0, nil, errors.New("name what to watch: column:NAME, row:NAME or price:NAME")
	}
	prefix, name, prefixed := strings.Cut(what, ":")
	for _, kind := range []Kind{Column, Row, Price} {
		if prefixed && prefix == kind.String() {
			indices, err := s.findKind(kind, name)
			if err != nil {
				// The colon may be part of the name.
				if kind, indices, bareErr := s.findBare(what); bareErr == nil {
					return kind, indices, nil
				}
			}
			return kind, indices, err
		}
	}
	kind, indices, err := s.findBare(what)
	if _, ambiguous := errors.AsType[*ambiguousError](err); err != nil && prefixed && !ambiguous {
		err = fmt.Errorf("%w; the kinds before a colon are column, row and price", err)
	}
	return kind, indices, err
}

// findKind points to the other kind if the name is found only there.
func (s *Selection) findKind(kind Kind, name string) ([]int32, error) {
	indices, err := s.names(kind).Match(name)
	if err == nil {
		return indices, nil
	}
	other := Column
	if kind == Column {
		other = Row
	}
	if _, otherErr := s.names(other).Match(name); otherErr == nil {
		return nil, fmt.Errorf("that is a %s: write %s:%s", other, other, name)
	}
	return nil, err
}

type ambiguousError struct{ name string }

func (e *ambiguousError) Error() string {
	return fmt.Sprintf("both a column and a row match: write column:%[1]s, row:%[1]s or price:%[1]s", e.name)
}

func (s *Selection) findBare(name string) (Kind, []int32, error) {
	columns, columnErr := s.Columns.Match(name)
	rows, rowErr := s.Rows.Match(name)
	if columnErr != nil && rowErr != nil {
		return 0, nil, fmt.Errorf("%w; %w", columnErr, rowErr)
	}
	isColumn, isRow := columnErr == nil, rowErr == nil
	if isColumn && isRow { // an exact name wins over a pattern
		isColumn, isRow = s.Columns.List[columns[0]] == name, s.Rows.List[rows[0]] == name
	}
	switch {
	case isColumn == isRow:
		return 0, nil, &ambiguousError{name}
	case isColumn:
		return Column, columns, nil
	default:
		return Row, rows, nil
	}
}
