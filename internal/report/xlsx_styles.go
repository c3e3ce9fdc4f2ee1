package report

import (
	"fmt"
	"math"
	"strings"
)

// style is an index into the cell formats of styleSheet.
type style int

const (
	plainStyle style = iota
	boldStyle
	literalStyle // stays text even when the user edits the cell
	titleStyle
	noteStyle
	warningStyle
	textHeaderStyle
	numberHeaderStyle
	rankStyle
	shareStyle
	textStyle
	firstNumberStyle
)

// tone is how a number is marked.
type tone int

const (
	levelTone  tone = iota
	changeTone      // with its sign
	gainTone        // with its sign, in green
	lossTone        // what a negative gain gets instead: red
	tones
)

// numberPatterns has a pattern for each size of number, from the largest.
var numberPatterns = [...]struct {
	from    float64
	pattern string
}{{1e15, "0.00E+00"}, {1e4, "#,##0"}, {1, "#,##0.00"}, {1e-3, "0.0000"}, {0, "0.00E+00"}}

// numberStyle suits a number in a column whose largest has the given size. A number that the
// column's decimals would show as zero gets its own.
func numberStyle(x, largest float64, t tone) style {
	patternOf := func(size float64) int {
		k := 0
		for size < numberPatterns[k].from {
			k++
		}
		return k
	}
	const readableShare = 1e-2 // of the least number of a pattern
	if t == gainTone && x < 0 {
		t = lossTone
	} else if x == 0 {
		t = levelTone
	}
	k := patternOf(largest)
	if size := math.Abs(x); size > 0 && size < readableShare*numberPatterns[k].from {
		k = patternOf(size)
	}
	return firstNumberStyle + style(k)*style(tones) + style(t)
}

func styleSheet() string {
	const firstCustomFormat, percentFormat = 164, 10
	const (
		plainFont = iota
		boldFont
		titleFont
		greyFont
		amberFont
		whiteFont
		greenFont
		redFont
	)
	const left, right = `<alignment horizontal="left" indent="1"/>`, `<alignment horizontal="right"/>`
	const besideButton = `<alignment horizontal="right" indent="2"/>` // of a filter
	var fonts, formats, cells strings.Builder
	for _, font := range [...]string{
		plainFont: `<sz val="11"/>`, boldFont: `<b/><sz val="11"/>`, titleFont: `<b/><sz val="16"/>`,
		greyFont: `<sz val="11"/><color rgb="FF5A6575"/>`, amberFont: `<b/><sz val="11"/><color rgb="FFA85C00"/>`,
		whiteFont: `<b/><sz val="11"/><color rgb="FFFFFFFF"/>`,
		greenFont: `<b/><sz val="11"/><color rgb="FF0B7A5C"/>`, redFont: `<b/><sz val="11"/><color rgb="FFB93A32"/>`,
	} {
		fonts.WriteString(`<font>` + font + `<name val="Calibri"/></font>`)
	}
	for _, s := range [firstNumberStyle]struct {
		format, font, fill int
		flags, alignment   string
	}{
		boldStyle: {font: boldFont}, literalStyle: {flags: ` quotePrefix="1"`}, titleStyle: {font: titleFont},
		noteStyle: {font: greyFont}, warningStyle: {font: amberFont}, shareStyle: {format: percentFormat, alignment: right},
		textHeaderStyle: {font: whiteFont, fill: 2, alignment: left}, numberHeaderStyle: {font: whiteFont, fill: 2, alignment: besideButton},
		rankStyle: {font: greyFont, alignment: right}, textStyle: {alignment: left},
	} {
		fmt.Fprintf(&cells, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="0" xfId="0"%s `+
			`applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">%s</xf>`, s.format, s.font, s.fill, s.flags, s.alignment)
	}
	id := firstCustomFormat
	for _, size := range numberPatterns {
		for _, t := range [tones]struct {
			code string
			font int
		}{levelTone: {"P;-P;0", plainFont}, changeTone: {"+P;-P;0", plainFont}, gainTone: {"+P;-P;0", greenFont}, lossTone: {"+P;-P;0", redFont}} {
			fmt.Fprintf(&formats, `<numFmt numFmtId="%d" formatCode="%s"/>`, id, strings.ReplaceAll(t.code, "P", size.pattern))
			fmt.Fprintf(&cells, `<xf numFmtId="%d" fontId="%d" fillId="0" borderId="0" xfId="0" `+
				`applyNumberFormat="1" applyFont="1" applyAlignment="1">%s</xf>`, id, t.font, right)
			id++
		}
	}
	return `<styleSheet xmlns="` + mainSpace + `"><numFmts>` + formats.String() + `</numFmts><fonts>` + fonts.String() + `</fonts>` +
		`<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>` +
		`<fill><patternFill patternType="solid"><fgColor rgb="FF2D3B4E"/></patternFill></fill></fills>` +
		`<borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs>` + cells.String() + `</cellXfs>` +
		`<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`
}
