// Package xlsx streams the stored values of an Office Open XML workbook (ECMA-376).
// It applies no number format, and evaluates no formula.
//
// The general library, excelize, builds its tables whenever a program that links it
// starts, and reads a sheet more slowly. It serves here as the oracle of the tests,
// and BenchmarkRead compares the two.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// Book is an open workbook. It holds its shared strings, and no sheet.
type Book struct {
	Sheets []Sheet

	parts   map[string]*zip.File // by partKey
	shared  []string
	percent []bool // by cell format
}

// Sheet is one tab of a workbook.
type Sheet struct {
	Name    string
	Visible bool
	part    string
}

func (s Sheet) String() string { return s.Name }

// Open reads the list of sheets and the shared strings.
func Open(archive *zip.Reader) (*Book, error) {
	b := &Book{parts: map[string]*zip.File{}}
	for _, part := range archive.File {
		b.parts[partKey(part.Name)] = part
	}
	root, err := b.relationships("")
	if err != nil {
		return nil, err
	}
	main := root.ofType("officeDocument", "xl/workbook.xml")
	links, err := b.relationships(main)
	if err != nil {
		return nil, err
	}
	if err := b.readSheetList(main, links); err != nil {
		return nil, err
	}
	_ = b.readStyles(links.ofType("styles", "xl/styles.xml")) // the values do not depend on them
	if part := links.ofType("sharedStrings", "xl/sharedStrings.xml"); b.has(part) {
		err = b.readSharedStrings(part)
	}
	return b, err
}

// partKey evens out the ways in which programs spell the name of a part.
func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

func (b *Book) has(part string) bool { return b.parts[partKey(part)] != nil }

// walk calls visit at the start of each element of a part. What visit leaves
// unread of the element is walked in turn.
func (b *Book) walk(part string, visit func(*xml.Decoder, *xml.StartElement) error) error {
	if !b.has(part) {
		return fmt.Errorf("the part %q is missing", part)
	}
	content, err := b.parts[partKey(part)].Open()
	if err != nil {
		return err
	}
	defer content.Close()
	decoder := xml.NewDecoder(content)
	decoder.CharsetReader = decodeCharset
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) { // within an element it is a syntax error instead
			return nil
		}
		if start, ok := token.(xml.StartElement); ok {
			err = visit(decoder, &start)
		}
		if err != nil {
			return err
		}
	}
}

func decodeCharset(name string, text io.Reader) (io.Reader, error) {
	charset, err := htmlindex.Get(name)
	if err != nil {
		return nil, err
	}
	return charset.NewDecoder().Reader(text), nil
}

// attribute ignores namespaces, which differ between the strict and the transitional format.
func attribute(element *xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return a.Value
		}
	}
	return ""
}

type relationship struct{ id, kind, target string }

type relationships []relationship

// ofType returns the first target of that type, or else its usual place.
func (list relationships) ofType(kind, usual string) string {
	for _, link := range list {
		if link.kind == kind {
			return link.target
		}
	}
	return usual
}

// relationships lists the parts that a part refers to. The empty name is the archive itself.
func (b *Book) relationships(part string) (list relationships, err error) {
	folder, name := path.Split(part)
	if part = path.Join(folder, "_rels", name+".rels"); !b.has(part) {
		return nil, nil
	}
	err = b.walk(part, func(_ *xml.Decoder, element *xml.StartElement) error {
		if element.Name.Local == "Relationship" {
			target := strings.ReplaceAll(attribute(element, "Target"), `\`, "/")
			if !path.IsAbs(target) {
				target = path.Join(folder, target)
			}
			list = append(list, relationship{attribute(element, "Id"), path.Base(attribute(element, "Type")), target})
		}
		return nil
	})
	return list, err
}

func (b *Book) readSheetList(part string, links relationships) error {
	targets := make(map[string]string, len(links))
	for _, link := range links {
		targets[link.id] = link.target
	}
	return b.walk(part, func(_ *xml.Decoder, element *xml.StartElement) error {
		if element.Name.Local == "sheet" {
			state := attribute(element, "state")
			b.Sheets = append(b.Sheets, Sheet{
				Name: attribute(element, "name"), Visible: state == "" || state == "visible", part: targets[attribute(element, "id")],
			})
		}
		return nil
	})
}

func (b *Book) readSharedStrings(part string) error {
	return b.walk(part, func(decoder *xml.Decoder, element *xml.StartElement) error {
		if element.Name.Local != "si" {
			return nil
		}
		text, err := readText(decoder, false)
		b.shared = append(b.shared, text)
		return err
	})
}
