package model

import (
	"slices"
	"strings"
	"testing"

	"lpscreen/internal/input/inputtest"
	"lpscreen/internal/input/text"
	"lpscreen/internal/lp"
)

const (
	mpsHead  = "NAME t|ROWS| N z| L r|COLUMNS| x z 1 r 2|"
	mpsSmall = "min 1 x; r: 2 x [,5]"
)

func mpsCases() []modelCase {
	const maximal = "max 1 x; r: 2 x [,0]"
	return []modelCase{
		{"lp_solve's constant", "*<meta creator='lp_solve v5.5'>|*<meta origsense='MIN'>|NAME|ROWS| N R0|COLUMNS| x R0 3|RHS| RHS R0 10|ENDATA", "min 3 x +10", "read as its constant"},
		{"lp_solve's free maximisation", "*<meta creator='lp_solve v5.5'>|*<meta origsense='MAX'>|NAME|OBJSENSE| MAX|ROWS| N R0|COLUMNS| x R0 3|RHS| RHS R0 -10|ENDATA", "max 3 x +10", ""},
		{"lp_solve's fixed maximisation", "*<meta creator='lp_solve v5.5'>|*<meta origsense='MAX'>|NAME|ROWS| N R0|COLUMNS| x R0 -3|RHS| RHS R0 -10|ENDATA", "min -3 x -10", "-wfmps"},
		{"free", mpsHead + "RHS| B r 5|ENDATA", mpsSmall, ""},
		{"lower case, no name, tabs", "rows|\tn\tz|\tl\tr|columns|\tx\tz\t1\tr\t2|rhs|\tb\tr\t5|endata", mpsSmall, ""},
		{"data in the first column", "NAME|ROWS|N z|L r|COLUMNS|x z 1 r 2|RHS|RHS r 5|ENDATA", mpsSmall, ""},
		{"indented headers", " NAME t| ROWS|  N z|  L r| COLUMNS|  x z 1 r 2| RHS|  RHS r 5| ENDATA", mpsSmall, ""},
		{"comments", "* a|NAME|ROWS| N z $ cost| L r| * b|COLUMNS| x z 1 $ 5 c| x r 2 $d|RHS| B r 5 $ e f|ENDATA|junk 1", mpsSmall, ""},
		{"dollars in names", "ROWS| N $z| L $r|COLUMNS| $x $z 1 $r 2|RHS| $B $r 5|BOUNDS| UP $B $x 3|ENDATA", "min 1 $x; $r: 2 $x [,5]; $x [0,3]", ""},
		{"omitted set names", mpsHead + " y r 1| w r 1|RHS| r 5 z 1|RANGES| r 2|BOUNDS| UP x 4| FR y| MI w 0|ENDATA",
			"min 1 x 0 y 0 w -1; r: 2 x 1 y 1 w [3,5]; x [0,4]; y [,]; w [,]", ""},
		{"names like numbers", "ROWS| N 0| G 1| L 2|COLUMNS| 1 0 3 1 4| 2 2 1|RHS| 1 7| 1 2 8|BOUNDS| UP 1 2| FR 1 2|ENDATA",
			"min 3 1 0 2; 1: 4 1 [7,]; 2: 1 2 [,8]; 1 [0,2]; 2 [,]", ""},
		{"names like keywords", "ROWS| N NAME| E RHS| L MARKER|COLUMNS| ENDATA NAME 1 RHS 1|BOUNDS MARKER 2|RHS| RHS RHS 3|RANGES| RANGES RHS 1|BOUNDS| UP BOUNDS BOUNDS 4|ENDATA",
			"min 1 ENDATA 0 BOUNDS; RHS: 1 ENDATA [3,4]; MARKER: 2 BOUNDS [,0]; BOUNDS [0,4]", ""},
		{"fixed, with spaces and repeated blanks",
			"NAME          A B|ROWS| N  NET COST| G  TOWN 1|COLUMNS|    VAN A     NET COST             3|              TOWN 1               1|" +
				"RHS|              TOWN 1              11|BOUNDS| UP LIM 1     VAN A                4| LO           VAN A                1|ENDATA",
			"min 3 VAN A; TOWN 1: 1 VAN A [11,]; VAN A [1,4]", ""},
		{"fixed, in Windows-1252", "ROWS| N  Z| G  K\xd6LN S\xdcD|COLUMNS|    A B       K\xd6LN S\xdcD             2   Z                    1|ENDATA",
			"min 1 A B; KÖLN SÜD: 2 A B [0,]", "Windows-1252"},
		{"fixed, with card numbers", "ROWS| N  z| L  r|COLUMNS|    x         z                    1   r                    2           00000050|RHS| B r 5|ENDATA", mpsSmall, ""},
		{"sense on its line", "NAME|OBJSENSE MAXIMIZE|" + mpsHead[7:] + "ENDATA", maximal, ""},
		{"sense below", "OBJSENSE|MAX|" + mpsHead + "ENDATA", maximal, ""},
		{"sense at the end", mpsHead + "OBJSENSE|    max|ENDATA", maximal, ""},
		{"PuLP's sense", "*SENSE:Maximize|" + mpsHead + "ENDATA", maximal, ""},
		{"the section beats the comment", "*SENSE:Maximize|OBJSENSE| MIN|" + mpsHead + "RHS| r 5|ENDATA", mpsSmall, ""},
		{"OBJNAME", "NAME|OBJNAME|  z|ROWS| N other| N z| L r|COLUMNS| x other 9 z 1| x r 2|RHS| B other 3 r 5|ENDATA", mpsSmall, `"other"`},
		{"no objective, empty columns", "ROWS| E r|COLUMNS| x| y r 0|ENDATA", "min 0 x 0 y; r: [0,0]", ""},
		{"a column that comes back", "ROWS| N z| L r| L s|COLUMNS| x r 1| y r 2| x s 3 z 4|ENDATA", "min 4 x 0 y; r: 1 x 2 y [,0]; s: 3 x [,0]", ""},
		{"numbers", "ROWS| N z|COLUMNS| a z 1.5D+01| b z -.5| c z +3.| d z 1E-2|BOUNDS| LO B a -1e30| UP B a 10E20| UP B b Infinity| LO B b -inf|ENDATA",
			"min 15 a -0.5 b 3 c 0.01 d; a [,]; b [,]", ""},
		{"ranges", "ROWS| L l| G g| E up| E down| L open|COLUMNS| x|RHS| B l 5 g 5| B up 5 down 5|RANGES| R l -2 g -2| R up 2 down -2| R open 1e30|ENDATA",
			"min 0 x; l: [3,5]; g: [5,7]; up: [5,7]; down: [3,5]; open: [,0]", ""},
		{"bounds", "ROWS| N z|COLUMNS| a| b| c| d|BOUNDS| UP B a 3| MI B a| FX B b -2| UP B c 1| PL B c| UP B d -1| LO B d -4|ENDATA",
			"min 0 a 0 b 0 c 0 d; a [,3]; b [-2,-2]; d [-4,-1]", ""},
		{"a negative upper bound", mpsHead + "BOUNDS| UP B x -3|ENDATA", "min 1 x; r: 2 x [,0]; x [,-3]", "minus infinity"},
		{"integers", "ROWS| N z|COLUMNS| M 1 'MARKER' 'INTORG'| a z 1| b z 1| M 'MARKER' 'INTEND'| c z 1| d z 1| e z 1|BOUNDS| LO B b 2| BV B c 1| LI B d 1| UI B d 7|ENDATA",
			"min 1 a 1 b 1 c 1 d 1 e; a [0,1]; b [2,]; c [0,1]; d [1,7]", "4 integer columns relaxed"},
		{"only the first set", mpsHead + "RHS| A r 5| B r 9|ENDATA", mpsSmall, `"B" on line 9`},
		{"lazy rows and cuts", "ROWS| N z|USERCUTS| L cut|LAZYCONS| L r|COLUMNS| x z 1 r 2| x cut 1|RHS| B r 5 cut 1|ENDATA", mpsSmall, "user cuts"},
		{"empty sections of other kinds", mpsHead + "RHS| B r 5|SOS|QUADOBJ|ENDATA", mpsSmall, ""},
	}
}

func TestMPS(t *testing.T) { testModels(t, mpsCases()) }

func TestMPSRefusals(t *testing.T) {
	testRefusedModels(t, [][2]string{
		{mpsHead, "line 6: the file ends without ENDATA"},
		{mpsHead + " y z NaN|ENDATA", `line 7: "NaN" is not a number`},
		{mpsHead + " y z 0x10|ENDATA", `"0x10" is not a number`},
		{mpsHead + " y z 1e30|ENDATA", "must be finite"},
		{mpsHead + "    y rr 1|ENDATA", `line 7: unknown row "rr"; did you mean "r"?`},
		{mpsHead + "    y r|ENDATA", `a value is missing after "r"`},
		{mpsHead + " x r 2|ENDATA", `line 7: column "x" has two coefficients in row "r"`},
		{mpsHead + " y r 1| x r 2|ENDATA", `line 8: column "x" has two coefficients`},
		{mpsHead + "RHS| B r 1| B r 2|ENDATA", "second, different right-hand side"},
		{mpsHead + "RHS| B r -1e30|ENDATA", "can never meet"},
		{mpsHead + "BOUNDS| UP B y 1|ENDATA", `unknown column "y"`},
		{mpsHead + "BOUNDS| UP B x|ENDATA", `a value is missing after "x"`},
		{mpsHead + "BOUNDS| XX B x 1|ENDATA", "unknown bound type"},
		{mpsHead + "BOUNDS| LO B x 1e30|ENDATA", "can meet the bound +Inf"},
		{mpsHead + "BUONDS|ENDATA", `unknown section "BUONDS"`},
		{mpsHead + " " + strings.Repeat("y", text.MaxNameBytes+1) + " r 1|ENDATA", "longer than the limit"},
		{"ROWS| N z| L z|ENDATA", "declared twice"},
		{"ROWS| X z|ENDATA", "unknown row type"},
		{"OBJSENSE| UP|ENDATA", "MAX or MIN"},
		{"OBJNAME r|" + mpsHead + "ENDATA", "not an N row"},
		{"NAME|ENDATA", "no rows and no columns"},
		{mpsHead + "BOUNDS| SC B x 4|ENDATA", "semi-continuous"},
		{mpsHead + "SOS| S1 SOS| x 1|ENDATA", "SOS"},
		{mpsHead + " S1 s 'MARKER' 'SOSORG'|ENDATA", "SOS"},
		{mpsHead + "QUADOBJ| x x 1|ENDATA", "quadratic"},
		{mpsHead + "QCMATRIX 1| x x 1|ENDATA", "quadratic"},
		{mpsHead + "ENDATA|NAME t|QMATRIX| x x 1|ENDATA", "quadratic"},
		{mpsHead + "CSECTION k 0.0 QUAD| x|ENDATA", "conic"},
		{mpsHead + "INDICATORS| IF r x 1|ENDATA", "indicator"},
		{"ROWS| N a 2 1 0 0| N b 1 1 0 0|ENDATA", "multi-objective"},
	})
}

func TestRightHandSideOfARangedRow(t *testing.T) {
	for text, want := range map[string][]lp.Side{
		"ROWS| L a| G b| E c| E d| E e|RANGES| R a 1 b 1| R c 1 d -1|ENDATA": {lp.UpperSide, lp.LowerSide, lp.LowerSide, lp.UpperSide, lp.BothSides},
		"min|st| 1 <= x <= 2| 2 >= x >= 1| 1 <= x <= inf| x = 1| 1 <= x|end": {lp.UpperSide, lp.LowerSide, lp.LowerSide, lp.BothSides, lp.LowerSide},
	} {
		if got := mustReadModel(t, inputtest.Lines(text)).RHSSide; !slices.Equal(got, want) {
			t.Errorf("%s: got the sides %v, want %v", text, got, want)
		}
	}
}
