package model

import (
	"bytes"
	"fmt"
	"math"

	"lpscreen/internal/input/names"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

type mpsSection uint8

const (
	mpsNone mpsSection = iota
	mpsName
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsCuts
	mpsColumns
	mpsRHS
	mpsRanges
	mpsBounds
	mpsUnsupported
	mpsEnd
)

func mpsSectionNamed(word []byte) mpsSection {
	var k text.Keyword
	switch string(k.Fold(word)) {
	case "name":
		return mpsName
	case "objsense", "objsens", "objsence":
		return mpsSense
	case "objname":
		return mpsObjectiveName
	case "rows", "lazycons", "delayedrows":
		return mpsRows
	case "usercuts", "modelcuts":
		return mpsCuts
	case "columns":
		return mpsColumns
	case "rhs":
		return mpsRHS
	case "ranges":
		return mpsRanges
	case "bounds":
		return mpsBounds
	case "endata", "enddata":
		return mpsEnd
	}
	if mpsFeature(word) != "" {
		return mpsUnsupported
	}
	return mpsNone
}

// mpsFeature names what an unsupported section holds.
func mpsFeature(section []byte) string {
	var k text.Keyword
	switch string(k.Fold(section)) {
	case "quadobj", "qmatrix", "qsection", "qcmatrix", "quadratic":
		return quadratic
	case "csection":
		return conic
	case "sos", "sets":
		return orderedSets
	case "indicators":
		return indicators
	case "gencons":
		return general
	case "pwlobj", "pwlnam", "pwlcon", "pwl":
		return piecewise
	case "scenarios":
		return multiScenario
	default:
		return ""
	}
}

// The rows of a file that are no constraints of the model.
const (
	objectiveRow = -1
	ignoredRow   = -2
)

// mpsRow is what the file has said about one of its rows.
type mpsRow struct {
	index      int32 // in the model, or one of the two values above
	lastColumn int32 // plus one
}

// mpsSides is what RHS and RANGES have said about a row. It is kept apart so that COLUMNS, which visits rows at random, has less memory to visit.
type mpsSides struct {
	hasRHS, hasRange bool
	rhs, width       float64
}

type mpsReader struct {
	*modelBuilder
	lines   *text.LineReader
	section mpsSection
	feature string // what an unsupported section holds
	ended   bool

	rowNames     names.Table
	rows         []mpsRow
	sides        []mpsSides
	hasObjective bool
	rowHints     names.Speller
	columnHints  names.Speller

	fixedFirst bool // a name with a space has shown that the file is in fixed format
	current    int32
	inMarkers  bool
	resumed    map[int32]int // the line on which a column came back after another
	set        mpsSet
}

func readMPS(lines *text.LineReader, b *modelBuilder) error {
	r := &mpsReader{modelBuilder: b, lines: lines, current: -1, resumed: map[int32]int{}}
	var words [mpsMaxWords][]byte
	for !b.found.Full() {
		line, ok := lines.Next()
		switch {
		case !ok && (lines.Err != nil || !r.ended):
			return endedEarly(lines, "the file ends without ENDATA, so it may be cut short")
		case !ok:
			return r.finishMPS()
		case line[0] != '*':
			if err := r.readLine(line, splitWords(line, words[:0])); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *mpsReader) readLine(line []byte, words [][]byte) error {
	if len(words) == 0 {
		return nil
	}
	if section := r.header(line, words); section != mpsNone {
		return r.enter(section, line, words)
	}
	switch r.section {
	case mpsUnsupported:
		return unsupported(r.lines.Number, r.feature)
	case mpsEnd:
		return nil
	case mpsNone, mpsName, mpsSense, mpsObjectiveName:
		return r.readSetting(text.TrimBlanks(line))
	default:
		if len(words) == 1 && !text.IsBlank(line[0]) {
			return text.Refuse(r.lines.Number, "unknown section %s", text.Quote(words[0]))
		}
		return r.readData(line, words)
	}
}

// header tells a section's first line from data that starts with a name such as RHS.
// Free format lets headers be indented, and data start in the first column.
func (r *mpsReader) header(line []byte, words [][]byte) mpsSection {
	indented, alone := text.IsBlank(line[0]), len(words) == 1 || words[1][0] == '$' || words[1][0] == '*'
	if indented && len(words) > 1 && r.section >= mpsRows {
		return mpsNone
	}
	section := mpsSectionNamed(words[0])
	switch {
	case indented && r.section == mpsObjectiveName && r.model.ObjectiveName == "":
		return mpsNone
	case len(words) == 1 || r.section < mpsRows:
		return section
	case section != r.section && (alone || len(words) == 2 && !text.IsNumber(words[1])):
		return section
	case section == mpsUnsupported && len(words)%2 == 0: // QCMATRIX row, or CSECTION name parameter type
		return section
	default:
		return mpsNone
	}
}

func (r *mpsReader) enter(section mpsSection, line []byte, words [][]byte) error {
	// Some writers put a quadratic part after ENDATA. Nothing else counts there.
	if r.ended && section != mpsUnsupported {
		r.section = mpsEnd
		return nil
	}
	r.section, r.ended, r.set = section, r.ended || section == mpsEnd, mpsSet{}
	if section == mpsUnsupported {
		r.feature = mpsFeature(words[0]) + " in the section " + string(words[0])
	}
	if section == mpsCuts {
		r.found.Warn(cutsIgnored)
	}
	if _, rest := text.CutWord(line); len(words) > 1 && section < mpsRows {
		return r.readSetting(text.TrimBlanks(rest))
	}
	return nil
}

const cutsIgnored = "the user cuts were left out, since they are no part of the LP relaxation"

// readSetting reads the value of NAME, OBJSENSE or OBJNAME, from the header's line or the next.
func (r *mpsReader) readSetting(raw []byte) error {
	word, _ := text.CutWord(raw)
	switch {
	case raw[0] == '*' || raw[0] == '$' && r.section == mpsSense:
	case r.section == mpsSense:
		var ok bool
		if r.model.Maximize, ok = senseNamed(word); !ok {
			return text.Refuse(r.lines.Number, "OBJSENSE must be MAX or MIN, but is %s", text.Quote(raw))
		}
	case r.section == mpsObjectiveName:
		if len(r.rows) > 0 && string(raw) != r.model.ObjectiveName {
			return text.Refuse(r.lines.Number, "OBJNAME must come before ROWS")
		}
		r.model.ObjectiveName = string(raw)
	case r.section == mpsName:
		r.setName(bytes.TrimSuffix(raw, []byte(" FREE")))
		r.section = mpsNone
	default:
		return text.Refuse(r.lines.Number, "expected a section such as ROWS, but found %s", text.Quote(raw))
	}
	return nil
}

func (r *mpsReader) finishMPS() error {
	m := &r.model
	if m.ObjectiveName != "" && !r.hasObjective {
		return text.Refuse(0, "OBJNAME names %s, which is not an N row", text.Quote(m.ObjectiveName))
	}
	if len(r.rows) == 0 && m.Cols() == 0 {
		return text.Refuse(0, "the model has no rows and no columns")
	}
	m.RowNames = make([]string, m.Rows())
	for k, name := range r.rowNames.Strings() {
		if row := &r.rows[k]; row.index >= 0 {
			m.RowNames[row.index] = name
			r.setSides(row.index, &r.allSides()[k])
		}
	}
	for j, flags := range r.flags {
		if flags == integral {
			m.ColUpper[j] = 1
			r.found.Warn("integer columns with no bounds, such as %s, were given the bounds 0 and 1", text.Quote(r.columns.Name(int32(j))))
		}
		if r.hasBareNegativeUpper(j) {
			m.ColLower[j] = math.Inf(-1)
			r.found.Warn("columns with a negative upper bound and no lower bound, such as %s, were given the lower bound minus infinity",
				text.Quote(r.columns.Name(int32(j))))
		}
	}
	r.followLPSolve()
	r.finish(func(i, j int32) {
		if !r.found.Full() {
			r.found.Problem(r.resumed[j], givenTwice(m.ColNames[j], m.RowNames[i]))
		}
	})
	return nil
}

func givenTwice(column, row string) string {
	return fmt.Sprintf("column %s has two coefficients in row %s", text.Quote(column), text.Quote(row))
}

// setSides applies a range R to a row with right-hand side b. An L row becomes
// [b − |R|, b] and a G row [b, b + |R|]; an E row is a G row if R > 0, an L row if R < 0.
func (r *mpsReader) setSides(i int32, row *mpsSides) {
	m := &r.model
	r.setRHS(i, row.rhs)
	if !row.hasRange || !lp.Finite(row.rhs) {
		return
	}
	switch side := m.RHSSide[i]; {
	case side == lp.LowerSide || side == lp.BothSides && row.width > 0:
		m.RHSSide[i], m.RowUpper[i] = lp.LowerSide, row.rhs+math.Abs(row.width)
	case side == lp.UpperSide || row.width < 0:
		m.RHSSide[i], m.RowLower[i] = lp.UpperSide, row.rhs-math.Abs(row.width)
	}
}
