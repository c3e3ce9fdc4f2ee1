// Package names finds rows and columns by what users call them: exactly, by a
// pattern, or nearly, for a suggestion.
package names

import (
	"slices"
	"strings"

	"lpscreen/internal/input/text"
)

// Index finds the rows, or the columns, of the base. Its tables are built when first needed.
type Index struct {
	Noun  string // "row" or "column"
	Names []string

	exact    Table
	built    bool
	ascii    bool             // all names are, and none has blanks around it
	retyped  map[string]int32 // by plainForm
	headers  map[string]int32 // by HeaderForm
	indexed  map[string]int32 // by indexedForm
	hints    Speller
	patterns matcher
}

// NewIndex returns the index of a list of names. The noun is for messages.
func NewIndex(noun string, list []string) *Index { return &Index{Noun: noun, Names: list} }

// ambiguous stands for a form that several names share.
const ambiguous = -1

func (b *Index) table() *Table {
	if !b.built {
		b.build()
	}
	return &b.exact
}

func (b *Index) build() {
	size, padded := 0, false
	for _, name := range b.Names {
		size += len(name)
		padded = padded || name != "" && (text.IsBlank(name[0]) || text.IsBlank(name[len(name)-1]))
	}
	b.exact.Reserve(len(b.Names))
	b.exact.list.Reserve(len(b.Names), size)
	var (
		batch   List
		numbers [Batch]int32
	)
	for part := range slices.Chunk(b.Names, Batch) {
		batch.Reset()
		for _, name := range part {
			batch.text = append(batch.text, name...)
			batch.ends = append(batch.ends, len(batch.text))
		}
		b.exact.AddAll(&batch, numbers[:0])
	}
	b.built, b.ascii = true, !padded && text.IsASCII(b.exact.list.text)
}

// Find matches a name exactly, but for differences that a reader cannot see.
func (b *Index) Find(name []byte) (int32, bool) {
	if k, ok := b.table().Find(name); ok || b.ascii && text.IsASCII(name) {
		return k, ok
	}
	return b.findForm(&b.retyped, plainForm, string(name))
}

// FindHeader also overlooks case, and a unit in brackets after a space.
func (b *Index) FindHeader(name []byte) (int32, bool) {
	if k, ok := b.Find(name); ok {
		return k, true
	}
	if k, ok := b.findForm(&b.headers, HeaderForm, string(name)); ok || k == ambiguous {
		return k, ok
	}
	if k, ok := b.FindIndexed(name); ok {
		return k, true
	}
	return b.findForm(&b.headers, HeaderForm, WithoutUnit(string(name)))
}

// FindIndexed matches "cap (a, b)" with cap(a,b) or cap[a,b], where the brackets are an index and no unit.
func (b *Index) FindIndexed(name []byte) (int32, bool) {
	if typed := string(name); WithoutUnit(typed) == typed {
		return 0, false
	}
	return b.findForm(&b.indexed, indexedForm, string(name))
}

// Rival returns a name that a header may have meant if its brackets are no unit, given
// that it was read as name k: cap_a or cap(b), for "cap (a)" that was read as cap.
func (b *Index) Rival(header []byte, k int32) (string, bool) {
	typed, stem := string(header), b.Names[k]
	bare := WithoutUnit(typed)
	if bare == typed || HeaderForm(bare) != HeaderForm(stem) {
		return "", false
	}
	inside := strings.Trim(typed[len(bare):], " ()[]")
	if j, ok := b.findForm(&b.headers, HeaderForm, stem+"_"+inside); ok {
		return b.Names[j], true
	}
	for _, bracket := range []string{"(*", "[*"} {
		if found, err := b.Match(stem + bracket); err == nil && !IsPattern(stem) {
			return b.Names[found[0]], true
		}
	}
	return "", false
}

func (b *Index) findForm(index *map[string]int32, form func(string) string, name string) (int32, bool) {
	if *index == nil {
		*index = make(map[string]int32, len(b.Names))
		for k, known := range b.Names {
			key := form(known)
			if _, taken := (*index)[key]; taken {
				k = ambiguous
			}
			(*index)[key] = int32(k)
		}
	}
	k, ok := (*index)[form(name)]
	return k, ok && k != ambiguous
}

// Hint returns the end of a message about an unknown name: a suggestion, or nothing.
func (b *Index) Hint(name []byte) string { return b.hints.Hint(b.table(), name) }

// IsNear reports whether a name is close enough to a known one to be a slip.
func (b *Index) IsNear(name []byte) bool { return b.Hint(name) != "" }

// Unknown is the cause of a name that was not found, with a suggestion if there is one.
func (b *Index) Unknown(name []byte) string {
	return "unknown " + b.Noun + " " + text.Quote(name) + b.Hint(name)
}
