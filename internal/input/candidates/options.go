package candidates

import (
	"lpscreen/internal/input/text"
)

// Options settle what a file of candidates leaves open. The zero value detects
// what can be detected, and refuses what is ambiguous. Messages name each option
// by the flag that is given beside it here.
type Options struct {
	// Sheet (--sheet) names the worksheet of a workbook.
	Sheet string
	// SkipInvalid (--skip-invalid) keeps a faulty candidate as an invalid change,
	// where it would otherwise refuse the whole input.
	SkipInvalid bool
	// Decimal (--decimal) is the decimal mark: "point" or "comma".
	Decimal string
	// Encoding (--encoding) names the encoding of text that is not Unicode, such as "windows-1250".
	Encoding string
	// Profit (--profit) says what a profit is in a minimisation: "negate" makes it
	// a negative cost, and "as-cost" takes it as it stands.
	Profit string
	// Cost (--cost) says what a cost is in a maximisation: "negate" makes it a
	// negative profit, and "as-profit" takes it as it stands.
	Cost string
	// Choosing has the investment and the fixed cost of each candidate read.
	// Otherwise both are passed over, whatever they hold.
	Choosing bool
}

// Validate checks the spelling of the options. Its error is an *Error.
func (o Options) Validate() error {
	var found text.Findings
	if o.Decimal != "" && o.Decimal != "point" && o.Decimal != "comma" {
		found.Problem(0, "--decimal must be point or comma, not "+text.Quote(o.Decimal))
	}
	if o.Profit != "" && o.Profit != "negate" && o.Profit != "as-cost" {
		found.Problem(0, "--profit must be negate or as-cost, not "+text.Quote(o.Profit))
	}
	if o.Cost != "" && o.Cost != "negate" && o.Cost != "as-profit" {
		found.Problem(0, "--cost must be negate or as-profit, not "+text.Quote(o.Cost))
	}
	if o.Encoding != "" {
		if _, ok := text.EncodingNamed(o.Encoding); !ok {
			found.Problem(0, "--encoding must be a name such as utf-8, windows-1250, shift_jis or euc-kr, not "+text.Quote(o.Encoding))
		}
	}
	return found.Verdict(nil)
}
