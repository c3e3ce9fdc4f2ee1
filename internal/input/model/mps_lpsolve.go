package model

import (
	"bytes"

	"lpscreen/internal/input/text"
)

// lpSolveHeading is what lp_solve says in the comments above an MPS file.
type lpSolveHeading struct {
	written   bool // by lp_solve
	maximized bool // the model was, before it was written
}

func (h *lpSolveHeading) read(comment []byte) {
	h.written = h.written || bytes.HasPrefix(comment, []byte("*<meta creator='lp_solve"))
	h.maximized = h.maximized || bytes.HasPrefix(comment, []byte("*<meta origsense='MAX"))
}

// followLPSolve reads the objective as lp_solve wrote it. Where others put minus the
// constant into RHS, it puts the constant of the objective that it minimises. For a
// maximisation that is the negated objective, so under OBJSENSE MAX the two agree.
// In fixed format it writes no OBJSENSE, and negates the costs as well.
func (r *mpsReader) followLPSolve() {
	m := &r.model
	if !r.lpSolve.written || m.Maximize {
		return
	}
	if m.Offset != 0 {
		m.Offset = -m.Offset
		r.found.Warn("lp_solve wrote this file, so the right-hand side of the objective, %s, was read as its constant; other solvers would negate it",
			text.FormatNumber(m.Offset))
	}
	if r.lpSolve.maximized {
		r.found.Warn("lp_solve wrote this maximisation as the minimisation of its negated objective, so profits count as negative costs; " +
			"export it with -wfmps to keep its sense")
	}
}
