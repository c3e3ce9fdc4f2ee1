package report

import (
	"fmt"
	"slices"

	"lpscreen/internal/diagnose"
)

// wholeConflict is the size up to which a conflict is shown whole, whatever the limit on lists.
const wholeConflict = 20

func kindAndSide(l diagnose.Limit) (kind, side string) {
	kind, side = "column", "lower"
	if l.Row {
		kind = "row"
	}
	if l.Upper {
		side = "upper"
	}
	return kind, side
}

func (p *prose) diagnosis(d *diagnose.Diagnosis) {
	p.conflict(d)
	if len(d.Relaxation) > 0 {
		p.section("The least relaxation that mends it")
		p.relaxations(d.Relaxation)
	}
	if others := d.OtherAlternatives(); len(others) > 0 {
		p.section("Or any one of these alone")
		p.relaxations(others)
	}
}

func (p *prose) conflict(d *diagnose.Diagnosis) {
	proof := "without any one of them the others can"
	if !d.Irreducible {
		proof = "not proven irreducible, so some may be innocent"
	}
	p.section("%s that cannot all hold; %s", counted(len(d.Conflict), "limit"), proof)
	limits := d.Conflict
	shown := len(limits)
	if p.limit > 0 && shown > wholeConflict {
		limits = slices.DeleteFunc(slices.Clone(limits), func(l diagnose.Limit) bool { return !l.Telling() })
		shown = min(len(limits), p.limit)
	}
	p.listOf(shown, len(limits), func(k int) []string {
		l := limits[k]
		kind, side := kindAndSide(l)
		return []string{l.Name, kind, side, Number(l.Bound), fmt.Sprintf("%.1f%%", 100*l.Share), l.Origin.String()}
	}, "name", "kind", "side", ">limit", ">weight", "in this scenario")
	if rest := len(d.Conflict) - len(limits); rest > 0 {
		p.line("  … and %s at zero, such as balances and signs, that link them (--top 0 shows all)", counted(rest, "limit"))
	}
}

func (p *prose) relaxations(list []diagnose.Relaxation) {
	for k, r := range list {
		if k == p.limit && k > 0 {
			p.line("  … and %s more (--top 0 shows all)", Count(len(list)-k))
			break
		}
		_, side := kindAndSide(r.Limit)
		p.line("  %s: its %s limit goes from %s to %s", r, side, Number(r.Bound), Number(r.To()))
	}
}

// appendDiagnosis adds a diagnosis to the JSON object that the line ends with. Nil gives empty lists.
func appendDiagnosis(line []byte, d *diagnose.Diagnosis) []byte {
	present := d != nil
	if !present {
		d = &diagnose.Diagnosis{}
	}
	appendLimit := func(line []byte, l diagnose.Limit) []byte {
		kind, side := kindAndSide(l)
		return appendObject(line, []string{"name", "kind", "side", "limit"}, []cell{words(l.Name), words(kind), words(side), number(l.Bound)})
	}
	line = appendArray(line, "conflict", len(d.Conflict), func(line []byte, k int) []byte {
		l := d.Conflict[k]
		return appendMember(appendMember(appendLimit(line, l), "weight", number(l.Share)), "changed", truth(l.Origin != diagnose.Unchanged))
	})
	line = appendMember(line, "irreducible", truth(d.Irreducible).when(present))
	appendRelaxations := func(line []byte, name string, list []diagnose.Relaxation) []byte {
		return appendArray(line, name, len(list), func(line []byte, k int) []byte {
			r := list[k]
			return appendMember(appendMember(appendLimit(line, r.Limit), "amount", number(r.Amount)), "new_limit", number(r.To()))
		})
	}
	return appendRelaxations(appendRelaxations(line, "relaxation", d.Relaxation), "alternatives", d.Alternatives)
}
