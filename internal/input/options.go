package input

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
}
