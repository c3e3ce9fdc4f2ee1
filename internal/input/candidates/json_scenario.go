package candidates

import (
	"fmt"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// readScenarioKey reads the value of a key of a scenario, and reports whether it is such a key.
func (r *jsonReader) readScenarioKey(key string) bool {
	switch key {
	case "add_columns":
		r.readAdded(key, r.columns)
	case "add_rows":
		r.readAdded(key, r.rows)
	case "costs":
		r.eachName(key, r.columns, func(column ref) { r.readNumber(setCost, ref{}, column, 1) })
	case "rhs":
		r.eachName(key, r.rows, func(row ref) { r.readNumber(setRHS, row, ref{}, 1) })
	case "bounds":
		r.eachName(key, r.columns, r.readBounds)
	case "coefficients":
		if r.peek() != '[' { // an object belongs to a candidate column
			return false
		}
		r.eachObject(key, r.readCoefficient)
	default:
		return false
	}
	return true
}

// eachName goes through an object whose keys are rows or columns.
func (r *jsonReader) eachName(key string, index *names.Index, read func(ref)) {
	for k := 0; (k > 0 || r.opens('{', "", key)) && r.key(k, &r.word); k++ {
		read(refTo(index, r.word))
	}
}

// eachObject goes through a list of objects.
func (r *jsonReader) eachObject(key string, read func()) {
	for k := 0; (k > 0 || r.opens('[', "", key)) && r.item(k, ']'); k++ {
		if r.checkSize(); r.opens('{', "each item of ", key) {
			read()
		}
	}
}

// eachMember goes through an object. Read reports whether it knew the key, and so has taken its value.
func (r *jsonReader) eachMember(read func(key string) bool, known ...string) {
	for k := 0; ; k++ {
		key, ok := r.member(k)
		if !ok {
			return
		}
		if !read(key) {
			r.unknownKey(key, known...)
		}
	}
}

func (r *jsonReader) readBounds(column ref) {
	name := column.name
	if column.index >= 0 {
		name = r.model.ColNames[column.index]
	}
	if !r.opens('{', "the bounds of ", name) {
		return
	}
	before := len(r.pending)
	r.eachMember(func(key string) bool {
		op, both := operationNamed(key)
		if !both {
			return r.readBoundKey(key, setLower, ref{}, column)
		}
		from := len(r.pending)
		if r.readScalar(edit{kind: setLower, operation: op, column: column}, 1); len(r.pending) > from && r.pending[from].kind == setLower {
			upper := r.pending[from]
			upper.kind = setUpper
			r.add(upper)
		}
		return true
	}, "lower", "upper")
	if len(r.pending) == before {
		r.problem("column " + text.Quote(name) + " has neither a lower nor an upper bound")
	}
}

func (r *jsonReader) readCoefficient() {
	r.row, r.column = r.row[:0], r.column[:0]
	before := len(r.pending)
	r.eachMember(func(key string) bool {
		switch r.fieldNamed(key) {
		case fieldTimes, fieldPlus:
			op, _ := operationNamed(key)
			r.readScalar(edit{kind: setCoefficient, operation: op, row: ref{index: byName}, column: ref{index: byName}}, 1)
		case fieldRow:
			r.row = r.readName(r.row)
		case fieldColumn:
			r.column = r.readName(r.column)
		case fieldValue:
			r.readNumber(setCoefficient, ref{index: byName}, ref{index: byName}, 1)
		default:
			return false
		}
		return true
	}, "row", "column", "value")
	if len(r.row) == 0 || len(r.column) == 0 || len(r.pending) == before {
		r.rewind(before)
		r.problem(`each item of "coefficients" needs a row, a column and a value`)
		return
	}
	r.fillIn(before, refTo(r.rows, r.row), refTo(r.columns, r.column))
}

// fillIn puts names into the edits that were read before their object's name was known.
func (r *jsonReader) fillIn(from int, row, column ref) {
	unnamed := ref{index: byName}
	for k := range r.pending[from:] {
		e := &r.pending[from+k]
		if e.row == unnamed {
			e.row = row
		}
		if e.column == unnamed {
			e.column = column
		}
	}
}

// readAdded reads the list of added columns, or of added rows.
func (r *jsonReader) readAdded(listKey string, index *names.Index) {
	unnamed, seen := ref{index: byName}, map[string]bool{}
	r.eachObject(listKey, func() {
		declaration := edit{kind: declareColumn, line: r.lines.Number, column: unnamed}
		read, known := func(key string) bool { return r.readColumnKey(key, unnamed) }, []string{"name", "lower", "upper", "coefficients", "cost"}
		if index == r.rows {
			declaration = edit{kind: declareRow, line: r.lines.Number, row: unnamed}
			read, known = r.readRowKey, known[:len(known)-1]
		}
		var name []byte
		before := len(r.pending)
		r.add(declaration)
		r.eachMember(func(key string) bool {
			if fieldNamed(key) != fieldCandidate {
				return read(key)
			}
			name = r.readName(name)
			return true
		}, known...)
		if len(name) == 0 {
			name = fmt.Appendf(nil, "new %s %d", index.Noun, len(seen)+1)
		}
		if seen[string(name)] {
			r.rewind(before)
			r.problem(fmt.Sprintf("%s %s is added twice", index.Noun, text.Quote(name)))
			return
		}
		if seen[string(name)] = true; index == r.rows {
			r.fillIn(before, refTo(index, name), unnamed)
		} else {
			r.fillIn(before, unnamed, refTo(index, name))
		}
	})
}

func (r *jsonReader) readRowKey(key string) bool {
	unnamed := ref{index: byName}
	if key != "coefficients" {
		return r.readBoundKey(key, setRowLower, unnamed, ref{})
	}
	r.eachName(key, r.columns, func(column ref) { r.readNumber(setCoefficient, unnamed, column, 1) })
	return true
}
