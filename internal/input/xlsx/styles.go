package xlsx

import (
	"encoding/xml"
	"strings"
)

// readStyles notes which cell formats show a number as a percentage.
func (b *Book) readStyles(part string) error {
	percent := map[string]bool{"9": true, "10": true} // by number format; these two are built in
	return b.walk(part, func(decoder *xml.Decoder, element *xml.StartElement) error {
		switch element.Name.Local {
		case "numFmt":
			percent[attribute(element, "numFmtId")] = showsPercent(attribute(element, "formatCode"))
		case "cellXfs":
			return eachChild(decoder, func(format *xml.StartElement) error {
				b.percent = append(b.percent, percent[attribute(format, "numFmtId")])
				return decoder.Skip()
			})
		}
		return nil
	})
}

// showsPercent looks for a percent sign that is neither quoted nor escaped, and so multiplies by 100.
func showsPercent(code string) bool {
	for k, part := range strings.Split(strings.ReplaceAll(code, `\%`, ""), `"`) {
		if k%2 == 0 && strings.Contains(part, "%") {
			return true
		}
	}
	return false
}
