package model

import (
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/lp"
)

const arraysSmall = `{ "lpscreen_model": 1, "name": "farm", "maximize": true, "constant": 7,
"columns": {"name": ["p[1, a b]", "2*"], "cost": [3, 0], "lower": [0, -1e30], "upper": [1e30, -4], "integer": []},
"rows": {"name": ["wide", "free", "tie"], "lower": [0.1, -1e30, 2], "upper": [1e19, 1e30, 2], "rhs": ["upper", "lower", "both"]},
"entries": {"row": [2, 0, 0, 1], "column": [1, 0, 0, 1], "value": [5, 1, 1.5, 0]}}`

func arraysWith(old, replacement string) string {
	return strings.Replace(arraysSmall, old, replacement, 1)
}

func TestArraysKeepNamesAndSides(t *testing.T) {
	const want = "max 3 p[1, a b] 0 2* +7; wide: 2.5 p[1, a b] [0.1,1e+19]; free: [,]; tie: 5 2* [2,2]; 2* [,-4]"
	testModels(t, []modelCase{
		{"continuous", arraysSmall, want, ""},
		{"integer", arraysWith(`"integer": []`, `"integer": [0]`), want, "1 integer column"},
	})
	if got := mustReadModel(t, arraysSmall).RHSSide; !slices.Equal(got, []lp.Side{lp.UpperSide, lp.LowerSide, lp.BothSides}) {
		t.Errorf("the right-hand sides are %v", got)
	}
}

func TestFaultyArraysAreRefused(t *testing.T) {
	testRefusedModels(t, [][2]string{
		{arraysSmall[:200], "cut short"},
		{arraysSmall + "{}", "more text"},
		{arraysWith(`: 1,`, `: 2, "cones": [],`), "newer lpscreen"},
		{arraysWith(`"maximize"`, `"maximise"`), "maximise"},
		{`{"lpscreen_model": 1}`, "no rows and no columns"},
		{arraysWith(`[3, 0]`, `[3]`), "columns differ"},
		{arraysWith(`, "both"`, ``), "rows differ"},
		{arraysWith(`1.5, 0]`, `1.5]`), "entries differ"},
		{arraysWith(`[2, 0, 0, 1]`, `[3, 0, 0, 1]`), "out of range"},
		{arraysWith(`"integer": []`, `"integer": [-1]`), "out of range"},
		{arraysWith(`"2*"`, `""`), "no name"},
		{arraysWith(`"2*"`, `"p[1, a b]"`), `column "p[1, a b]" is declared twice`},
		{arraysWith(`"tie"`, `"free"`), `row "free" is declared twice`},
		{arraysWith(`"tie"`, `"a\u0000"`), "NUL"},
		{arraysWith(`[3, 0]`, `[3, 1e30]`), `the cost of column "2*"`},
		{arraysWith(`1.5`, `1e30`), `in row "wide"`},
		{arraysWith(`"constant": 7`, `"constant": 1e30`), "constant"},
		{arraysWith(`[0, -1e30]`, `[1e30, 0]`), "no value of column"},
		{arraysWith(`1e19`, `0`), `row "wide" can never`},
		{arraysWith(`["upper"`, `["both"`), `not the right-hand side of row "wide"`},
		{arraysWith(`1e19`, `1e30`), `"upper" is not the right-hand side`},
	})
}
