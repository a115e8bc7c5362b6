package format

import "testing"

const lpHead = "Minimize| obj: x|Subject To|" // three lines

var lpReadings = []reading{
	{"short words", `\ note|MAX| 3 x + 10 \ constant|st| x =< 6| - x|  > -4|END`, "max +10 +3x; c1[,6] +1x; c2[-4,] -1x; x[0,]", ""},
	{"one line", "maximize x subject to a: x <= 1 b: x >= 0 end", "max +1x; a[,1] +1x; b[0,] +1x; x[0,]", ""},
	{"colons after keywords", "max: x|subject to:| x <= 1|end", "max +1x; c1[,1] +1x; x[0,]", ""},
	{"empty objective", "Minimize| obj:|st| a: x >= 1|End", "min; a[1,] +1x; x[0,]", ""},
	{"repeats and constants", lpHead + "a: x + 2 x - y + y + 4 >= 10|End", "min +1x; a[6,] +3x; x[0,] y[0,]", ""},
	{"numbers before names", "min 2e1x + 4eggs + .5w + 0x1 + 2d1 + 1D2 v - -2 * u|st|x >= 1d1|End",
		"min +20x +4eggs +0.5w +2d1 +100v +2u; c1[10,] +1x; x[0,] eggs[0,] w[0,] x1[0,] d1[0,] v[0,] u[0,]", ""},
	{"ranges", lpHead + "a: -1 <= x + 1 <= 4| b: 5 >= - x >= 2| c: 3 <= x|End", "min +1x; a[-2,3] +1x; b[2,5] -1x; c[3,] +1x; x[0,]", ""},
	{"empty and free rows", lpHead + "a: >= 2| b: 0 <= 3| x >= -1e30|End", "min +1x; a[2,]; b[,3]; c3[,] +1x; x[0,]", ""},
	{"halves of a range", lpHead + "a: x >= 1| a~upper: x <= 2| b: x >= 1| b~upper: 2 x <= 2|End",
		"min +1x; a[1,2] +1x; b[1,] +1x; b~upper[,2] +2x; x[0,]", ""},
	{"odd names", lpHead + "1-a: f[a-b,2] + g(1) + r' ≥ 1|End", "min +1x; 1-a[1,] +1f[a-b,2] +1g(1) +1r'; x[0,] f[a-b,2][0,] g(1)[0,] r'[0,]", ""},
	{"keywords as names", "min| bin + gen + end|st| end: x >= 1| gen + bin >= 2| bounds: max <= 1|bounds| bin <= 3| end free|gen| bin| gen|end",
		"min +1bin +1gen +1end; end[1,] +1x; c2[2,] +1bin +1gen; bounds[,1] +1max; bin[0,3] gen[0,] end[,] x[0,] max[0,]; integers [0 1]", ""},
	{"repeated label", lpHead + "a: x >= 1| a: x <= 2| x <= 3| c3: x <= 4|End",
		"min +1x; a[1,] +1x; a_2[,2] +1x; c3_2[,3] +1x; c3[,4] +1x; x[0,]", "earlier row"},
	{"bounds", "min a + b + c + d|Bounds| -inf <= a <= +INF| 3 >= b| -5 <= c| d = 2|End", "min +1a +1b +1c +1d; a[,] b[0,3] c[-5,] d[2,2]", ""},
	{"negative upper bound", lpHead + "Bounds| x <= -1|End", "min +1x; x[0,-1]", "lower bound is still 0"},
	{"binaries", "min x + y|Bounds| x = 0| y <= 7|Binary| x y|Semi-Continuous|SOS|End", "min +1x +1y; x[0,0] y[0,1]; integers [0 1]", ""},
	{"quadratic objective", "min x - [ 2 x^2 + 2 x*y + y * x - 4 y ^ 2 ] / 2|End", "min +1x -1x*x -1.5x*y +2y*y; x[0,] y[0,]", ""},
	{"bracket not halved", "min [ x^2 ]|End", "min +1x*x; x[0,]", "not halved"},
	{"quadratic row", lpHead + "a: x + [ x^2 + 3 x * y ] <= 1|End", "min +1x; a[,1] +1x +1x*x +3x*y; x[0,] y[0,]", ""},
	{"division", "min x/2|End", "min +1x/2; x/2[0,]", "not as arithmetic"},

	{"product", lpHead + "a: x * y >= 3|End", `f:4: "x" is multiplied`, ""},
	{"linear term in brackets", "min [ x ]/2|End", "f:1: expected ^ 2 or *", ""},
	{"cube", "min [ x^3 ]/2|End", "f:1: expected the exponent 2", ""},
	{"parentheses", lpHead + "a: 2 (x + y) >= 3|End", "f:4: parentheses", ""},
	{"variable on the right", lpHead + "a: x >= y|End", "f:4: expected a number on the right", ""},
	{"term on the right", lpHead + "a: x >= 2 y| - z >= 1|End", "f:4: expected a new line", ""},
	{"missing sign", lpHead + "a: x y >= 3|End", `f:4: expected +, -, <=, >= or =, but found "y"`, ""},
	{"missing relation", lpHead + "a: x| b: y >= 3|End", "f:5: expected +, -, <=, >= or =", ""},
	{"decimal comma", lpHead + "a: 3,5x >= 3|End", `f:4: "3,5x" is not a number`, ""},
	{"NaN", lpHead + "a: x + NaN >= 3|End", `f:4: "NaN" is not a number`, ""},
	{"infinite coefficient", lpHead + "a: inf x >= 3|End", `f:4: the coefficient of "x" is not finite`, ""},
	{"impossible bound", lpHead + "Bounds| x >= inf|End", `f:5: variable "x" cannot`, ""},
	{"mistyped section", lpHead + "a: x >= 1|Bonds| x <= 3|End", `f:5: expected a section, but found "Bonds"; did you mean "Bounds"?`, ""},
	{"mistyped Subject To", "min x|Subjet To| x >= 1|End", `f:2: expected +, - or Subject To, but found "Subjet"; did you mean "Subject To"?`, ""},
	{"truncated in a row", lpHead + "a: x +", "f:4: the file ends where a variable", ""},
	{"truncated after a row", lpHead + "a: x >= 1|", "f:4: the file ends where End", ""},
	{"section after the end", lpHead + "End|Bounds| x <= 1", `f:5: the section "Bounds" comes after End`, ""},
	{"lp_solve", "max: 3x + 2y;|c1: x <= 4;", "f:1: a semicolon", ""},
	{"indicator", lpHead + "a: b = 1 -> x >= 3|End", "f:4: indicator constraints", ""},
	{"SOS", lpHead + "SOS| s: S1:: x:1|End", "f:5: special ordered sets", ""},
	{"semicontinuous", lpHead + "semi-continuous| x|End", "f:5: semicontinuous", ""},
	{"general constraints", lpHead + "General Constraints| g: y = ABS ( x )|End", "f:5: general constraints", ""},
}

func TestReadLP(t *testing.T) { checkReadings(t, lpReadings) }
