package candidates

import (
	"bytes"
	"fmt"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
)

// jsonReader reads candidates and scenarios: one object on each line, or one array of them.
type jsonReader struct {
	*collector
	jsonScanner
	err error // a refusal of the whole file

	name, word  []byte
	row, column []byte            // of an item of "coefficients"
	forms       map[string]string // names.HeaderForm of the keys seen
}

func readJSON(lines *text.LineReader, c *collector) error {
	r := &jsonReader{collector: c, jsonScanner: jsonScanner{lines: lines}, forms: map[string]string{}}
	c.numbers.native = true
	if r.inArray = r.peek() == '['; r.inArray {
		for k := 0; r.err == nil && r.item(k, ']'); k++ {
			r.readRecord()
		}
		if r.skipFence(); r.err == nil && r.peek() != 0 {
			r.expected("nothing after the array")
		}
	}
	for !r.inArray && r.err == nil && r.peek() != 0 {
		r.readRecord()
		r.accept(',')
		r.skipFence()
	}
	switch {
	case lines.Err != nil:
		return lines.Err
	case r.err == nil && r.broken != "":
		return text.RefuseFor(lines.Number, r.broken)
	default:
		return r.err
	}
}

func (r *jsonReader) readRecord() {
	r.name = r.name[:0]
	isObject := r.peek() == '{'
	line := r.lines.Number
	switch {
	case !isObject:
		r.expected("an object")
	case r.content == measures:
		r.readMeasure()
	default:
		r.readObject(line)
	}
	if r.err != nil {
		return
	}
	if r.broken != "" {
		// The next candidate can be found only where each has a line of its own.
		if r.inArray || r.lines.Err != nil || r.lines.Number > line && !r.lines.PutBack() {
			r.err = text.RefuseFor(r.lines.Number, r.broken)
			return
		}
		r.fault(line, r.broken)
		if r.broken, r.depth = "", 0; len(r.name) == 0 {
			r.name = lineName(line)
		}
	}
	r.err = r.commitWhole(r.name, line)
}

// member moves to the next key of an object whose keys are ours, and returns it in names.HeaderForm.
func (r *jsonReader) member(k int) (string, bool) {
	if !r.key(k, &r.word) {
		return "", false
	}
	if usual := usualKey(r.word); usual != "" {
		return usual, true
	}
	form, ok := r.forms[string(r.word)]
	if !ok && len(r.word) <= text.MaxNameBytes {
		const remembered = 64
		if form = names.HeaderForm(string(r.word)); len(r.forms) < remembered {
			r.forms[string(r.word)] = form
		}
	}
	return form, true
}

// usualKey returns the most frequent keys without a look-up, and "" for any other.
func usualKey(word []byte) string {
	for _, key := range [...]string{"row", "column", "value", "lower", "upper", "name", "cost", "coefficients"} {
		if len(word) == len(key) && word[0] == key[0] && string(word) == key {
			return key
		}
	}
	return ""
}

func (r *jsonReader) problem(cause string) {
	if r.broken == "" {
		r.fault(r.lines.Number, cause)
	}
}

// opens reports whether the value is an object or array, as wanted. Null stands for an empty one.
// The value is called what, followed by the name in quotes.
func (r *jsonReader) opens(bracket byte, what, name string) bool {
	if r.peek() == bracket {
		return true
	}
	if !r.null() {
		found, _ := r.scalar()
		shape := "an object"
		if bracket == '[' {
			shape = "a list"
		}
		r.problem(fmt.Sprintf("%s%s must be %s, but is %s", what, text.Quote(name), shape, text.Quote(found)))
	}
	return false
}

func (r *jsonReader) readObject(line int) {
	own := ref{index: ownColumn}
	isColumn, isScenario, scenarioKey := false, false, "" // the last is a key that changes something
	for k := 0; ; k++ {
		key, ok := r.member(k)
		if !ok {
			break
		}
		switch before := len(r.pending); {
		case r.fieldNamed(key) == fieldCandidate:
			r.name = r.readName(r.name)
		case r.null(), r.readTerm(key):
		case r.readScenarioKey(key):
			if isScenario = true; len(r.pending) > before {
				scenarioKey = key
			}
		case r.readColumnKey(key, own):
			isColumn = isColumn || len(r.pending) > before
		default:
			r.unknownKey(key, append([]string{"name", "cost", "profit", "lower", "upper", "coefficients", "add_columns", "add_rows", "costs", "rhs", "bounds"}, r.termNames()...)...)
		}
	}
	switch {
	case r.broken != "":
	case isColumn && scenarioKey != "":
		r.fault(line, fmt.Sprintf(`the line mixes the keys of a candidate column with a scenario's %s: put the column in "add_columns"`, text.Quote(scenarioKey)))
	case !isScenario && (isColumn || r.content != cases):
		r.add(edit{kind: declareColumn, line: line, column: own})
	}
}

// readTerm reads the value of a key that is about the candidate as a whole, and reports whether it is such a key.
func (r *jsonReader) readTerm(key string) bool {
	switch f := r.fieldNamed(key); {
	case key == "main":
		line := r.lines.Number
		if name := r.readName(nil); len(name) > 0 {
			r.add(edit{kind: declareMain, line: line, column: refTo(r.columns, name)})
		}
	case f < fieldInvestment || f == fieldUnknown:
		return false
	case r.readsTerm(f):
		r.readNumber(termKind(f), ref{}, ref{}, 1)
	default:
		r.scalar()
	}
	return true
}

// readName copies a name, which may be written as a number.
func (r *jsonReader) readName(into []byte) []byte {
	if r.null() {
		return into
	}
	raw, quoted := r.scalar()
	switch {
	case !quoted && !text.IsNumber(raw):
		r.problem("a name must be a string, but is " + text.Quote(raw))
	case len(into) > 0 && !bytes.Equal(into, raw):
		r.problem(fmt.Sprintf("there are two names, %s and %s", text.Quote(into), text.Quote(raw)))
	default:
		return append(into[:0], raw...)
	}
	return into
}

// readNumber reads a number, or an object that makes it relative.
func (r *jsonReader) readNumber(kind editKind, row, column ref, sign float64) {
	e := edit{kind: kind, row: row, column: column}
	if r.peek() == '{' {
		r.readRelative(e, sign)
	} else {
		r.readScalar(e, sign)
	}
}

func (r *jsonReader) readScalar(e edit, sign float64) {
	cell, _ := r.scalar()
	if isBound := e.kind >= setLower && e.kind <= setRowUpper; isBound && e.operation == replace && isNoBound(cell) {
		return
	}
	if r.checkSize(); r.broken == "" {
		e.line = r.lines.Number
		r.addNumber(&e, cell, sign)
	}
}

// readRelative reads {"times": 1.05} or {"plus": 10}.
func (r *jsonReader) readRelative(e edit, sign float64) {
	given := 0
	r.eachMember(func(key string) (known bool) {
		if e.operation, known = operationNamed(key); known {
			given++
			r.readScalar(e, sign)
		}
		return known
	}, "times", "plus")
	if given != 1 {
		r.problem(r.subject(&e) + ` must be a number, or an object with either "times" or "plus"`)
	}
}

// wouldBeLost holds for a key that has a meaning to this command, though not where it stands.
func (r *jsonReader) wouldBeLost(key string) bool {
	f := r.fieldNamed(key)
	return f < fieldTimes || f >= fieldInvestment && f != fieldUnknown && r.readsTerm(f)
}

// checkSize bounds an object, which unlike a line has no limit of its own.
func (r *jsonReader) checkSize() {
	if len(r.pending) > maxEdits {
		r.stop(tooManyEdits(r.lines.Number))
	}
}

// stop refuses the whole file, and makes the scanner find no more values.
func (r *jsonReader) stop(err error) {
	r.err = err
	r.fail(err.Error())
}

// readColumnKey reads the value of a key of an added column, and reports whether it is such a key.
func (r *jsonReader) readColumnKey(key string, column ref) bool {
	switch f := fieldNamed(key); {
	case f == fieldCost:
		r.readNumber(setCost, ref{}, column, r.costSign())
	case f == fieldProfit:
		sign, err := r.profitSign(r.lines.Number)
		if err != nil {
			r.stop(err)
		}
		r.readNumber(setCost, ref{}, column, sign)
	case key == "coefficients":
		for k := 0; (k > 0 || r.opens('{', "", key)) && r.key(k, &r.word); k++ {
			r.readNumber(setCoefficient, refTo(r.rows, r.word), column, 1)
		}
	default:
		return r.readBoundKey(key, setLower, ref{}, column)
	}
	return true
}

// readBoundKey takes the kind of the lower bound, which that of the upper one follows.
func (r *jsonReader) readBoundKey(key string, lower editKind, row, column ref) bool {
	switch fieldNamed(key) {
	case fieldLower:
		r.readNumber(lower, row, column, 1)
	case fieldUpper:
		r.readNumber(lower+1, row, column, 1)
	default:
		return false
	}
	return true
}

// unknownKey passes over a remark, but not over what may be a change that was misspelt or is not supported.
func (r *jsonReader) unknownKey(key string, known ...string) {
	shown := string(r.word)
	nested := r.peek() == '{' || r.peek() == '['
	r.scalar()
	if isRemark(key) {
		return
	}
	switch meant := names.Misspelt(key, known); {
	case meant != "":
		r.problem(fmt.Sprintf("unknown key %s; did you mean %s?", text.Quote(shown), text.Quote(meant)))
	case nested || r.wouldBeLost(key) || r.isBaseName([]byte(shown)):
		r.problem(fmt.Sprintf("unknown key %s; the keys here are %q", text.Quote(shown), known))
	default:
		r.found.Warn("unknown keys, such as %s on line %d, were left out", text.Quote(shown), r.lines.Number)
	}
}
